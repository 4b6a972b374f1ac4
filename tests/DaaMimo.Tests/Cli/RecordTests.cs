namespace DaaMimo.Tests.Cli;

/// <summary>FILE.scenario, and names that are not for CSV.</summary>
public class RecordTests : Sandbox
{
    private const string Yaml = "{network: {cells: 1}, users: {file: users.csv}, channel: {shadowing_db: 3}, arrays: {antennas: 4}}";

    public RecordTests() => Write("users.csv", "x_m,y_m\n100,0\n0,200");

    [SkippableFact]
    [Trait("Runs", "Process")]
    public void ARecordGivesItsRowsFromElsewhereAndWarnsOfAChangedInput()
    {
        Write("study.yaml", Yaml);
        var same = Processes.Bash(Folder, """
            daamimo run study.yaml --set drops=3 --sweep arrays.antennas=2,3 -o out.csv
            mkdir -p else/where; cp out.csv.scenario else; rm study.yaml; cd else/where
            daamimo run ../out.csv.scenario | cmp - ../../out.csv
            """).Ok();
        Assert.Equal("", same.Messages);
        Assert.Contains("# command: daamimo run study.yaml --set drops=3", File.ReadAllText(PathOf("out.csv.scenario")), StringComparison.Ordinal);
        Write("users.csv", "x_m,y_m\n100,0\n0,201");
        Assert.Contains("users.csv has changed", Command("run", PathOf("out.csv.scenario")).Ok().Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void ARecordReplacesOnlyAnEarlierOneThatIsNotBeingRun()
    {
        Run(Yaml, "-o", PathOf("none.csv"), "--no-record").Ok();
        Assert.False(File.Exists(PathOf("none.csv.scenario")));

        var own = Write("own.csv.scenario", "drops: 1");
        Assert.Contains("not an earlier record", Run(Yaml, "-o", PathOf("own.csv")).Ok().Messages, StringComparison.Ordinal);
        Assert.Equal("drops: 1", File.ReadAllText(own));

        Run(Yaml, "-o", PathOf("out.csv")).Ok();
        Run(Yaml, "-o", PathOf("out.csv"), "--set", "seed=77").Ok();
        Command("run", PathOf("out.csv.scenario"), "-o", PathOf("out.csv"), "--set", "seed=78").Ok();
        Assert.Contains("\nseed: 77", File.ReadAllText(PathOf("out.csv.scenario")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("other.yaml")]
    [InlineData("figure.PDF")]
    [InlineData("gains.npy")]
    public void ANameThatIsNotForCsvDestroysNothing(string name)
    {
        Assert.Contains("written as CSV", Run(Yaml, "-o", PathOf(name)).Ok().Messages, StringComparison.Ordinal);
        Run(Yaml, "-o", PathOf(name)).Ok();
        Run(Yaml, "-o", Write(name, "drops: 3")).IsRefused("would be overwritten");
        Assert.Equal("drops: 3", File.ReadAllText(PathOf(name)));
    }
}
