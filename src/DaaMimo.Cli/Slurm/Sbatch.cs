using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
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
    private readonly string _program = FindOnPath("sbatch") ?? throw new IOException(
        "sbatch is not on the PATH. Submit from a machine with Slurm, or see the commands with --dry-run.");

    /// <summary>Escapes a path for a filename pattern, where % starts a symbol unless there is a backslash.</summary>
    public static string Literal(string path) => path.Contains('\\', StringComparison.Ordinal)
        ? path.Replace(@"\", @"\\", StringComparison.Ordinal)
        : path.Replace("%", "%%", StringComparison.Ordinal);

    /// <summary>Queues a job, and calls back at once. Under --wait, the exit code is the job's.</summary>
    public (QueuedJob Job, int ExitCode) Queue(string[] arguments, Action<QueuedJob> queued, string ifItFails = "")
    {
        var start = new ProcessStartInfo(_program, arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;

        // These would apply to both jobs.
        start.Environment.Remove(SbatchOptions.WaitVariable);
        start.Environment.Remove("SBATCH_ARRAY_INX");
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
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
            terminal.Write(errors.Result);
            if (!isWaiting)
            {
                var accepted = process.ExitCode == 0 ? job : null;
                queued(accepted ?? throw new IOException($"sbatch did not queue the job.{ifItFails}"));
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

/// <summary>The user's options for sbatch, without those that would break the chain of jobs.</summary>
internal sealed class SbatchOptions
{
    public const string Wait = "--wait", WaitVariable = "SBATCH_WAIT";

    private const string IsOurs = "submit sets it. Use --shards and --at-once.";
    private const string HidesTheJob = "sbatch would then print no job's number. To see the commands, use --dry-run.";

    // Short options with no value, which may be bundled as in -HW.
    private const string Switches = "hHOQsvVW";

    // sbatch takes any prefix of a long option that is no other option's too.
    private static readonly (string Name, string Shortest, char Letter, string Cause)[] Refused =
    [
        ("--array", "--ar", 'a', IsOurs),
        ("--wrap", "--wr", ' ', IsOurs),
        ("--quiet", "--qu", 'Q', HidesTheJob),
        ("--test-only", "--te", ' ', HidesTheJob),
        ("--help", "--he", 'h', HidesTheJob),
        ("--usage", "--usa", ' ', HidesTheJob),
        ("--version", "--vers", 'V', HidesTheJob),
    ];

    public SbatchOptions(string[] words)
    {
        Array.ForEach(words, RequireHarmless);
        Waits = IsSet(Environment.GetEnvironmentVariable(WaitVariable)) || words.Any(AsksToWait);
        ForBothJobs = [.. words.Where(word => word != Wait).Select(WithoutWaiting).Where(word => word != "-")];
    }

    /// <summary>Only the result is waited for: waiting for the shards would keep its job out of the queue.</summary>
    public bool Waits { get; }

    public string[] ForBothJobs { get; }

    /// <summary>The short options in a word. What follows the first that takes a value is that value.</summary>
    private static string Letters(string word)
    {
        var switches = word.Skip(1).TakeWhile(Switches.Contains).Count();
        return word is ['-', not '-', ..] ? word[1..Math.Min(word.Length, 2 + switches)] : "";
    }

    /// <summary>As sbatch reads a switch from its environment: empty, yes, or a number other than 0.</summary>
    private static bool IsSet(string? value) =>
        value is not null && Regex.IsMatch(value, @"^$|^yes$|^\s*[-+]?0*[1-9]", RegexOptions.IgnoreCase);

    private static bool AsksToWait(string word) => word == Wait || Letters(word).Contains('W');

    private static string WithoutWaiting(string word) => Letters(word) is { Length: > 0 } letters
        ? $"-{letters.Replace("W", "", StringComparison.Ordinal)}{word[(1 + letters.Length)..]}"
        : word;

    private static void RequireHarmless(string word)
    {
        var written = word.Split('=')[0];
        foreach (var (name, shortest, letter, cause) in Refused)
        {
            var isLong = written.Length >= shortest.Length && name.StartsWith(written, StringComparison.Ordinal);
            if (isLong || Letters(word).Contains(letter, StringComparison.Ordinal))
            {
                throw new InputException($"submit: {Names.Quote(word)} cannot be passed to sbatch, because {cause}");
            }
        }
    }
}
