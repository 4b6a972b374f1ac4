using DaaMimo.Networks;
using DaaMimo.Networks.Building;
using DaaMimo.Studies;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Networks;

public class NetworkTests : Sandbox
{
    private const string Random = """
        arrays: {placement: random, per_cell: 2}
        users: {placement: random, per_cell: 4}
        channel: {shadowing_db: 8}
        pilots: {assignment: random}
        """;

    [Theory]
    [InlineData(3, 37, false)]
    [InlineData(4, 37, false)]
    [InlineData(7, 37, false)]
    [InlineData(7, 7, true)]
    public void NeighbouringCellsShareNoPilot(int reuse, int cells, bool wraps)
    {
        var network = Build($$"""
            network: {cells: {{cells}}, wrap_around: {{wraps}}}
            users: {per_cell: 2}
            pilots: {reuse: {{reuse}}}
            """);
        var layout = network.Deployment.Cells;
        var centres = Array.ConvertAll(network.Deployment.Users, user => layout.Centre(user.Cell));
        var distances = centres.SelectMany((centre, user) =>
            network.Links.CopilotUsers[user].Select(other => layout.Offset(centre, centres[other]).Length));

        // The textbook reuse distance is R·√(3f), and neighbours are R·√3 apart.
        Assert.All(distances, distance => Assert.True(distance > (1000 * Math.Sqrt(3 * reuse)) - 1e-6));
        Assert.Equal(2 * reuse, network.Pilots.Distinct().Count());
    }

    [Theory]
    [InlineData("hexagonal", 6, 866.0254037844386, 30)]
    [InlineData("square", 4, 500, 0)]
    public void RandomUsersAreUniformOverTheCell(string layout, int sides, double inradiusM, double firstNormalDeg)
    {
        var yaml = $"network: {{layout: {layout}, cells: 1}}\nusers: {{placement: random, per_cell: 100}}";
        var scenario = Study.Load(Write("study.yaml", yaml)).Sweep.At(0);
        var counts = new double[2 * sides * 5];
        foreach (var user in Enumerable.Range(0, 200).SelectMany(drop => NetworkBuilder.Place(scenario, drop).Users))
        {
            // Wedges and nested copies of the outline cut the cell into parts of equal area.
            var anglesDeg = Vectors.From(sides, side => user.Position.AngleDeg - firstNormalDeg - (360 * side / sides));
            var depth = anglesDeg.Max(deg => user.Position.Length * Math.Cos(double.DegreesToRadians(deg))) / inradiusM;
            Assert.InRange(depth, 0, 1);
            counts[(5 * (int)((user.Position.AngleDeg + 180) / 180 * sides)) + (int)(5 * depth * depth)]++;
        }

        var mean = counts.Average();
        var statistic = counts.Sum(count => Math.Pow(count - mean, 2) / mean);
        Assert.InRange(ChiSquared.CDF(counts.Length - 1, statistic), 0.001, 0.999);
    }

    [Theory]
    [InlineData("layout: square, cells: 4", 2000, 0, 90)]
    [InlineData("cells: 7", 3000, 3464.1016151377544, 60)]
    public void WrapAroundFindsTheNearestImageFromAnyDistance(string layout, double xM, double yM, double turnDeg)
    {
        var cells = Build($"network: {{{layout}, wrap_around: true}}").Deployment.Cells;
        var period = new Point(xM, yM);
        var random = new System.Random(1);
        var images =
            from i in Enumerable.Range(-15, 31)
            from j in Enumerable.Range(-15, 31)
            select (i * period) + Point.Polar(j * period.Length, period.AngleDeg + turnDeg);
        for (var trial = 0; trial < 200; trial++)
        {
            var user = Point.Polar(20_000 * random.NextDouble(), 360 * random.NextDouble());
            var nearest = images.Select(image => user + image).MinBy(offset => offset.Length);
            Close.Absolute(0, (nearest - cells.Offset(default, user)).Length, 1e-6);
        }
    }

    [Fact]
    public void SeedOneDrawsWhatItAlwaysHas()
    {
        var network = Build(Random);
        var (array, user) = (network.Deployment.Arrays[3], network.Deployment.Users[5]);
        Assert.Equal([1702.915095, 1237.171782], Round(array.Position.X, array.Position.Y));
        Assert.Equal([255.858076], Round(array.FacingDeg));
        Assert.Equal([1264.245770, 1181.096795], Round(user.Position.X, user.Position.Y));
        Assert.Equal([-124.280089], Round(network.GainDb(3, 5)));
        Assert.Equal([467.715089], Round(Build(Random, drop: 1).Deployment.Users[0].Position.X));
        Assert.Equal([0, 2, 3, 1, 2, 0, 1, 3], network.Pilots[..8]);

        static double[] Round(params double[] values) => Array.ConvertAll(values, value => Math.Round(value, 6));
    }

    [Fact]
    public void TheGeneratorIsSplitMix64()
    {
        // The first outputs of the published algorithm from a state of zero.
        var random = default(RandomStream);
        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4], new[] { random.NextBits(), random.NextBits() });
    }

    [Fact]
    public void MoreUsersAndArraysLeaveTheEarlierOnesAsTheyWere()
    {
        var few = Build(Random);
        var many = Build(Random.Replace("per_cell: 2", "per_cell: 3").Replace("per_cell: 4", "per_cell: 6"));
        Assert.Equal(few.Deployment.Users, many.Deployment.Users.Where(user => user.Slot < 4));
        Assert.Equal(few.Deployment.Arrays, many.Deployment.Arrays.Where(array => array.Slot < 2));
        Assert.Equal(few.GainDb(3, 5), many.GainDb(4, 7));
    }

    [Fact]
    public void ARedrawMovesOnlyTheUsersThatWereTooClose()
    {
        var free = Build("users: {placement: random}").Deployment;
        var kept = Build("users: {placement: random, min_distance_m: 200}").Deployment;
        bool IsClear(Site user) => free.Arrays.All(array => (array.Position - user.Position).Length >= 200);
        Assert.All(kept.Users, user => Assert.True(IsClear(user)));
        Assert.Equal(free.Users.Select(IsClear), free.Users.PairWith(kept.Users).Select(p => p.First == p.Second));
        Assert.Contains(free.Users, user => !IsClear(user));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0.1")]
    public void SingularCovariancesRun(string spread)
    {
        var rows = Run($"{{arrays: {{antennas: 64}}, channel: {{angular_spread_deg: {spread}}}}}").Rows;
        Assert.Equal("optimal", rows[1].Text("status"));
        Assert.True(rows[1]["min_se"] >= rows[0]["min_se"] && rows[0]["min_se"] > 0);
    }
}
