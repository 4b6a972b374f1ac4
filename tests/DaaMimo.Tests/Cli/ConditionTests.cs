namespace DaaMimo.Tests.Cli;

/// <summary>--require, --where and find.</summary>
public class ConditionTests : Sandbox
{
    private const string Yaml = Small + "drops: 3\n";

    [Theory]
    [InlineData(0, "--require", "drops>=3", "--require", "drops<=3", "--require", "drops != 2")]
    [InlineData(4, "--require", "drops>3")]
    [InlineData(4, "--require", "drops<3")]
    [InlineData(4, "--require", "status=optimal")]
    [InlineData(0, "--require", "status=optimal", "--where", "policy=max-min")]
    [InlineData(4, "--require", "coverage!=7")]
    public void AllRowsAreWrittenAndTheExitCodeTells(int exit, params string[] options)
    {
        var outcome = Run(Yaml, options);
        Assert.Equal((exit, Run(Yaml).Output), (outcome.Exit, outcome.Output));
        Assert.Equal(exit == 4, outcome.Messages.Contains("policy=fractional", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Did you mean 'p05_se'?", "--require", "p5_se>1")]
    [InlineData("no column 'se'", "--require", "se>1")]
    [InlineData("in quotes", "--require", "p05_se")]
    [InlineData("is never 'maxmin'", "--require", "sum_se>0", "--where", "policy=maxmin")]
    public void ABadConditionIsFoundBeforeAnyWork(string cause, params string[] options) =>
        Run(Small + "drops: 10000000", options).IsRefused(cause);

    [Theory]
    [InlineData("summary", true)]
    [InlineData("drops", false)]
    public void AConditionOnAMeanOfMinimaGetsAWarning(string level, bool warns)
    {
        var messages = Run(Yaml, "--level", level, "--require", "min_se>0").Ok().Messages;
        Assert.Equal(warns, messages.Contains("mean over the drops", StringComparison.Ordinal));
    }

    [Fact]
    public void TestingNoRowIsAnError() =>
        Run(Yaml, "--require", "sum_se>0", "--where", "policy=equal").Fails(2, "tested nothing");

    [SkippableFact]
    [Trait("Runs", "Process")]
    public void AReaderThatLeavesDoesNotPassTheTest()
    {
        Write("study.yaml", Small + "drops: 10000000");
        Processes.Bash(Folder, "daamimo run study.yaml --level drops --require 'sum_se>0' | head -1").Fails(1, "left");
    }

    [Theory]
    [InlineData("--least", "sum_se>=9")]
    [InlineData("--most", "sum_se<9")]
    public void FindGivesTheRowsOfAFullSweepInFewRuns(string option, string condition)
    {
        var all = Run(Yaml, "--sweep", "arrays.per_cell=1,2", "--sweep", "arrays.antennas=1:64").Rows;
        var expected = all.GroupBy(row => (row["arrays.per_cell"], row.Text("policy"))).Select(line =>
            option == "--least" ? line.First(row => row["sum_se"] >= 9) : line.Last(row => row["sum_se"] < 9));
        string[] search = [option, "arrays.antennas=64:-1:1", "--require", condition, "--sweep", "arrays.per_cell=1,2"];
        var found = Find([.. search, "--checkpoint", PathOf("kept")]);
        static string Line(Row row) => string.Join(',', row.Columns.Except(["sum_se_gain_pct"]).Select(row.Text));
        Assert.Equal(expected.Select(Line), found.Rows.Select(Line));
        Assert.All(found.Rows, row => Assert.Equal("", row.Text("sum_se_gain_pct")));

        // Two points, two policies, three drops, and log2(64) + 1 runs.
        var again = Find([.. search, "--checkpoint", PathOf("kept")]);
        var counts = System.Text.RegularExpressions.Regex.Match(again.Messages, @"had (\d+) of the \1 drops");
        Assert.InRange(int.Parse(counts.Groups[1].Value, CultureInfo.InvariantCulture), 1, 2 * 2 * 3 * 7);
        Assert.Equal(found.Output, again.Output);
    }

    [Fact]
    public void WhereEvenTheLastValueFailsItsRowIsWritten()
    {
        var outcome = Find("--least", "arrays.antennas=2,8,4", "--require", "sum_se>1000");
        Assert.Equal(4, outcome.Exit);
        Assert.Equal([8, 8], Row.Parse(outcome.Output).Select(row => row["arrays.antennas"]));
    }

    [Theory]
    [InlineData("not a number", "--least", "channel.model=gaussian,laplace")]
    [InlineData("no effect", "--least", "network.cell_side_m=1:9")]
    [InlineData("arrays.antennas", "--least", "arrays.antennas=0:9")]
    [InlineData("unknown key", "--least", "antenas=1:9")]
    [InlineData("not both", "--least", "arrays.antennas=1:9", "--sweep", "arrays.antennas=3,4")]
    [InlineData("--where", "--least", "arrays.antennas=1:9", "--where", "policy=max-min")]
    [InlineData("one of --least and --most")]
    public void WhatCannotBeSearchedIsRefused(string cause, params string[] options) =>
        Find([.. options, "--require", "sum_se>1"]).IsRefused(cause);

    private Outcome Find(params string[] options) => Command(["find", Write("study.yaml", Yaml), .. options]);
}
