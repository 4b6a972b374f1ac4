namespace DaaMimo.Tests.Cli;

public class ExportTests : Sandbox
{
    private const double Noise = 1e-14;
    private const string Yaml = """
        network: {cells: 7, cell_radius_m: 300, wrap_around: true}
        arrays: {placement: random, per_cell: 2, antennas: 5}
        users: {placement: random, per_cell: 3}
        pilots: {length: 2, assignment: greedy}
        power: {policies: [equal-per-cell, max-min, sum-se], limit: per-array}
        drops: 3

        """;

    [Theory]
    [InlineData("channel: {shadowing_db: 6, model: laplace}")]
    [InlineData("channel: {ring_radius_m: 30}")]
    [InlineData("channel: {elevation_spread_deg: 5, flat_within_m: 50, shadowing_db: 6, shadowing_model: two-component}"
        + "\nradio: {downlink_share: 0.4}")]
    [InlineData("channel: {shadowing_db: 6, shadowing_model: own-cell-strongest}\nclusters: {rule: per-pilot}"
        + "\nradio: {array_power_dbm: 21}")]
    public void AnExportReproducesItsDrop(string channel)
    {
        Export(Yaml + channel, "--drop", "2").Ok();
        var lines = Run(Yaml + channel, "--level", "users").Ok().Output.Split('\n');
        var expected = lines.Where(line => line.StartsWith("2,", StringComparison.Ordinal)).Select(line => line[1..]);
        var again = Command("run", PathOf("out/scenario.yaml"), "--level", "users").Ok();
        Assert.Equal(expected, again.Output.TrimEnd().Split('\n').Skip(1).Select(line => line[1..]));
        Assert.Equal("", again.Messages);
    }

    [Fact]
    public void EachSinrFollowsFromTheExportedCoefficientsAndNuAlone()
    {
        Export(Yaml).Ok();
        List<Row> chi = Read("chi"), zeta = Read("zeta"), xi = Read("xi");
        var nu = Run(Yaml, "--set", "drops=1", "--level", "links").Rows
            .ToDictionary(link => (link.Text("policy"), link["user"], link["array"]), link => link["nu"]);
        foreach (var user in Run(Yaml, "--set", "drops=1", "--level", "users").Rows)
        {
            double Nu(Row link) => nu[(user.Text("policy"), link["user"], link["array"])];
            bool Reaches(Row link) => link["receiver"] == user["user"];
            var signal = Math.Pow(chi.Where(link => link["user"] == user["user"]).Sum(e => Nu(e) * e["chi"]), 2);
            var noncoherent = zeta.Where(Reaches).Sum(link => Nu(link) * Nu(link) * link["zeta"]);
            var sources = xi.Where(Reaches).GroupBy(link => link["user"]);
            var coherent = sources.Sum(source => Math.Pow(source.Sum(link => Nu(link) * link["xi"]), 2));
            Close.Relative(signal / (noncoherent + coherent + Noise), user["sinr"], 1e-8);
        }
    }

    [Fact]
    public void ASampledExportRemovesTheClosedFormsFiles()
    {
        Export(Yaml).Ok();
        Export(Yaml, "--set", "precoding.scheme=lp-mmse").Ok();
        var names = Directory.GetFiles(PathOf("out")).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal("arrays beams gains moments problem scenario users", string.Join(' ', names.Order()));
    }

    [Theory]
    [InlineData("lp-mmse")]
    [InlineData("p-mmse")]
    public void EachSinrFollowsFromTheExportedMomentsAndThePowers(string scheme)
    {
        var yaml = $"{Yaml}precoding: {{scheme: {scheme}}}\nseed: 5";
        string[] first = ["--set", "drops=1", "--set", "power.policies=max-min"];
        Export(yaml, first).Ok();
        Assert.Equal(Run(yaml, first).Ok().Output, Command("run", PathOf("out/scenario.yaml")).Output);

        var parts = Read("beams").PairWith(Run(yaml, [.. first, "--level", "links"]).Rows);
        var beams = parts.GroupBy(part => part.First["beam"]).ToList();
        var userOf = beams.ToDictionary(beam => beam.Key, beam => beam.First().First["user"]);
        var power = beams.ToDictionary(beam => beam.Key, beam => beam.Sum(part => part.Second["power_share"]));
        foreach (var (part, link) in parts)
        {
            Close.Relative(link["power_share"], part["share"] * power[part["beam"]], 1e-8);
        }

        var moments = Read("moments").ToLookup(row => row["receiver"]);
        foreach (var user in Run(yaml, [.. first, "--level", "users"]).Rows)
        {
            var rows = moments[user["user"]];
            var means = rows.ToLookup(row => userOf[row["beam"]], row => row["mean"] * Math.Sqrt(power[row["beam"]]));
            var signal = Math.Pow(means[user["user"]].Sum(), 2);
            var coherent = means.Where(source => source.Key != user["user"]).Sum(source => Math.Pow(source.Sum(), 2));
            var noncoherent = rows.Sum(row => row["variance"] * power[row["beam"]]);
            Close.Relative(signal / (noncoherent + coherent + Noise), user["sinr"], 1e-8);
        }
    }

    [Fact]
    public void ASweepIsRefusedWithTheOptionThatChoosesAPoint()
    {
        Export(Yaml, "--sweep", "arrays.height_m=5,6").IsRefused("--set arrays.height_m=5");
        Export(Yaml, "--drop", "4").IsRefused("--set drops=4");
    }

    [Fact]
    public void OnlyAnEarlierExportIsOverwritten()
    {
        Export(Yaml).Ok();
        Export(Yaml, "--drop", "2").Ok();
        Command("export", PathOf("out/scenario.yaml"), "--to", PathOf("out")).IsRefused("this is an input");
        File.Delete(PathOf("out/scenario.yaml"));
        var before = Listing(PathOf("out"));
        Export(Yaml).IsRefused("not overwritten");
        Assert.Equal(before, Listing(PathOf("out")));
    }

    private List<Row> Read(string table) => Row.Read(PathOf($"out/{table}.csv"));

    private Outcome Export(string yaml, params string[] options) =>
        Command(["export", Write("study.yaml", yaml), "--to", PathOf("out"), .. options]);

    // The rows are read as arrays, as a user would, and the loads are held against the run's.
    [Theory]
    [InlineData("mr", "per-array")]
    [InlineData("p-mmse", "per-array")]
    [InlineData("mr", "per-cell")]
    public void TheProblemHasALimitForEveryArrayOrCellInOrder(string scheme, string limit)
    {
        var yaml = $$"""
            network: {cells: 3, cell_radius_m: 300}
            arrays: {placement: random, per_cell: 5, antennas: 2}
            users: {placement: random, per_cell: 2}
            clusters: {rule: strongest, size: 2}
            precoding: {scheme: {{scheme}}}
            power: {policies: [max-min], limit: {{limit}}, tolerance: 1e-9}
            """;
        Command("export", Write("study.yaml", yaml), "--to", PathOf("out")).Ok();
        using var file = DaaMimo.Files.Binary.ArrayFile.Open(PathOf("out/problem.npz"));
        var (share, limits) = (file.Read("share"), file.Read("limit").Real);
        var powers = Command("solve", PathOf("out/problem.npz"), "--level=beams", "--tolerance=1e-9").Rows;
        var arrays = Run(yaml, "--level=arrays").Rows;
        Assert.Equal(limit == "per-array" ? 15 : 3, share.Shape[0]);
        Assert.Contains(arrays, row => row["users"] == 0);
        Assert.All(arrays, row =>
        {
            var g = (int)row[limit == "per-array" ? "array" : "cell"] - 1;
            var spent = powers.Select((beam, e) => share.Real[(g * powers.Count) + e] * beam["power"]).Sum();
            Close.Absolute(row["load"], spent / limits[g], 1e-3);
            Assert.Equal(spent == 0, limits[g] == 1);
        });
        var links = Run(yaml, "--level=links").Rows.Select(row => row["array"]);
        var listed = file.Find("array")?.Read().Real;
        Assert.Equal(scheme == "mr" ? links : [], Vectors.From(listed?.Count ?? 0, e => listed[e]));
    }
}
