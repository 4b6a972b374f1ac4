using DaaMimo.Cli.Output;

namespace DaaMimo.Tests.Cli;

/// <summary>Files, pipes, signals and the screen.</summary>
[Trait("Runs", "Process")]
public class OutputTests : Sandbox
{
    // It would take hours, so a test that ends has stopped it.
    private const string Endless = Small + "drops: 10000000";

    private const string LittleDisk = "trap '' XFSZ; ulimit -f 100; DOTNET_EnableWriteXorExecute=0 ";

    [Fact]
    public void AFileGetsTheBytesOfStandardOutputAndNothingElseIsLeft()
    {
        Write("out.csv", "older");
        Assert.Equal("", Run(Small, "-o", PathOf("out.csv")).Ok().Output);
        Assert.Equal(Run(Small).Output.Select(letter => (byte)letter), File.ReadAllBytes(PathOf("out.csv")));
        var names = Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName);
        Assert.Equal(["out.csv", "out.csv.scenario", "study.yaml"], names.Order());
    }

    [Fact]
    public void AnOutputThatCannotBeWrittenIsFoundBeforeAnyWork()
    {
        Assert.Equal(1, Run(Endless, "-o", PathOf("missing/out.csv")).Exit);
        Assert.Equal(1, Run(Endless, "-o", Folder).Exit);
    }

    [SkippableFact]
    public void AnInputIsNeverOverwritten()
    {
        Write("users.csv", "x_m,y_m\n1,2");
        Write("study.yaml", "users: {file: users.csv}");
        Processes.Bash(Folder, "ln -s users.csv link.csv; ln users.csv Users.csv").Ok();
        var before = Listing(Folder);
        string[] overFiles = ["study.yaml -o study.yaml", "study.yaml -o link.csv", "study.yaml -o Users.csv"];
        foreach (var arguments in overFiles.Append("- -o study.yaml <study.yaml"))
        {
            Processes.Bash(Folder, $"daamimo run {arguments}").IsRefused("this is an input");
        }

        Assert.Equal(before, Listing(Folder));
    }

    [SkippableFact]
    public void TheParentOfALinkedFolderIsThatOfItsTarget()
    {
        Write("real/studies/study.yaml", "{users: {file: ../users.csv}, network: {cells: 1}}");
        Write("real/users.csv", "x_m,y_m\n1,2");
        Write("users.csv", "not this one");
        Processes.Bash(Folder, "ln -s real/studies link; daamimo run link/study.yaml -o link/../out.csv").Ok();
        Assert.NotEmpty(File.ReadAllText(PathOf("real/out.csv")));
    }

    [Fact]
    public void AnOutputMayLieInTheCheckpointButNotReplaceIt()
    {
        Run(Small, "--checkpoint", PathOf("kept"), "-o", PathOf("kept/out.csv")).Ok();
        Run(Small, "--checkpoint", PathOf("kept"), "-o", PathOf("kept/checkpoint.txt")).IsRefused("this is an input");
    }

    [Fact]
    public void ARunThatFailsHalfwayLeavesTheOlderFile()
    {
        // Some later drop has a shadowing that takes a pilot SNR past its limit.
        Write("out.csv", "older");
        var yaml = Small + "drops: 1000\nchannel: {shadowing_db: 30}";
        Run(yaml, "--level", "drops", "-o", PathOf("out.csv")).IsRefused("(At drop ");
        Assert.Equal("older", File.ReadAllText(PathOf("out.csv")));
    }

    [SkippableFact]
    public void APipeIsWrittenToAndNotReplaced()
    {
        var expected = Run(Small).Output;
        const string Script = "mkfifo pipe; cat pipe & daamimo run study.yaml -o pipe; wait; test -p pipe";
        Assert.Equal(expected, Processes.Bash(Folder, Script).Ok().Output);
    }

    [SkippableTheory]
    [InlineData("daamimo run study.yaml --level users >/dev/full", "No space left")]
    [InlineData(LittleDisk + "daamimo run study.yaml --level users -o out.csv", "cannot write out.csv")]
    [InlineData(LittleDisk + "daamimo run study.yaml --checkpoint kept -o out.csv", "cannot write the checkpoint")]
    public void AFullDiskIsExit1WithAMessage(string script, string fragment)
    {
        Write("study.yaml", Endless);
        Write("out.csv", "older");
        Processes.Bash(Folder, script).Fails(1, fragment);
        Assert.Equal("older", File.ReadAllText(PathOf("out.csv")));
    }

    [SkippableTheory]
    [InlineData("--level users | head -1", "drop,policy")]
    [InlineData("| true", "")]
    [InlineData("-o >(sleep 1)", "")]
    public void AReaderThatLeavesEndsTheRunQuietly(string rest, string start)
    {
        Write("study.yaml", Endless);
        var outcome = Processes.Bash(Folder, $"daamimo run study.yaml {rest}").Ok();
        Assert.StartsWith(start, outcome.Output, StringComparison.Ordinal);
        Assert.Equal("", outcome.Messages);
    }

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public void ASignalKeepsTheCheckpointAndTheOlderFile(string signal, int exit)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs Linux.");
        Write("study.yaml", Endless);
        Write("out.csv", "older");

        // A test runner in the background passes on an ignored SIGINT, which env undoes.
        string[] run = ["run", "study.yaml", "--level", "users", "--checkpoint", "kept", "-o", "out.csv"];
        var process = Processes.Start("env", Folder, ["--default-signal=INT", Processes.Tool, .. run, "--threads=1"]);
        Processes.WaitUntil(() => Segments().Any(file => file.Length > 10_000));
        Processes.Bash(Folder, $"kill -{signal} {process.Id}").Ok();
        process.Finish().Fails(exit, "The checkpoint kept keeps the ");
        Assert.Equal("older", File.ReadAllText(PathOf("out.csv")));
        Assert.Equal(3, Directory.GetFileSystemEntries(Folder).Length);
        Run(Endless, "--set", "drops=5", "--checkpoint", PathOf("kept")).Says("has 5 of 5");
    }

    [SkippableFact]
    public void CtrlCEndsAShellsLoop()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs Linux.");
        Write("study.yaml", Endless);
        const string Command = "\"$0\" run study.yaml --checkpoint kept --threads 1 -o out.csv";
        const string Loop = $"for i in 1 2; do {Command}; echo went on; exit; done";
        string[] arguments = ["--default-signal=INT", "setsid", "bash", "-c", Loop, Processes.Tool];
        var shell = Processes.Start("env", Folder, arguments);
        Processes.WaitUntil(() => Segments().Length > 0);
        Processes.Bash(Folder, $"kill -INT -- -{shell.Id}").Ok();
        var outcome = shell.Finish();
        Assert.Equal((130, ""), (outcome.Exit, outcome.Output));
    }

    [SkippableTheory]
    [InlineData("daamimo run - <&-", 2)]
    [InlineData("daamimo plot -o out.svg <&-", 2)]
    [InlineData("daamimo run study.yaml >&-", 1)]
    public void AClosedStreamIsAnError(string script, int exit)
    {
        Write("study.yaml", Small);
        Processes.Bash(Folder, script).Fails(exit, "is closed");
    }

    [Fact]
    public void TheDataLeavesItsSpoolAsItEntersTheFile()
    {
        var data = new byte[3_000_001];
        new Random(1).NextBytes(data);
        using var destination = Destination.Open(PathOf("out.csv"), new(Stream.Null, Stream.Null, TextWriter.Null), []);
        destination.Stream.Write(data);
        destination.Commit();
        Assert.Equal(0, destination.Stream.Length);
        Assert.True(data.AsSpan().SequenceEqual(File.ReadAllBytes(PathOf("out.csv"))));
    }

    [Theory]
    [InlineData(0, 5, "  0%  0/200 drops  0:05 so far")]
    [InlineData(50, 20, " 25%  50/200 drops  1:00 left")]
    [InlineData(1, 60, "  0%  1/200 drops  3:19:00 left")]
    public void ProgressTellsTheTimeLeft(double done, int seconds, string text) =>
        Assert.Equal(text, Progress.Describe(done, 200, TimeSpan.FromSeconds(seconds)));

    [SkippableTheory]
    [InlineData("")]
    [InlineData("| cut -d, -f1,2,8")]
    public void TheBarNeverGarblesRowsOnTheSameScreen(string reader)
    {
        Processes.Require("command -v script", "script, to make a terminal");
        Write("study.yaml", "{users: {placement: random}, power: {policies: [max-min]}, drops: 100000}");
        string[] arguments = ["-qfc", $"\"$TOOL\" run study.yaml --level drops --threads 1 {reader}", "screen.txt"];
        using var process = Processes.Start("script", Folder, arguments, ("TOOL", Processes.Tool), ("TERM", "xterm"));
        _ = process.StandardOutput.ReadToEndAsync();
        string Screen() => File.Exists(PathOf("screen.txt")) ? File.ReadAllText(PathOf("screen.txt")) : "";
        Processes.WaitUntil(() => Screen().Split("left", 2) is [_, var after] && after.Split('\n').Length > 31);
        process.Kill(entireProcessTree: true);

        const string RowOrBar = @"^(\d+,max-min,[-\d.,e]*optimal[-\d.,e]*|\[[#-]+\] [^,]* left)$";
        Assert.All(Screen().Split('\n')[2..^1], line => Assert.Matches(RowOrBar, Visible(line)));
    }

    // What stays on a line, once each carriage return has let later text overwrite it.
    private static string Visible(string line) =>
        line.Split('\r').Aggregate("", (shown, text) => text + shown[Math.Min(shown.Length, text.Length)..]).TrimEnd();

    private FileInfo[] Segments() =>
        new DirectoryInfo(PathOf("kept")) is { Exists: true } folder ? folder.GetFiles("*.bin") : [];
}
