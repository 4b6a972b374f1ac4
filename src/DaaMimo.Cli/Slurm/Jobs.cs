using System.Runtime.InteropServices;
using DaaMimo.Cli.Commands;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Slurm;

/// <summary>The arguments of sbatch for a study's two jobs: an array of shards, and one that writes the result.</summary>
internal sealed class Jobs(string scenario, string checkpoint, Level level, SbatchOptions options)
{
    /// <summary>MaxArraySize is 1001 by default, and an index must be below it.</summary>
    public const int UsualMaxTasks = 1000;

    // In a container or a job with a limit, .NET's heap may take this share of it.
    private const double HeapShare = 0.75;

    // The batch step's own share of the node, which is less than the node where nothing confines a job.
    private const string Threads = "\"${SLURM_CPUS_ON_NODE:-1}\"";

    public required int Shards { get; init; }

    public required string Output { get; init; }

    public string Logs => Path.Combine(checkpoint, "logs");

    // Under `dotnet DaaMimo.Cli.dll` the process is the .NET host, which needs telling what to run.
    private static string[] ThisProgram => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, $"{typeof(Jobs).Assembly.GetName().Name}.dll")]
        : [Environment.ProcessPath!];

    // Under --export=NONE a job has none of our environment. The runtime lies in ROOT/shared/NAME/VERSION.
    private static string FindingDotnet =>
        new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent?.Parent is { Name: "shared", Parent: { } root }
            ? $"export DOTNET_ROOT={Shell.Quote(root.FullName)}; "
            : "";

    private string[] RunWords => [.. ThisProgram, "run", scenario, "--checkpoint", checkpoint, "--level", Names.Of(level)];

    private string Run => $"{FindingDotnet}exec {Shell.Join(RunWords)} --threads {Threads}";

    /// <summary>What to ask of --mem.</summary>
    public static long MegabytesFor(Preflight sizes)
    {
        var bytes = (sizes.SharedBytes + MemoryEstimate.WithGarbage(sizes.DropBytes)) / HeapShare;
        return 100 * (long)Math.Ceiling(bytes / (100 << 20));
    }

    public string[] ForShards() =>
        Arguments("daamimo-shard", "shard-%A-%a.log", [$"--array=1-{Shards}"], $"{Run} --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\"");

    // With afterok, one failed shard would leave this job waiting for ever. It computes what is missing instead.
    public string[] ForResult(QueuedJob shards)
    {
        string?[] ours =
        [
            shards.Cluster is { } cluster ? $"--clusters={cluster}" : null,
            options.Waits ? SbatchOptions.Wait : null,
            $"--dependency=afterany:{shards.Number}",
        ];
        return Arguments("daamimo-result", "result-%j.log", ours.OfType<string>(), $"{Run} --output {Shell.Quote(Output)}");
    }

    // The user's options come after those that they may replace.
    private string[] Arguments(string name, string log, IEnumerable<string> ours, string command) =>
    [
        $"--job-name={name}", $"--output={Sbatch.Literal(Logs)}/{log}", $"--chdir={Logs}",
        .. options.ForBothJobs,
        "--parsable", .. ours, $"--wrap={command}",
    ];
}
