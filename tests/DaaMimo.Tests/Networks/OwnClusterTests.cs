using DaaMimo.Networks;

namespace DaaMimo.Tests.Networks;

/// <summary>Clusters, pilots and powers from arrays in files.</summary>
public class OwnClusterTests : OwnDataSandbox
{
    private const int Drops = 3, Arrays = 10, Users = 6;
    private const string Yaml = """
        network: {cells: 2, cell_radius_m: 200}
        arrays: {placement: random, per_cell: 5, antennas: 3}
        users: {placement: random, per_cell: 3}
        pilots: {length: 2, assignment: greedy}
        clusters: {rule: per-pilot}
        channel: {shadowing_db: 6}
        precoding: {realizations: 100}
        power: {policies: [fractional, max-min]}
        drops: 3
        """;

    [Theory]
    [InlineData("mr")]
    [InlineData("lp-mmse")]
    [InlineData("p-mmse")]
    public void ARulesOwnClustersAndPilotsGiveItsResults(string scheme)
    {
        var networks = Enumerable.Range(0, Drops).Select(drop => Build(Yaml, drop)).ToList();
        var clusters = Npz([Drops, Arrays, Users], networks.SelectMany(LinksOf), "clusters");
        var fromOne = networks.SelectMany(network => network.Pilots).Select(pilot => pilot + 1.0);
        var pilots = Npz([Drops, Users], fromOne, "pilots");
        string[] common = ["--level", "links", "--set", $"precoding.scheme={scheme}"];
        var files = Options($"clusters.file={clusters}", $"pilots.file={pilots}");
        var defaults = Options("clusters.rule=", "pilots.assignment=", "pilots.length=", "drops=");
        var own = Run(Yaml, [.. common, .. files, .. defaults]);
        Assert.Equal(Run(Yaml, common).Ok().Output, own.Ok().Output);
    }

    [Fact]
    public void APolicysOwnPowersGiveItsResults()
    {
        var watts = new double[Drops * Arrays * Users];
        foreach (var row in Run(Yaml, "--level", "links", "--set", "power.policies=max-min").Rows)
        {
            var array = ((row["drop"] - 1) * Arrays) + row["array"] - 1;
            watts[(int)((array * Users) + row["user"] - 1)] = row["power_w"];
        }

        var given = Run(Yaml, Set($"power.file={Npz([Drops, Arrays, Users], watts)}", "power.policies=given")).Rows;
        Assert.All(Run(Yaml, Set("power.policies=max-min")).Rows.PairWith(given), pair =>
            Close.Relative(pair.First["sinr"], pair.Second["sinr"], 1e-8));
    }

    [Fact]
    public void VerifyAgreesWithOwnClusters() =>
        Command("verify", Repository.Reference("own-data/own-clusters")).Ok().Says("All 14 SINRs agree");

    [Theory]
    [InlineData("True,False,False,True\nTrue,True,False,False\nFalse,False,True,True\n")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",TRUE,FALSE,FALSE,TRUE\n\"2\",1,1,0,0\n\"3\",0,0,1,1\n")]
    [InlineData(",0,1,2,3\n0,1,0,0,1\n1,1,1,0,0\n2,0,0,1,1\n")]
    [InlineData("1.0e+00 0.0e+00 0.0e+00 1.0e+00\n1 1 0 0\n0 0 1 1\n")]
    public void ClustersAreReadInAnyTextForm(string text) =>
        Assert.Equal(RunWith("clusters.file", "1,0,0,1\n1,1,0,0\n0,0,1,1\n").Ok(), RunWith("clusters.file", text));

    [Theory]
    [InlineData("arrays/octave-v7.mat:logical_full")]
    [InlineData("arrays/octave-v7.mat:sparse_logical")]
    [InlineData("arrays/savez.npz:logical_full")]
    public void LogicalArraysAreClusters(string name)
    {
        const string Gains = "-90,-95,-99\n-101,-93,-97\n";
        var plain = RunGains(Gains, $"clusters.file={Write("plain.csv", "1,0,0\n0,1,1\n")}");
        Assert.Equal(plain.Ok().Output, RunGains(Gains, $"clusters.file={Saved(name)}").Output);
    }

    [Fact]
    public void AUserWithNoArrayIsUnserved()
    {
        var outcome = RunWith("clusters.file", "1,0,0,1\n1,0,0,0\n0,0,1,1\n").Says("user 2 is unserved");
        Assert.Equal([false, true, false, false], outcome.Rows.Select(row => row["se"] == 0));
    }

    [Fact]
    public void ALinkAcrossCellsIsRefusedBeforeAnyDropRuns()
    {
        var serves = new double[Drops * Arrays * Users];
        serves[0] = serves[Arrays * Users] = serves[(2 * Arrays * Users) + 3] = 1;
        Run(Yaml, Set($"clusters.file={Npz([Drops, Arrays, Users], serves)}"))
            .IsRefused("array 1 of cell 1 serves user 4 of cell 2", "In drop 3");
    }

    [Theory]
    [InlineData("2\n1\n3\n1\n")]
    [InlineData("2 1 3 1\n")]
    [InlineData("user,pilot\n1,2\n2,1\n3,3\n4,1\n")]
    public void PilotsAreARowOrAColumnAndTheHighestIsTheLength(string text)
    {
        var outcome = RunWith("pilots.file", text, "pilots.length=");
        Assert.Equal([2, 1, 3, 1], outcome.Rows.Select(row => row["pilot"]));
        Assert.Equal(RunWith("pilots.file", text, "pilots.length=3"), outcome);
    }

    [Fact]
    public void PilotsWhoseFirstColumnCountsTheUsersGetAWarning() =>
        RunWith("pilots.file", "1,2\n2,1\n3,3\n4,1\n", "pilots.length=").Ok().Says("numbers the users");

    [Theory]
    [InlineData("pilots.file", "0\n1\n1\n0\n", "own.csv:1", "Add 1")]
    [InlineData("pilots.file", "1\n1.5\n1\n2\n", "own.csv:2", "whole number")]
    [InlineData("pilots.file", "1\n3\n1\n2\n", "pilots.length is 2", "the pilot 3")]
    [InlineData("pilots.file", "1,2,1,2\n2,2,1,1\n", "would fit: own.csv[drop user]")]
    [InlineData("pilots.file", "user,cell,pilot\n1,1,2\n2,1,1\n3,1,1\n4,1,2\n", "the column 'cell'")]
    [InlineData("clusters.file", "1,0,0,1\n1,2,0,0\n0,0,1,1\n", "own.csv:2: column 2: found 2")]
    [InlineData("clusters.file", "1,0,0\n1,1,0\n0,0,1\n1,1,1\n", "would fit: own.csv[user array]")]
    [InlineData("clusters.file", "0,0,0,0\n0,0,0,0\n0,0,0,0\n", "nobody is served", "own.csv")]
    [InlineData("power.file", "1,0,0,1\n1,-2,0,0\n0,0,1,1\n", "own.csv:2: column 2: found -2")]
    [InlineData("power.file", "1,0,3,1\n1,2,0,0\n0,0,1,1\n", "own.csv:1: user 3 and array 1 are no link")]
    [InlineData("power.file", "ue,ap,p\n1,1,0.5\n2,1,0.5\n", "user,array,power_w")]
    public void AnArrayThatCannotBeRightIsRefused(string key, string text, params string[] fragments) =>
        RunWith(key, text, key == "power.file" ? "power.policies=given" : "seed=").IsRefused(fragments);

    [Fact]
    public void FilesWithOtherNumbersOfDropsNeedTheDropsStated()
    {
        string[] pilots = [$"pilots.file={Write("pilots.csv", "1,2,1\n2,2,1\n1,1,2\n2,1,2\n")}"];
        RunGainFile(Saved("db.drops.npy"), pilots).IsRefused("4 users and 3 drops", "the first file has 2");
        Assert.Equal(8, RunGainFile(Saved("db.drops.npy"), [.. pilots, "drops=2"]).Rows.Count);
    }

    [Fact]
    public void PilotsFromTwoFilesAreRefused() =>
        RunWith("pilots.file", "1,2,1,2", $"users.file={Write("users.csv", "pilot\n1\n1\n2\n2\n")}")
            .IsRefused("Keep one");

    private static IEnumerable<double> LinksOf(Network network) => Enumerable.Range(0, Arrays * Users)
        .Select(pair => network.Links.Find(pair % Users, pair / Users) < 0 ? 0.0 : 1);

    private static IEnumerable<string> Options(params string[] settings) => Set(settings).Skip(2);

    private Outcome RunWith(string key, string text, params string[] settings) =>
        RunGains(SavedGains, [$"{key}={Write("own.csv", text)}", .. settings]);
}
