namespace DaaMimo.Tests.Cli;

/// <summary>FILE.scenario, and names that are not for CSV.</summary>
public class RecordTests : Sandbox
{
    private const string Yaml = """
        network: {cells: 1}
        users: {file: users.csv}
        channel: {shadowing_db: 3}
        arrays: {antennas: 4}
        """;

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
        var record = File.ReadAllText(PathOf("out.csv.scenario"));
        Assert.Contains("# command: daamimo run study.yaml --set drops=3", record, StringComparison.Ordinal);
        Write("users.csv", "x_m,y_m\n100,0\n0,201");
        Command("run", PathOf("out.csv.scenario")).Ok().Says("users.csv has changed");
    }

    [Fact]
    public void NoRecordWritesNone()
    {
        Run(Yaml, "-o", PathOf("none.csv"), "--no-record").Ok();
        Assert.False(File.Exists(PathOf("none.csv.scenario")));
    }

    [Fact]
    public void ARecordDoesNotReplaceAnotherFile()
    {
        var own = Write("own.csv.scenario", "drops: 1");
        Run(Yaml, "-o", PathOf("own.csv")).Ok().Says("not an earlier record");
        Assert.Equal("drops: 1", File.ReadAllText(own));
    }

    [Fact]
    public void ARecordReplacesAnEarlierOneUnlessThatIsBeingRun()
    {
        Run(Yaml, "-o", PathOf("out.csv")).Ok();
        Run(Yaml, "-o", PathOf("out.csv"), "--set", "seed=77").Ok();
        Command("run", PathOf("out.csv.scenario"), "-o", PathOf("out.csv"), "--set", "seed=78").Ok();
        Assert.Contains("\nseed: 77", File.ReadAllText(PathOf("out.csv.scenario")), StringComparison.Ordinal);
    }

    [Fact]
    public void ARecordFromBeforeAKeyWasAddedStillDescribesItsRows()
    {
        Run(Yaml, "-o", PathOf("out.csv")).Ok();
        var lines = File.ReadAllLines(PathOf("out.csv.scenario")).Where(line => !line.Contains("centre_"));
        var record = Write("out.csv.scenario", $"{string.Join('\n', lines).Replace("1.0e-06", "1e-06")}\n");
        Assert.Equal("", Command("run", record, "-o", PathOf("out.csv")).Ok().Messages);
        Command("run", record, "-o", PathOf("out.csv"), "--set", "network.centre_x_m=1").Says("no longer describes");
    }

    [Fact]
    public void QuietSilencesWarningsOfNamesAndRecords()
    {
        Write("out.json.scenario", "drops: 1");
        Assert.Equal(2, Run(Yaml, "-o", PathOf("out.json")).Ok().MessageLines.Length);
        Assert.Empty(Run(Yaml, "-o", PathOf("out.json"), "-q").Ok().Messages);
    }

    [Theory]
    [InlineData("other.yaml")]
    [InlineData("figure.PDF")]
    [InlineData("gains.npy")]
    public void ANameThatIsNotForCsvDestroysNothing(string name)
    {
        Run(Yaml, "-o", PathOf(name)).Ok().Says("written as CSV");
        Run(Yaml, "-o", PathOf(name)).Ok();
        Run(Yaml, "-o", Write(name, "drops: 3")).IsRefused("would be overwritten");
        Assert.Equal("drops: 3", File.ReadAllText(PathOf(name)));
    }
}
