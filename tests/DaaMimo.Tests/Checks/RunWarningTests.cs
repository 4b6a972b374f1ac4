using DaaMimo.Cli;
using DaaMimo.PowerControl;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Tests.Checks;

/// <summary>The library hands out the warnings that the command line prints.</summary>
public class RunWarningTests : Sandbox
{
    private const string Unserved = """
        network: {cells: 3, cell_radius_m: 300}
        arrays: {per_cell: 2, antennas: 4, radius_m: 100}
        users: {placement: random, per_cell: 3, min_gain_db: -124.5}
        power: {policies: [fractional]}
        drops: 40
        """;

    private const string OverLimit = """
        network: {cells: 3, cell_radius_m: 300}
        arrays: {per_cell: 2, antennas: 4, radius_m: 100}
        users: {placement: random, per_cell: 3}
        power: {policies: [equal]}
        drops: 20
        """;

    private const string SmallSample = """
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 1}
        users: {per_cell: 3}
        precoding: {normalization: instant, realizations: 100}
        power: {policies: [fractional]}
        drops: 20
        """;

    private const string HeavyTails = """
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 10, radius_m: 0}
        users: {per_cell: 3, radius_m: 300, first_angle_deg: 10}
        channel: {angular_spread_deg: 0}
        precoding: {scheme: zf}
        power: {policies: [fractional]}
        """;

    private const string InWatts = "\nradio: {pilot_power_dbm: 0.2}";

    private static readonly StepLimits NoSteps = new(Newton: 0, Bisection: 0, Cone: 0);

    public static TheoryData<string, string> Kinds() => new()
    {
        { "unserved", Unserved },
        { "over-limit", OverLimit },
        { "se_stderr is", SmallSample },
        { "zf beam's power", HeavyTails },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ARunAddsWhatTheCommandLinePrints(string fragment, string yaml)
    {
        var printed = Run(yaml).Ok().Says(fragment).MessageLines;
        var study = Study.Load(PathOf("study.yaml"));
        Assert.Empty(study.Warnings);
        _ = study.Run().Count();
        Assert.Equal(printed, study.Warnings);
        Assert.Single(printed);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void QuietSilencesIt(string fragment, string yaml)
    {
        var outcome = Run(yaml).Says(fragment);
        Assert.Equal(outcome with { Messages = "" }, Run(yaml, "-q"));
    }

    [Fact]
    public void WarningsOfTheInputComeFirstAndASnapshotStaysAsItIs()
    {
        var printed = Run(OverLimit + InWatts).Ok().Says("Is it in W?", "over-limit").MessageLines;
        var study = Study.Load(PathOf("study.yaml"));
        var before = study.Warnings;
        _ = study.Run().Count();
        Assert.Equal(printed, study.Warnings);
        Assert.Equal(printed[..1], before);
    }

    [Fact]
    public void ConcurrentAndRepeatedRunsWarnOnce()
    {
        var printed = Run(Unserved, "--set", "power.policies=equal").Says("unserved", "over-limit").MessageLines;
        var study = Study.Load(PathOf("study.yaml"), "power.policies=equal");
        var drops = study.Run(threads: 2);
        Parallel.For(0, 6, _ => Assert.All(drops, _ => Assert.Equal(printed.Take(1), study.Warnings.Take(1))));
        Assert.Equal(printed, study.Warnings);
    }

    [Fact]
    public void UncertifiedResultsAreCountedOnceHoweverOftenTheStudyRuns()
    {
        var outcome = RunWithoutSteps();
        outcome.Fails(3, "3 of the allocations are uncertified");
        var study = Study.Load(PathOf("study.yaml"));
        var drops = study.RunAll(threads: 1, NoSteps, default);
        _ = drops.First();
        Assert.Contains("1 of the allocations", Assert.Single(study.Warnings), StringComparison.Ordinal);
        _ = drops.Count() + drops.Count();
        Assert.Equal(outcome.MessageLines, study.Warnings);
    }

    [Fact]
    public void QuietDoesNotSilenceUncertifiedResults() => RunWithoutSteps("-q").Fails(3, "uncertified");

    [Fact]
    public void UncertifiedResultsOutrankAFailedRequirement() =>
        RunWithoutSteps("--require", "sum_se<0").Fails(3, "uncertified", "fail --require");

    [Fact]
    public void OldCheckpointRecordsGetTheSameWarnings()
    {
        var sample = Repository.PathOf("tests/formats/1/misread");
        foreach (var file in Directory.GetFiles($"{sample}/checkpoint"))
        {
            Write($"command/{Path.GetFileName(file)}", File.ReadAllBytes(file));
            Write($"library/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        var outcome = Command("run", $"{sample}/scenario.yaml", "--checkpoint", PathOf("command"));
        outcome.Ok().Says("computed again", "kept no total_power_w");
        var study = Study.Load($"{sample}/scenario.yaml");
        var checkpoint = new Checkpoint(PathOf("library"), study, needsLinks: false);
        using var run = new StudyRun(study, new(study, Workers.Single), []) { Checkpoint = checkpoint };
        _ = run.Results(0, study.DropCount, study.Policies).Count();
        Assert.Equal(outcome.MessageLines.Except(["The checkpoint has 1 of 3 drops."]), study.Warnings);
    }

    [Fact]
    public void AShardLeavesWarningsOfResultsToTheLastRun()
    {
        var shard = Run(OverLimit, "--checkpoint", PathOf("kept"), "--shard", "1/1");
        Assert.Equal(["Shard 1/1 is done, and computed 20 drops."], shard.MessageLines);
        Run(OverLimit, "--checkpoint", PathOf("kept")).Says("has 20 of 20", "over-limit");
    }

    [Fact]
    public void AnInvalidScenarioGetsItsErrorsAlone()
    {
        var outcome = Run(InWatts, "--sweep", "users.min_gain_db=-200,100");
        outcome.IsRefused("nobody is served");
        Assert.DoesNotContain("warning:", outcome.Messages, StringComparison.Ordinal);
    }

    private Outcome RunWithoutSteps(params string[] options) =>
        Command(["run", Write("study.yaml", Small + "drops: 3"), .. options], "", new Faults { StepLimits = NoSteps });
}
