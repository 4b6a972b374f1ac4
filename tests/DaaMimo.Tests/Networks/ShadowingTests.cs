using DaaMimo.Networks;
using DaaMimo.Networks.Propagation;
using DaaMimo.Studies;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace DaaMimo.Tests.Networks;

public class ShadowingTests : Sandbox
{
    // With no path loss and 1 dB of shadowing, a gain is z − 100.
    private const string Channel = "gain_at_1m_db: -100, path_loss_exponent: 0, shadowing_db: 1";
    private const string Torus = "network: {layout: square, cells: 1, cell_side_m: 100, wrap_around: true}";

    // The first two users are 10 m apart across the torus's edge, and so are the arrays.
    private static readonly (double X, double Y)[] Users = [(-46, 0), (44, 0), (-46, 20), (0, 50)], Arrays = [(5, 47), (5, -43), (30, 10)];

    [Theory]
    [InlineData("independent", true)]
    [InlineData("correlated-users", false)]
    [InlineData("correlated-users", true)]
    [InlineData("two-component", false)]
    [InlineData("two-component", true)]
    public void EveryCovarianceIsThatOfTheDefinition(string model, bool wraps)
    {
        const int Drops = 6000;
        Write("users.csv", Sites(Users));
        Write("arrays.csv", Sites(Arrays));
        var yaml = $"{Torus}\narrays: {{file: arrays.csv}}\nusers: {{file: users.csv}}\nchannel: {{{Channel}, shadowing_model: {model}, shadowing_distance_m: 20}}";
        var study = Study.Load(Write("study.yaml", yaml), $"network.wrap_around={wraps}");
        var z = Enumerable.Range(0, Drops).Select(drop => study.NetworkOf(new(0, drop)).GainDb.Data.Select(gain => gain + 100).ToArray()).ToList();
        for (var one = 0; one < 12; one++)
        {
            Close.Absolute(0, z.Average(drop => drop[one]), 4 / Math.Sqrt(Drops));
            for (var other = one; other < 12; other++)
            {
                var arrays = Correlation(Arrays[one / 4], Arrays[other / 4], 20, wraps ? 100 : null);
                var users = Correlation(Users[one % 4], Users[other % 4], 20, wraps ? 100 : null);
                var expected = model == "two-component" ? (arrays + users) / 2 : one / 4 != other / 4 ? 0 : model == "correlated-users" ? users : one == other ? 1 : 0;
                Close.Absolute(expected, z.Average(drop => drop[one] * drop[other]), 4 * Math.Sqrt((1 + (expected * expected)) / Drops));
            }
        }
    }

    // Correlating the identity gives the factor itself, so this holds every variance and correlation with no sampling.
    [Fact]
    public void FourHundredSitesOnATorusOfFiveTimesTheDistanceHaveTheirCorrelations()
    {
        var deployment = Build($"{Torus}\narrays: {{radius_m: 0}}\nusers: {{placement: random, per_cell: 400}}\npilots: {{length: 9}}\n"
            + $"channel: {{{Channel}, shadowing_model: correlated-users, shadowing_distance_m: 20}}").Deployment;
        var factor = new SiteCorrelation(deployment.Cells, halvingM: 20).Correlate(deployment.Users, Matrix.Identity(400));
        var covariance = CreateMatrix.Dense(400, 400, (i, j) => factor[i, j]) is var root ? root.TransposeThisAndMultiply(root) : null;
        var at = Array.ConvertAll(deployment.Users, user => (user.Position.X, user.Position.Y));
        for (var i = 0; i < 400; i++)
        {
            Close.Absolute(1, covariance[i, i], 1e-10);
            Assert.All([1, 17, 201], step => Close.Absolute(Correlation(at[i], at[(i + step) % 400], 20, 100), covariance[i, (i + step) % 400], 1e-9));
        }
    }

    [Theory]
    [InlineData("correlated-users")]
    [InlineData("two-component")]
    public void HexagonsThatWrapKeepTheVariance(string model)
    {
        var yaml = $"network: {{cell_radius_m: 50, wrap_around: true}}\narrays: {{placement: random}}\nusers: {{placement: random}}\nchannel: {{{Channel}, shadowing_model: {model}, shadowing_distance_m: 57}}";
        var study = Study.Load(Write("study.yaml", yaml));
        var squares = Enumerable.Range(0, 80).Select(drop => study.NetworkOf(new(0, drop)).GainDb.Data.Average(gain => Math.Pow(gain + 100, 2))).ToList();
        Close.Absolute(1, squares.Mean(), 4 * squares.StandardDeviation() / Math.Sqrt(80));
        Run(yaml, "--set", "channel.shadowing_distance_m=58").IsRefused("a quarter of the network's width of 229 m");
    }

    [Theory]
    [InlineData("correlated-users")]
    [InlineData("two-component")]
    public void UsersAtOneSpotGetEqualGainsAndMoreUsersMoveNobody(string model)
    {
        Write("users.csv", Sites([(-50, 7), (3, 3), (50, 7), (3, 3), (3.00001, 3)]));
        var gains = Build($"{Torus}\narrays: {{placement: random}}\nusers: {{file: users.csv}}\nchannel: {{shadowing_db: 8, shadowing_model: {model}, shadowing_distance_m: 9}}").GainDb;
        Assert.All(Enumerable.Range(0, 4), array =>
        {
            Close.Absolute(gains[array, 0], gains[array, 2], 1e-11);
            Assert.Equal(gains[array, 1], gains[array, 3]);
            Assert.InRange(Math.Abs(gains[array, 1] - gains[array, 4]), 1e-9, 0.1);
        });

        Matrix Gains(int users) => Build($"{{network: {{cells: 3, cell_radius_m: 40}}, arrays: {{radius_m: 9}}, users: {{placement: random, per_cell: {users}}}, channel: {{shadowing_db: 8, shadowing_model: {model}}}}}").GainDb;
        Matrix few = Gains(4), many = Gains(9);
        Assert.All(Enumerable.Range(0, 12), user => Close.Absolute(few[5, user], many[5, (9 * (user / 4)) + (user % 4)], 1e-10));
    }

    [Fact]
    public void FiveThousandCorrelatedUsersTakeOneFactorsMemory()
    {
        const string Crowd = """
            network: {layout: square, cells: 1, wrap_around: true}
            arrays: {per_cell: 2, antennas: 1}
            users: {placement: random, per_cell: 5000}
            pilots: {length: 199}
            power: {policies: [equal]}
            """;
        var before = GC.GetAllocatedBytesForCurrentThread();
        var z = Build($"{Crowd}\nchannel: {{{Channel}, shadowing_model: correlated-users}}").GainDb.Data.Select(gain => gain + 100);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.1 * sizeof(double) * 5000 * 5000);
        Close.Absolute(1, z.StandardDeviation(), 0.08);
    }

    [Fact]
    public void OwnCellStrongestRedrawsJustTheUsersThatNeedIt()
    {
        const string Shadowed = "{network: {cell_radius_m: 300}, arrays: {per_cell: 2, radius_m: 100}, users: {placement: random, per_cell: 30}, channel: {shadowing_db: 10}}";
        Network free = Build(Shadowed), held = Build(Shadowed.Replace("10}}", "10, shadowing_model: own-cell-strongest}}"));
        static bool IsHome(Network network, int user) => Enumerable.Range(0, 14).MaxBy(array => network.GainDb[array, user]) / 2 == user / 30;
        Assert.All(Enumerable.Range(0, 210), user =>
        {
            Assert.True(IsHome(held, user));
            Assert.All(Enumerable.Range(0, 14), array => Assert.Equal(IsHome(free, user), free.GainDb[array, user] == held.GainDb[array, user]));
        });
        Assert.InRange(Enumerable.Range(0, 210).Count(user => !IsHome(free, user)), 20, 150);
    }

    // Of two equal normals, the larger has the mean 1/√π and the variance 1 − 1/π, and their covariance is 1/π.
    [Fact]
    public void OwnCellStrongestHasTheMomentsOfItsCondition()
    {
        var yaml = $"network: {{cells: 2}}\narrays: {{per_cell: 1}}\nusers: {{per_cell: 2500}}\npilots: {{length: 199}}\npower: {{policies: [equal]}}\nchannel: {{{Channel}, shadowing_model: own-cell-strongest}}";
        var gains = Build(yaml).GainDb;
        double[] own = Vectors.From(5000, user => gains[user / 2500, user] + 100), other = Vectors.From(5000, user => gains[1 - (user / 2500), user] + 100);
        Close.Absolute(1 / Math.Sqrt(Math.PI), own.Mean(), 0.05);
        Close.Absolute(1 - (1 / Math.PI), own.Variance(), 0.06);
        Close.Absolute(1 / Math.PI, own.Covariance(other), 0.05);
    }

    [Fact]
    public void AUserThatItsCellCannotWinIsNamed()
    {
        Write("users.csv", "cell,x_m,y_m\n1,0,0\n2,0,0\n");
        Run("{users: {file: users.csv}, channel: {shadowing_db: 1, shadowing_model: own-cell-strongest}}").IsRefused("10,000 draws, user 2", "own cell, 2");
    }

    [Fact]
    public void ThreeSlopesMeetAndFreeSpaceHasNoShadowing()
    {
        Write("users.csv", Sites([(2, 0), (10, 0), (20, 0), (49.999999, 0), (500, 0)]));
        const string Slopes = """
            network: {cells: 1}
            arrays: {per_cell: 1, radius_m: 0, height_m: 0}
            users: {file: users.csv}
            channel: {gain_at_1m_db: -35.715, path_loss_exponent: 3.5, free_space_within_m: 50, flat_within_m: 10, shadowing_db: 8}
            """;

        // Ngo and others' formula, with L = 140.715 dB and distances in km.
        static double Near(double km) => -140.715 - (15 * Math.Log10(0.05)) - (20 * Math.Log10(km));
        var gains = Build(Slopes).GainDb.Data;
        Assert.All(new[] { 0.01, 0.01, 0.02, 0.05 }.Zip(gains), pair => Close.Absolute(Near(pair.First), pair.Second, 1e-6));
        Assert.Equal(Build(Slopes.Replace("free_space_within_m: 50, flat_within_m: 10,", "")).GainDb[0, 4], gains[4]);
        Assert.Contains("swapped", Run(Slopes, "--set", "channel.flat_within_m=60").Ok().Messages, StringComparison.Ordinal);
    }

    private static string Sites((double X, double Y)[] sites) => "x_m,y_m\n" + string.Concat(sites.Select(site => Invariant($"{site.X},{site.Y}\n")));

    private static double Correlation((double X, double Y) one, (double X, double Y) other, double halvingM, double? periodM)
    {
        var shifts = periodM is { } period ? Enumerable.Range(-12, 25).Select(step => step * period).ToList() : [0];
        double Sum(double x, double y) => shifts.Sum(i => shifts.Sum(j => Math.Pow(2, -double.Hypot(x + i, y + j) / halvingM)));
        return Sum(one.X - other.X, one.Y - other.Y) / Sum(0, 0);
    }
}
