using System.IO.Pipes;
using System.Text.RegularExpressions;
using DaaMimo.Cli.Output;

namespace DaaMimo.Tests.Cli;

/// <summary>What differs between Linux, Windows and macOS, and what the packages bundle.</summary>
public class SystemTests : Sandbox
{
    [Fact]
    public void AResultThatCannotTakeItsNameIsKeptUnderAnother()
    {
        Write("rows-2.csv", "an earlier spare");
        using var destination = Destination.Open(PathOf("rows.csv"), new(Stream.Null, Stream.Null, TextWriter.Null), []);
        destination.WriteText("hours of work");
        Write("rows.csv/in-the-way.txt", "");
        Assert.EndsWith($"{Path.DirectorySeparatorChar}rows-3.csv.", Assert.Throws<IOException>(destination.Commit).Message);
        Assert.Equal(["an earlier spare", "hours of work"], Directory.GetFiles(Folder, "rows*").Order().Select(File.ReadAllText));
    }

    [Fact]
    public void AWriteFailsOnceThePipesReaderHasLeft()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var output = new StandardStreams.DirectStream(pipe.SafePipeHandle.DangerousGetHandle());
        output.Write("read"u8);
        pipe.DisposeLocalCopyOfClientHandle();

        // A process that another test starts holds the reading end until it has loaded its program.
        IOException error = null;
        Processes.WaitUntil(() => (error = Record.Exception(() => output.Write("lost"u8)) as IOException) is not null);
        Assert.Equal(StandardStreams.BrokenPipe, error.HResult);
    }

    [Fact]
    public void TheNullDeviceTakesTheRowsAndGetsNoRecord()
    {
        var device = OperatingSystem.IsWindows() ? "NUL" : "/dev/null";
        Assert.Equal(new(0, "", ""), Run(Small, "-o", device));
        Assert.True(Paths.IsDevice(Paths.Real(device)));
        Assert.False(Paths.IsDevice(Paths.Real(PathOf("rows.csv"))) || Paths.IsDevice("/dev/shm/rows.csv"));
    }

    [Fact]
    public void TheNoticesListEveryPackageThatIsShipped()
    {
        var notices = File.ReadAllText(Repository.PathOf("THIRD-PARTY-NOTICES.md"));
        var projects = Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories).Select(File.ReadAllText).ToList();
        var shipped = projects.SelectMany(project => Regex.Matches(project, "<PackageReference Include=\"([^\"]+)\" />")).ToList();
        Assert.NotEmpty(shipped);
        Assert.All(shipped, package => Assert.Contains($"| {package.Groups[1].Value} |", notices));
        Assert.All(projects, project => Assert.Contains("THIRD-PARTY-NOTICES.md\" Pack=\"true\"", project));
    }
}
