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
    private static readonly (double X, double Y)[] Users = [(-46, 0), (44, 0), (-46, 20), (0, 50)];
    private static readonly (double X, double Y)[] Arrays = [(5, 47), (5, -43), (30, 10)];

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
        var yaml = $$"""
            {{Torus}}
            arrays: {file: arrays.csv}
            users: {file: users.csv}
            channel: { {{Channel}}, shadowing_model: {{model}}, shadowing_distance_m: 20}
            """;
        var study = Study.Load(Write("study.yaml", yaml), $"network.wrap_around={wraps}");
        var z = Enumerable.Range(0, Drops).Select(drop => NormalsOf(study.NetworkOf(new(0, drop)))).ToList();
        for (var one = 0; one < 12; one++)
        {
            Close.Absolute(0, z.Average(drop => drop[one]), 4 / Math.Sqrt(Drops));
            for (var other = one; other < 12; other++)
            {
                var arrays = Correlation(Arrays[one / 4], Arrays[other / 4], 20, wraps ? 100 : null);
                var users = Correlation(Users[one % 4], Users[other % 4], 20, wraps ? 100 : null);
                var atOneArray = model == "correlated-users" ? users : one == other ? 1 : 0;
                var expected = model == "two-component" ? (arrays + users) / 2 : one / 4 == other / 4 ? atOneArray : 0;
                var stderr = Math.Sqrt((1 + (expected * expected)) / Drops);
                Close.Absolute(expected, z.Average(drop => drop[one] * drop[other]), 4 * stderr);
            }
        }
    }

    [Fact]
    public void ShadowingHasItsStandardDeviation()
    {
        var shadowed = Build("{network: {cells: 19}, channel: {shadowing_db: 8}}").AllGainsDb.Entries.ToArray().ToArray();
        var plain = Build("network: {cells: 19}").AllGainsDb.Entries.ToArray().ToArray();
        var shadowing = shadowed.PairWith(plain).ConvertAll(pair => pair.First - pair.Second);
        Close.Absolute(0, shadowing.Mean(), 0.25);
        Close.Relative(8, shadowing.StandardDeviation(), 0.02);
    }

    // Correlating the identity gives the factor itself, so this holds every variance and correlation with no sampling.
    [Fact]
    public void FourHundredSitesOnATorusOfFiveTimesTheDistanceHaveTheirCorrelations()
    {
        var deployment = Build($$"""
            {{Torus}}
            arrays: {radius_m: 0}
            users: {placement: random, per_cell: 400}
            pilots: {length: 9}
            channel: { {{Channel}}, shadowing_model: correlated-users, shadowing_distance_m: 20}
            """).Deployment;
        var correlation = new SiteCorrelation(deployment.Cells, halvingM: 20);
        var factor = correlation.Correlate(deployment.Users, Matrix.Identity(400, Arena.Heap));
        var root = CreateMatrix.Dense(400, 400, (i, j) => factor[i, j]);
        var covariance = root.TransposeThisAndMultiply(root);
        var at = Array.ConvertAll(deployment.Users, user => (user.Position.X, user.Position.Y));
        for (var i = 0; i < 400; i++)
        {
            Close.Absolute(1, covariance[i, i], 1e-10);
            int[] others = [(i + 1) % 400, (i + 17) % 400, (i + 201) % 400];
            Assert.All(others, j => Close.Absolute(Correlation(at[i], at[j], 20, 100), covariance[i, j], 1e-9));
        }
    }

    [Theory]
    [InlineData("correlated-users")]
    [InlineData("two-component")]
    public void HexagonsThatWrapKeepTheVariance(string model)
    {
        var yaml = $$"""
            network: {cell_radius_m: 50, wrap_around: true}
            arrays: {placement: random}
            users: {placement: random}
            channel: { {{Channel}}, shadowing_model: {{model}}, shadowing_distance_m: 57}
            """;
        var study = Study.Load(Write("study.yaml", yaml));
        var squares = Vectors.From(80, drop => NormalsOf(study.NetworkOf(new(0, drop))).Average(z => z * z));
        Close.Absolute(1, squares.Mean(), 4 * squares.StandardDeviation() / Math.Sqrt(80));
        Run(yaml, "--set", "channel.shadowing_distance_m=58").IsRefused("a quarter of the network's width of 229 m");
    }

    [Theory]
    [InlineData("correlated-users")]
    [InlineData("two-component")]
    public void UsersAtOneSpotGetEqualGains(string model)
    {
        Write("users.csv", Sites([(-50, 7), (3, 3), (50, 7), (3, 3), (3.00001, 3)]));
        var gains = Build($$"""
            {{Torus}}
            arrays: {placement: random}
            users: {file: users.csv}
            channel: {shadowing_db: 8, shadowing_model: {{model}}, shadowing_distance_m: 9}
            """).AllGainsDb;
        Assert.All(Enumerable.Range(0, 4), array =>
        {
            Close.Absolute(gains[array, 0], gains[array, 2], 1e-11);
            Assert.Equal(gains[array, 1], gains[array, 3]);
            Assert.InRange(Math.Abs(gains[array, 1] - gains[array, 4]), 1e-9, 0.1);
        });
    }

    [Theory]
    [InlineData("correlated-users")]
    [InlineData("two-component")]
    public void MoreUsersLeaveTheEarlierGainsAsTheyWere(string model)
    {
        Matrix few = Gains(4), many = Gains(9);
        Assert.All(Enumerable.Range(0, 12), u => Close.Absolute(few[5, u], many[5, (9 * (u / 4)) + (u % 4)], 1e-10));

        Matrix Gains(int users) => Build($$"""
            network: {cells: 3, cell_radius_m: 40}
            arrays: {radius_m: 9}
            users: {placement: random, per_cell: {{users}}}
            channel: {shadowing_db: 8, shadowing_model: {{model}}}
            """).AllGainsDb;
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
        var z = NormalsOf(Build($"{Crowd}\nchannel: {{{Channel}, shadowing_model: correlated-users}}"));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.1 * sizeof(double) * 5000 * 5000);
        Close.Absolute(1, z.StandardDeviation(), 0.08);
    }

    [Fact]
    public void OwnCellStrongestRedrawsJustTheUsersThatNeedIt()
    {
        const string Shadowed = """
            network: {cell_radius_m: 300}
            arrays: {per_cell: 2, radius_m: 100}
            users: {placement: random, per_cell: 30}
            channel.shadowing_db: 10
            """;
        Network free = Build(Shadowed), held = Build($"{Shadowed}\nchannel.shadowing_model: own-cell-strongest");
        static bool IsHome(Network network, int user) =>
            Enumerable.Range(0, 14).MaxBy(array => network.GainDb(array, user)) / 2 == user / 30;
        Assert.All(Enumerable.Range(0, 210), user =>
        {
            Assert.True(IsHome(held, user));
            var areKept = Enumerable.Range(0, 14).Select(array => free.GainDb(array, user) == held.GainDb(array, user));
            Assert.All(areKept, isKept => Assert.Equal(IsHome(free, user), isKept));
        });
        Assert.InRange(Enumerable.Range(0, 210).Count(user => !IsHome(free, user)), 20, 150);
    }

    // Of two equal normals, the larger has the mean 1/√π and the variance 1 − 1/π, and their covariance is 1/π.
    [Fact]
    public void OwnCellStrongestHasTheMomentsOfItsCondition()
    {
        var gains = Build($$"""
            network: {cells: 2}
            arrays: {per_cell: 1}
            users: {per_cell: 2500}
            pilots: {length: 199}
            power: {policies: [equal]}
            channel: { {{Channel}}, shadowing_model: own-cell-strongest}
            """).AllGainsDb;
        var own = Vectors.From(5000, user => gains[user / 2500, user] + 100);
        var other = Vectors.From(5000, user => gains[1 - (user / 2500), user] + 100);
        Close.Absolute(1 / Math.Sqrt(Math.PI), own.Mean(), 0.05);
        Close.Absolute(1 - (1 / Math.PI), own.Variance(), 0.06);
        Close.Absolute(1 / Math.PI, own.Covariance(other), 0.05);
    }

    [Fact]
    public void AUserThatItsCellCannotWinIsNamed()
    {
        Write("users.csv", "cell,x_m,y_m\n1,0,0\n2,0,0\n");
        Run("{users: {file: users.csv}, channel: {shadowing_db: 1, shadowing_model: own-cell-strongest}}")
            .IsRefused("10,000 draws, user 2", "own cell, 2");
    }

    [Fact]
    public void ThreeSlopesMeetAndFreeSpaceHasNoShadowing()
    {
        Write("users.csv", Sites([(2, 0), (10, 0), (20, 0), (49.999999, 0), (500, 0)]));
        const string OneSlope = """
            network: {cells: 1}
            arrays: {per_cell: 1, radius_m: 0, height_m: 0}
            users: {file: users.csv}
            channel: {gain_at_1m_db: -35.715, path_loss_exponent: 3.5, shadowing_db: 8}
            """;
        const string Breakpoints = "\nchannel.free_space_within_m: 50\nchannel.flat_within_m: 10";

        // The formula of Ngo et al., with L = 140.715 dB and distances in km.
        static double Near(double km) => -140.715 - (15 * Math.Log10(0.05)) - (20 * Math.Log10(km));
        var gains = Build(OneSlope + Breakpoints).AllGainsDb;
        double[] nearKm = [0.01, 0.01, 0.02, 0.05];
        Assert.All(nearKm.Index(), user => Close.Absolute(Near(user.Item), gains[0, user.Index], 1e-6));
        Assert.Equal(Build(OneSlope).GainDb(0, 4), gains[0, 4]);
    }

    [Fact]
    public void BreakpointsInTheWrongOrderAreWarnedOf() =>
        Assert.Matches("swapped", Run(Small + "channel: {free_space_within_m: 50, flat_within_m: 60}").Ok().Messages);

    private static double[] NormalsOf(Network network) => [.. network.AllGainsDb.Entries.ToArray().ToArray().Select(gain => gain + 100)];

    private static string Sites((double X, double Y)[] sites) =>
        "x_m,y_m\n" + string.Concat(sites.Select(site => Invariant($"{site.X},{site.Y}\n")));

    private static double Correlation((double X, double Y) a, (double X, double Y) b, double halvingM, double? periodM)
    {
        var shifts = periodM is { } period ? Enumerable.Range(-12, 25).Select(step => step * period).ToList() : [0];
        double Sum(double x, double y) =>
            shifts.Sum(i => shifts.Sum(j => Math.Pow(2, -double.Hypot(x + i, y + j) / halvingM)));
        return Sum(a.X - b.X, a.Y - b.Y) / Sum(0, 0);
    }
}
