namespace DaaMimo.Tests.Cli.Plots;

public class MapTests : PlotSandbox
{
    [Fact]
    public void AScenarioGivesItsMap()
    {
        var texts = Draw("", Write("study.yaml", Small)).Texts;
        Assert.Superset(new HashSet<string> { "x (m)", "array", "user on pilot 3" }, texts.ToHashSet());
    }

    [Fact]
    public void AnExampleNeedsOnePointOnlyIfItsSweepMovesSites()
    {
        Plot("", Repository.Example("paper-power-control")).Ok();
        Plot("", Repository.Example("paper-array-count")).IsRefused("--set arrays.per_cell=1");
    }

    [Theory]
    [InlineData("seed=1,2", "channel: {shadowing_db: 6}", "users: {placement: random}")]
    [InlineData("network.wrap_around=no,yes", "users: {per_cell: 2}", "users: {placement: random, min_distance_m: 9}")]
    public void AKeyMayMoveSitesInOneScenarioAndNotInAnother(string sweep, string still, string moving)
    {
        Plot("", Write("still.yaml", still), "--sweep", sweep).Ok();
        Plot("", Write("moving.yaml", moving), "--sweep", sweep).IsRefused("needs one point");
    }

    [Fact]
    public void ARecordGivesAMapWithALineForEachLink()
    {
        const string Clustered = Small + "clusters: {rule: strongest, size: 1}";
        Run(Clustered, "--sweep", "arrays.antennas=2,3", "-o", PathOf("out.csv")).Ok();
        var lines = Draw("", PathOf("out.csv.scenario")).All("polyline");
        var links = lines.Count(line => Picture.Style(line, "stroke-width") == "0.9");
        Assert.Equal(9 + 1, links); // One is in the legend.
        Assert.DoesNotContain("serving link", Draw("", Write("whole.yaml", Small)).Texts);
    }

    [Fact]
    public void TicksAtUtmSizesAreWrittenInFull()
    {
        Write("arrays.csv", "x_m,y_m\n512000,6543000\n512060,6543050\n");
        Write("users.csv", "x_m,y_m\n512010,6543030\n");
        var scenario = Write("utm.yaml", "arrays: {file: arrays.csv}\nusers: {file: users.csv}");
        var texts = Draw("", scenario, "--size", "column").Texts;
        Assert.Distinct(texts);
        Assert.Contains("6543020", texts);
    }
}
