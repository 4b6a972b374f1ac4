using DaaMimo.PowerControl;

namespace DaaMimo.Tests.Studies;

public class GivenPowersTests : Sandbox
{
    private const string Study = Small + "drops: 2\nsweep: {arrays.antennas: [3, 4]}\n";

    [Theory]
    [InlineData("mr", "{rule: whole-cell}")]
    [InlineData("lp-mmse", "{rule: strongest, size: 3}")]
    [InlineData("p-mmse", "{rule: strongest, size: 3}")]
    public void AnyPolicysLinksGiveItsSes(string scheme, string clusters)
    {
        var yaml = $"{Study}precoding.scheme: {scheme}\nclusters: {clusters}\npower.target_se: 0.1";
        foreach (var policy in "equal equal-per-cell fractional max-min sum-se proportional-fair min-power".Split(' '))
        {
            Run(yaml, "--set", $"power.policies={policy}", "--level", "links", "-o", PathOf("links.csv")).Ok();
            var expected = Run(yaml, "--set", $"power.policies={policy}", "--level", "users").Rows;
            var rows = Given(yaml, "--level", "users").Rows;
            Assert.All(expected.PairWith(rows), pair => Assert.Equal(pair.First["se"], pair.Second["se"], 1e-8));
        }
    }

    [Fact]
    public void RowsOfAnotherSeedGetAWarning()
    {
        Run(Study, "--set", "power.policies=max-min", "--level", "links", "-o", PathOf("links.csv")).Ok();
        Assert.Equal("", Given(Study).Ok().Messages);
        Assert.Contains("another seed", Given(Study, "--set", "seed=2").Ok().Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void NothingIsScaledAndWhatIsNotListedGetsNothing()
    {
        Write("links.csv", "user,array,power_share\n1,1,1.5");
        var outcome = Given(Small, "--level", "users");
        Assert.Equal([true, .. Enumerable.Repeat(false, 8)], outcome.Rows.Select(row => row["se"] > 0));
        Assert.Matches("given does not meet the power limits, and its peak load is 1.50", outcome.Messages);
        Close.Relative(1.5 * Math.Pow(10, 1.6), Given(Small).Rows.Single()["total_power_w"], 1e-9);
    }

    [Theory]
    [InlineData("user,array,power_w\n1,3,1", "links.csv:2", "no link")]
    [InlineData("user,array,power_w\n1,1,1\n1,1,1", "links.csv:3", "twice")]
    [InlineData("user,array,power_w,power_share\n1,1,1,0.5", "links.csv:2", "Keep only the column that you mean")]
    [InlineData("drop,user,array,power_w\n1,1,1,1", "links.csv:1", "drop 2")]
    [InlineData("arrays.antennas,user,array,power_w\n3,1,1,1", "links.csv:1", "arrays.antennas=4")]
    [InlineData("user,array,power_w\n1,1,-1", "links.csv:2", "-1")]
    [InlineData("user,array\n1,1", "links.csv:1", "power_w")]
    public void ABadFileIsRefusedBeforeAnyRow(string csv, string place, string cause)
    {
        Write("links.csv", csv);
        Given(Study).IsRefused(place, cause);
    }

    [Fact]
    public void AnExportHasItsDropsPowers()
    {
        Run(Study, "--set", "power.policies=max-min", "--level", "links", "-o", PathOf("links.csv")).Ok();
        string[] point = ["--set", "arrays.antennas=4", .. GivenOptions];
        Command(["export", PathOf("study.yaml"), .. point, "--drop", "2", "--to", PathOf("drop")]).Ok();
        var exported = Command("run", PathOf("drop/scenario.yaml")).Rows.Single();
        Close.Relative(Run(Study, [.. point, "--level", "drops"]).Rows[1]["sum_se"], exported["sum_se"], 1e-9);
    }

    private string[] GivenOptions => ["--set", "power.policies=given", "--set", $"power.file={PathOf("links.csv")}"];

    private Outcome Given(string yaml, params string[] options) => Run(yaml, [.. GivenOptions, .. options]);
}
