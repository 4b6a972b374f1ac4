using System.Text.RegularExpressions;
using DaaMimo.Studies;

namespace DaaMimo.Tests.Networks;

public class UnservedTests : Sandbox
{
    private const string Yaml = """
        arrays: {file: arrays.csv, antennas: 6}
        users: {file: users.csv}
        channel: {gains_file: gains.csv, angular_spread_deg: 40}
        power: {policies: [equal, fractional, max-min, sum-se, proportional-fair]}

        """;

    // User 2 is loud in the other cell, so its pilot would show there if it were sent.
    [Theory]
    [InlineData("mr", "-inf", "")]
    [InlineData("mr", "-131", "-130")]
    [InlineData("zf", "-inf", "")]
    [InlineData("mmse", "-131", "-130")]
    public void AnUnservedUserLeavesTheOthersAsTheyAreWithoutIt(string scheme, string ownDb, string minDb)
    {
        string[] settings = ["--set", $"precoding.scheme={scheme}", "--set", $"users.min_gain_db={minDb}"];
        WriteNetwork(ownDb: null);
        var without = Run(Yaml, [.. settings, "--level", "users"]).Rows;
        WriteNetwork(ownDb);
        var outcome = Run(Yaml, [.. settings, "--level", "users"]);
        var others = outcome.Rows.Where(row => row["user"] != 2).ToList();
        Assert.Equal(without.Select(row => row["se"]), others.Select(row => row["se"]));
        Assert.All(outcome.Rows, row =>
            Assert.Equal(row["user"] == 2, (row["se"], row["pilot"], row.Text("status")) == (0, 2, "unserved")));
        Assert.Single(Regex.Matches(outcome.Messages, "user 2 is unserved"));

        var summary = Run(Yaml, settings).Rows[2];
        Assert.Equal((0, 1, "optimal"), (summary["min_se"], summary["unserved"], summary.Text("status")));
        Close.Relative(0.15 * without[6]["se"], summary["p05_se"], 1e-8);
        var verified = Command(["verify", PathOf("study.yaml"), "--set", "power.policies=max-min", .. settings]);
        Assert.Equal([1, 3, 4], verified.Rows.Select(row => row["user"]));
    }

    [Fact]
    public void LinksExportsAndCheckpointsKeepTheNumbers()
    {
        WriteNetwork("-inf");
        var links = Run(Yaml, "--level", "links", "--checkpoint", PathOf("kept"));
        Assert.Equal(links.Output, Run(Yaml, "--level", "links", "--checkpoint", PathOf("kept")).Output);
        var fractional = links.Rows.Where(link => link.Text("policy") == "fractional");
        Assert.All(fractional, link => Assert.Equal(link["user"] == 2, link["power_share"] == 0));

        Command("export", PathOf("study.yaml"), "--to", PathOf("out")).Ok();
        Assert.Equal(links.Output, Command("run", PathOf("out/scenario.yaml"), "--level", "links").Output);
        Assert.Equal([1, 3, 4], Row.Read(PathOf("out/zeta.csv")).Select(row => row["receiver"]).Distinct());
        var contaminated = Row.Read(PathOf("out/xi.csv")).Select(row => (row["receiver"], row["user"]));
        Assert.Equal([(1, 3), (3, 1), (4, 2)], contaminated);
    }

    [Fact]
    public void ALaterDropsUnservedUsersGetTheOneWarning()
    {
        string[] settings = ["--set", "users.min_gain_db=-124.5", "--set", "drops=40"];
        var (outcome, drops) = (Run(Small, settings), Run(Small, [.. settings, "--level", "drops"]).Rows);
        Assert.Matches(@"^[^\n]*unserved[^\n]*\(At drop \d+\.\)\n$", outcome.Messages);
        Close.Relative(drops.Average(row => row["unserved"]), outcome.Rows[0]["unserved"], 1e-9);
    }

    [Fact]
    public void AFixedNetworkThatServesNobodyIsRefused() =>
        Run("users: {min_gain_db: 100}").IsRefused("nobody is served", "usually negative");

    [Theory]
    [InlineData("-120", "")]
    [InlineData("-inf", "", 2)]
    [InlineData("-120", "-98", 2, 4)]
    public void TheLibraryNumbersUnservedUsersFromOne(string ownDb, string minDb, params int[] expected)
    {
        WriteNetwork(ownDb);
        var drop = Study.Load(Write("study.yaml", Yaml), $"users.min_gain_db={minDb}").Run().Single();
        Assert.Equal(expected, drop.UnservedUsers);
        var se = drop.Policies.Single(policy => policy.Policy == "max-min").Se;
        Assert.Equal(expected, Enumerable.Range(1, 4).Where(user => se[user - 1] == 0));
    }

    private void WriteNetwork(string ownDb)
    {
        Write("arrays.csv", "x_m,y_m,cell\n0,0,1\n200,0,2\n");
        var second = ownDb is null ? "" : "90,5,1,2\n";
        Write("users.csv", $"x_m,y_m,cell,pilot\n30,40,1,1\n{second}180,50,2,1\n230,-40,2,2\n");
        var (own, other) = ownDb is null ? ("", "") : ($"{ownDb},", "-85,");
        Write("gains.csv", $"-95,{own}-110,-115\n-112,{other}-97,-99\n");
    }
}
