using DaaMimo.Studies;

namespace DaaMimo.Tests.Studies;

/// <summary>What only a later drop of a random network shows.</summary>
public class OutageTests : Sandbox
{
    private static readonly string Nobody = Repository.PathOf("tests/inputs/study-dies-at-late-drop/nobody.yaml");

    [Theory]
    [InlineData("precoding.scheme=mr")]
    [InlineData("precoding.scheme=p-mmse")]
    [InlineData("radio.se_bound=perfect")]
    public void ADropWithNobodyServedCountsAsZerosAndTheStudyGoesOn(string setting)
    {
        string[] run =
        [
            "run", Nobody, "--set", "drops=8", "--set", setting, "--set", "power.target_se=0.01", "--checkpoint", PathOf("kept"),
            "--set", "power.policies=max-min,equal,sum-se,min-power,energy-efficiency",
        ];
        Assert.All(Command([.. run, "--level=arrays", "--where", "drop=6"]).Rows, row => Assert.Equal((0, 0), (row["power_w"], row["active"])));
        var drops = Command([.. run, "--level=drops"]).Says("nobody is served", "drop 6").Rows;
        var outages = drops.FindAll(row => row["drop"] == 6);
        Assert.Equal(5, outages.Count);
        Assert.All(outages, row => Assert.Equal(
            ("unserved", 0, 0, 0, 0), (row.Text("status"), row["sum_se"], row["peak_load"], row["total_power_w"], row["coverage"])));
        var summary = Command(run).Rows[0];
        Assert.Equal(("optimal", setting == "precoding.scheme=mr"), (summary.Text("status"), summary.Text("se_stderr") == ""));
        Close.Relative(drops.Where(row => row.Text("policy") == "max-min").Sum(row => row["sum_se"]) / 8, summary["sum_se"], 1e-8);
    }

    [Theory]
    [InlineData("mr")]
    [InlineData("zf")]
    [InlineData("optimal-local")]
    public void EveryCommandTakesAnOutageInTheFirstDrop(string scheme)
    {
        string[] options = [Nobody, "--set", "drops=2", "--set", "users.min_gain_db=-20", "--set", $"precoding.scheme={scheme}"];
        Assert.Equal("unserved", Command(["run", .. options]).Says("Lower it").Rows.Single().Text("status"));
        Command(["check", .. options]).Ok().Says("nobody is served in the first drop");
        Command(["verify", .. options]).Ok().Says("All 0 SINRs");
        Command(["plot", .. options, "-o", PathOf("map.svg")]).Ok();
        Command(["export", .. options, "--to", PathOf("out")]).IsRefused("nobody is served in drop 1");
        Assert.Equal("unserved", Study.Load(Nobody, "users.min_gain_db=-20").Run().First().Policies[0].Status);
    }

    [Fact]
    public void WhereNothingIsRandomItIsAnError() =>
        Command("run", Nobody, "--set", "users.placement=ring", "--set", "users.min_gain_db=-20").IsRefused("nobody is served");

    [Theory]
    [InlineData("check")]
    [InlineData("run")]
    public void TooFewAntennasForZeroForcingAreFoundBeforeTheWork(string command)
    {
        var path = Repository.PathOf("tests/inputs/study-dies-at-late-drop/scenario.yaml");
        Command(command, path).IsRefused("array 4 has 4 antennas, but needs 5", "In drop 148");
        Command("check", path, "--set", "drops=147").Ok();
    }
}
