using System.ComponentModel;
using System.Diagnostics;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Slurm;

/// <summary>A queued job. Its cluster is known only where there are several.</summary>
internal sealed record QueuedJob(string Number, string? Cluster)
{
    public string Cancellation => Cluster is null ? $"scancel {Number}" : $"scancel --clusters={Cluster} {Number}";
}

/// <summary>Slurm's sbatch, called with no shell in between.</summary>
internal sealed class Sbatch(Terminal terminal)
{
    private readonly string _program = FindOnPath("sbatch")
        ?? throw new IOException("sbatch is not on the PATH. Submit from a machine with Slurm, or see the commands with --dry-run.");

    /// <summary>A path as it must stand in a filename pattern. There % starts a symbol, unless a backslash turns all symbols off.</summary>
    public static string Literal(string path) => path.Contains('\\', StringComparison.Ordinal)
        ? path.Replace(@"\", @"\\", StringComparison.Ordinal)
        : path.Replace("%", "%%", StringComparison.Ordinal);

    /// <summary>Queues a job, and tells <paramref name="queued"/> at once. Under --wait, the exit code is then the job's.</summary>
    public (QueuedJob Job, int ExitCode) Queue(string[] arguments, Action<QueuedJob> queued, string ifItFails = "")
    {
        var start = new ProcessStartInfo(_program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // These would apply to both jobs.
        start.Environment.Remove(SbatchOptions.WaitVariable);
        start.Environment.Remove("SBATCH_ARRAY_INX");
        try
        {
            using var process = Process.Start(start)!;
            var complaints = process.StandardError.ReadToEndAsync();
            var waits = arguments.Contains(SbatchOptions.Wait);
            var printed = JobsIn(process.StandardOutput);
            var job = waits ? printed.FirstOrDefault() : printed.LastOrDefault();
            var isWaiting = waits && job is not null;
            if (isWaiting)
            {
                queued(job!);
                _ = process.StandardOutput.ReadToEnd();
            }

            process.WaitForExit();
            terminal.Write(complaints.Result);
            if (!isWaiting)
            {
                queued(process.ExitCode == 0 && job is not null ? job : throw new IOException($"sbatch did not queue the job.{ifItFails}"));
            }

            return (job!, process.ExitCode);
        }
        catch (Win32Exception error)
        {
            throw new IOException($"cannot run sbatch: {error.Message}", error);
        }
    }

    private static string? FindOnPath(string program)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
    }

    // --parsable prints "number" or "number;cluster". A site's wrapper may print other lines too.
    private static IEnumerable<QueuedJob> JobsIn(TextReader output)
    {
        while (output.ReadLine() is { } line)
        {
            if (line.Trim().Split(';') is [{ Length: > 0 } number, .. var cluster] && number.All(char.IsAsciiDigit))
            {
                yield return new(number, cluster.FirstOrDefault());
            }
        }
    }
}
