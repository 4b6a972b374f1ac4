using DaaMimo.Studies;

namespace DaaMimo.Tests.Cli;

/// <summary>The shipped scenarios, through `init`, `run` and `check`.</summary>
public class ExampleTests : Sandbox
{
    [Theory]
    [MemberData(nameof(Repository.Examples), MemberType = typeof(Repository))]
    [Trait("Runs", "Process")]
    public void AnExampleRunsAnywhereAndItsCheckGivesTheSameBytes(string name)
    {
        Assert.Contains($"{name} ", Command("init").Output, StringComparison.Ordinal);
        Processes.StartTool(Folder, "init", name).Finish().Ok();
        var shortened = Shorten(name, Processes.IsInstalled ? null : 3);
        var outcome = Processes.StartTool(Folder, ["run", $"{name}.yaml", .. shortened]).Finish();
        Assert.DoesNotContain(outcome.Rows, row => row.Text("status") == "uncertified");
        var yaml = File.ReadAllText(Repository.Example(name));
        var explained = yaml.Contains("Expect one warning", StringComparison.Ordinal) ? 1 : 0;
        Assert.Equal(explained, outcome.Messages.Count(letter => letter == '\n'));

        var spelledOut = Write("elsewhere/checked.yaml", Command("check", PathOf($"{name}.yaml")).Ok().Output);
        var expected = Command(["run", PathOf($"{name}.yaml"), .. Shorten(name, 1)]).Ok().Output;
        Assert.Equal(expected, Command(["run", spelledOut, .. Shorten(name, 1)]).Output);
    }

    private static string[] Shorten(string name, int? drops) =>
        name == "massive-mimo-precoders" ? ["--set", "arrays.antennas=20", "--set", "precoding.realizations=100"]
        : drops is null || Study.Load(Repository.Example(name)).Drops == 1 ? []
        : name == "massive-mimo-networks" ? ["--set", "drops=1", "--set", "arrays.antennas=10"]
        : ["--set", $"drops={drops}"];

    [Fact]
    public void InitNeverOverwrites()
    {
        Write("own-deployment-users.csv", "mine");
        var before = Listing(Folder);
        Command("init", "own-deployment", Folder).IsRefused("never overwrites");
        Assert.Equal(before, Listing(Folder));
    }

    [Fact]
    public void AMisspeltExampleGetsASuggestion() =>
        Command("init", "cel-free", Folder).IsRefused("Did you mean 'cell-free'?");

    [Fact]
    public void AnExampleThatIsNotThereNamesInit() =>
        Command("run", "scenarios/cell-free.yaml").IsRefused("daamimo init cell-free scenarios");

    [Fact]
    public void CheckGivesTheRangeOfAnArraysPower() =>
        Check(Small, "--set", "power.limit=per-array", "--sweep", "arrays.per_cell=1,4")
            .Ok().Says("array power:  39.98 to 46.00 dBm at most");

    [Fact]
    public void CheckLeavesDerivedDefaultsFreeAndReportsTheSizes()
    {
        var outcome = Check("arrays: {antennas: 2}").Ok();
        Assert.Contains("  # slots: 4 (default: arrays.per_cell)\n", outcome.Output, StringComparison.Ordinal);
        Assert.Matches(@"users: +70, on 10 pilots\nlinks: +280\n.*\narray power: +39\.98 dBm", outcome.Messages);
        var expected = Run("arrays: {antennas: 2, per_cell: 6}").Ok();
        Assert.Equal(expected, Run(outcome.Output, "--set", "arrays.per_cell=6"));
    }

    // YAML 1.1 reads -10:5:20 as a number in base 60.
    [Fact]
    public void NoExampleOrPageHasARangeWithoutQuotes() => Assert.All(
        Directory.GetFiles(Repository.PathOf("scenarios"), "*.yaml").Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md")),
        file => Assert.DoesNotMatch(@"(?m)^[ \w.{]+: -?\d+:\d", File.ReadAllText(file)));
}
