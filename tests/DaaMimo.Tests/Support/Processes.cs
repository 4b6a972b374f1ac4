using System.Diagnostics;

namespace DaaMimo.Tests.Support;

/// <summary>The tool as a real process: the one that DAAMIMO_TOOL names, or else the one built beside the tests.</summary>
internal static class Processes
{
    public static string Tool { get; } = Environment.GetEnvironmentVariable("DAAMIMO_TOOL")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "DaaMimo.Cli.exe" : "DaaMimo.Cli");

    /// <summary>Whether the tool under test is an installed one. The slow cases run only then.</summary>
    public static bool IsInstalled => Environment.GetEnvironmentVariable("DAAMIMO_TOOL") is not null;

    public static void RequireTime() => Skip.IfNot(IsInstalled, "Slow, and left to .ci/run.");

    public static Process Start(
        string program, string folder, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        var process = Process.Start(start);
        process.StandardInput.Close();
        return process;
    }

    public static Process StartTool(string folder, params string[] arguments) => Start(Tool, folder, arguments);

    public static Outcome Finish(this Process process)
    {
        using (process)
        {
            var (output, messages) = (ReadAll(process.StandardOutput), ReadAll(process.StandardError));
            if (!process.WaitForExit(TimeSpan.FromMinutes(15)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("The process hung.");
            }

            return new(process.ExitCode, output.Result, messages.Result);
        }

        static Task<string> ReadAll(StreamReader reader) => Task.Factory.StartNew(
            reader.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Runs a script in which `daamimo` is the tool. Skips the test where there is no such shell.</summary>
    public static Outcome Bash(string folder, string script, params (string Name, string Value)[] variables)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs Linux.");
        const string Prelude = "set -eo pipefail; daamimo() { \"$TOOL\" \"$@\"; }\n";
        return Start("/bin/bash", folder, ["-c", Prelude + script], [("TOOL", Tool), .. variables]).Finish();
    }

    /// <summary>Skips the test if a probe fails, unless DAAMIMO_NO_SKIPS says that everything should be there.</summary>
    public static void Require(string probe, string what)
    {
        var found = Bash(".", probe).Exit == 0;
        Assert.True(found || Environment.GetEnvironmentVariable("DAAMIMO_NO_SKIPS") is null, $"Needs {what}.");
        Skip.IfNot(found, $"Needs {what}.");
    }

    /// <summary>Only the Slurm of .ci/with-slurm will do: a test must not queue jobs on a real cluster.</summary>
    public static void RequireSlurm() =>
        Require("grep -qx ClusterName=daamimo-test \"$SLURM_CONF\"", "Slurm, as .ci/with-slurm starts it");

    public static void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(2))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), "Gave up waiting.");
        }
    }
}
