namespace DaaMimo.Cli.Slurm;

/// <summary>The user's options for sbatch, without those that would break the chain of jobs.</summary>
internal sealed class SbatchOptions
{
    public const string Wait = "--wait", WaitVariable = "SBATCH_WAIT";

    private const string IsOurs = "submit sets it. Use --shards.";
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
        Waits = Environment.GetEnvironmentVariable(WaitVariable) is not null || words.Any(AsksToWait);
        ForBothJobs = [.. words.Where(word => word != Wait).Select(WithoutWaiting).Where(word => word != "-")];
    }

    /// <summary>Whether to wait for the result. Waiting for the shards would keep the last job out of the queue.</summary>
    public bool Waits { get; }

    public string[] ForBothJobs { get; }

    /// <summary>The short options in a word. What follows the first that takes a value is that value.</summary>
    private static string Letters(string word) =>
        word is ['-', not '-', ..] ? word[1..Math.Min(word.Length, 2 + word.Skip(1).TakeWhile(Switches.Contains).Count())] : "";

    private static bool AsksToWait(string word) => word == Wait || Letters(word).Contains('W', StringComparison.Ordinal);

    private static string WithoutWaiting(string word) => Letters(word) is { Length: > 0 } letters
        ? $"-{letters.Replace("W", "", StringComparison.Ordinal)}{word[(1 + letters.Length)..]}"
        : word;

    private static void RequireHarmless(string word)
    {
        var written = word.Split('=')[0];
        foreach (var (name, shortest, letter, cause) in Refused)
        {
            var isLong = written.StartsWith(shortest, StringComparison.Ordinal) && name.StartsWith(written, StringComparison.Ordinal);
            if (isLong || Letters(word).Contains(letter, StringComparison.Ordinal))
            {
                throw new InputException(new Place("submit"), $"{Names.Quote(word)} cannot be passed to sbatch, because {cause}");
            }
        }
    }
}
