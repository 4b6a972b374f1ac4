namespace DaaMimo.Tests.Cli;

public class ExportTests : Sandbox
{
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
    [InlineData("channel: {elevation_spread_deg: 5, flat_within_m: 50, shadowing_db: 6, shadowing_model: two-component}\nradio: {downlink_share: 0.4}")]
    [InlineData("channel: {shadowing_db: 6, shadowing_model: own-cell-strongest}\nclusters: {rule: per-pilot}\nradio: {array_power_dbm: 21}")]
    public void AnExportReproducesItsDrop(string channel)
    {
        Export(Yaml + channel, "--drop", "2").Ok();
        var expected = Run(Yaml + channel, "--level", "users").Ok().Output.Split('\n').Where(line => line.StartsWith("2,", StringComparison.Ordinal));
        var again = Command("run", PathOf("out/scenario.yaml"), "--level", "users").Ok();
        Assert.Equal(expected.Select(line => line[1..]), again.Output.TrimEnd().Split('\n').Skip(1).Select(line => line[1..]));
        Assert.Equal("", again.Messages);
    }

    [Fact]
    public void EachSinrFollowsFromTheExportedCoefficientsAndNuAlone()
    {
        const double Noise = 1e-14;
        Export(Yaml).Ok();
        List<Row> chi = Row.Read(PathOf("out/chi.csv")), zeta = Row.Read(PathOf("out/zeta.csv")), xi = Row.Read(PathOf("out/xi.csv"));
        var nu = Run(Yaml, "--set", "drops=1", "--level", "links").Rows.ToDictionary(link => (link.Text("policy"), link["user"], link["array"]), link => link["nu"]);
        foreach (var user in Run(Yaml, "--set", "drops=1", "--level", "users").Rows)
        {
            double Nu(Row link) => nu[(user.Text("policy"), link["user"], link["array"])];
            var signal = Math.Pow(chi.Where(link => link["user"] == user["user"]).Sum(link => Nu(link) * link["chi"]), 2);
            var noncoherent = zeta.Where(link => link["receiver"] == user["user"]).Sum(link => Nu(link) * Nu(link) * link["zeta"]);
            var coherent = xi.Where(link => link["receiver"] == user["user"]).GroupBy(link => link["user"]).Sum(source => Math.Pow(source.Sum(link => Nu(link) * link["xi"]), 2));
            Close.Relative(signal / (noncoherent + coherent + Noise), user["sinr"], 1e-8);
        }
    }

    [Theory]
    [InlineData("lp-mmse")]
    [InlineData("p-mmse")]
    public void EachSinrFollowsFromTheExportedMomentsAndThePowers(string scheme)
    {
        const double Noise = 1e-14;
        var yaml = $"{Yaml}precoding: {{scheme: {scheme}}}\nseed: 5";
        string[] first = ["--set", "drops=1", "--set", "power.policies=max-min"];
        Export(Yaml).Ok();
        Export(yaml, first).Ok();
        Assert.Equal("arrays beams gains moments scenario users", string.Join(' ', Directory.GetFiles(PathOf("out")).Select(Path.GetFileNameWithoutExtension).Order()));
        Assert.Equal(Run(yaml, first).Ok().Output, Command("run", PathOf("out/scenario.yaml")).Output);

        var parts = Row.Read(PathOf("out/beams.csv")).Zip(Run(yaml, [.. first, "--level", "links"]).Rows).ToList();
        var beams = parts.GroupBy(part => part.First["beam"]).ToDictionary(beam => beam.Key, beam => (User: beam.First().First["user"], Power: beam.Sum(part => part.Second["power_share"])));
        Assert.All(parts, part => Close.Relative(part.Second["power_share"], part.First["share"] * beams[part.First["beam"]].Power, 1e-8));
        var moments = Row.Read(PathOf("out/moments.csv")).ToLookup(row => row["receiver"]);
        foreach (var user in Run(yaml, [.. first, "--level", "users"]).Rows)
        {
            var coherent = moments[user["user"]].GroupBy(row => beams[row["beam"]].User)
                .ToDictionary(source => source.Key, source => Math.Pow(source.Sum(row => row["mean"] * Math.Sqrt(beams[row["beam"]].Power)), 2));
            var noncoherent = moments[user["user"]].Sum(row => row["variance"] * beams[row["beam"]].Power);
            Close.Relative(coherent[user["user"]] / (noncoherent + coherent.Where(source => source.Key != user["user"]).Sum(source => source.Value) + Noise), user["sinr"], 1e-8);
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

    private Outcome Export(string yaml, params string[] options) => Command(["export", Write("study.yaml", yaml), "--to", PathOf("out"), .. options]);
}
