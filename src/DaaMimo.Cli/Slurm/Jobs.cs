using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using DaaMimo.Cli.Commands;
using DaaMimo.Cli.Output;
using DaaMimo.Scenarios.Tables;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Slurm;

/// <summary>sbatch's arguments for a study's two jobs: an array of shards, and one that writes the result.</summary>
internal sealed class Jobs(string scenario, string checkpoint, Level level, SbatchOptions options)
{
    /// <summary>MaxArraySize is 1001 by default, and an index must be below it.</summary>
    public const int UsualMaxTasks = 1000;

    // In a container or a job with a limit, .NET's heap may take this share of it.
    private const double HeapShare = 0.75;

    // The batch step's own share of the node, which is less than the node where nothing confines a job.
    private const string Threads = "\"${SLURM_CPUS_ON_NODE:-1}\"";

    public string Logs => Path.Combine(checkpoint, "logs");

    private string Run
    {
        get
        {
            // Under `dotnet DaaMimo.Cli.dll` the process is the .NET host, which must be told what to run.
            var process = Environment.ProcessPath!;
            var dll = Path.Combine(AppContext.BaseDirectory, $"{typeof(Jobs).Assembly.GetName().Name}.dll");
            string[] program = Path.GetFileNameWithoutExtension(process) == "dotnet" ? [process, dll] : [process];
            string[] words = [.. program, "run", scenario, "--checkpoint", checkpoint];

            // Under --export=NONE a job has none of our environment. The runtime lies in ROOT/shared/NAME/VERSION.
            var shared = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent?.Parent;
            var root = shared is { Name: "shared" } ? shared.Parent?.FullName : null;
            var export = root is null ? "" : $"export DOTNET_ROOT={Shell.Quote(root)}; ";
            return $"{export}exec {Shell.Join(words)} --threads {Threads}";
        }
    }

    /// <summary>What the last job is to write, if the output is arrays.</summary>
    public string? Variables { get; init; }

    /// <summary>The value for --mem.</summary>
    public static long MegabytesFor(Preflight sizes, double fallbackBytes)
    {
        var bytes = (sizes.SharedBytes + MemoryEstimate.WithGarbage(sizes.DropBytes) + fallbackBytes) / HeapShare;
        return 100 * (long)Math.Ceiling(bytes / (100 << 20));
    }

    public string[] ForShards(int shards, int? atOnce) => Arguments(
        "shard",
        "%A-%a",
        [$"--array=1-{shards}{(atOnce is null ? "" : $"%{atOnce}")}"],
        $"{Run} --level {Names.Of(level)} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\"");

    // With afterok, one failed shard would leave this job waiting for ever. It computes what is missing instead.
    public string[] ForResult(QueuedJob shards, string output)
    {
        string?[] ours =
        [
            shards.Cluster is { } cluster ? $"--clusters={cluster}" : null,
            options.Waits ? SbatchOptions.Wait : null,
            $"--dependency=afterany:{shards.Number}",
        ];
        string[] choice = !ArrayOutput.IsFor(output) ? ["--level", Names.Of(level)]
            : Variables is null ? []
            : ["--variables", Variables];
        return Arguments("result", "%j", ours.OfType<string>(), $"{Run} {Shell.Join([.. choice, "--output", output])}");
    }

    // The user's options come after those that they may replace.
    private string[] Arguments(string name, string jobId, IEnumerable<string> ours, string command) =>
    [
        $"--job-name=daamimo-{name}", $"--output={Sbatch.Literal(Logs)}/{name}-{jobId}.log", $"--chdir={Logs}",
        .. options.ForBothJobs,
        "--parsable", .. ours, $"--wrap={command}",
    ];
}

/// <summary>
/// A copy of a study and its files for queued jobs to read, so that later edits cannot reach them. It is named by its
/// contents, so a later submission to the same checkpoint cannot either.
/// </summary>
internal sealed class Snapshot
{
    private readonly Dictionary<string, DataFile> _files = [];
    private readonly string _yaml, _folder;

    public Snapshot(Study study, string checkpoint)
    {
        _yaml = ScenarioWriter.Write(study.Sweep, study.Preflight.HasEffect, (key, file, step) =>
        {
            // Swept files keep their relative paths, because those are their labels in the CSV.
            var column = study.Sweep.Columns.FirstOrDefault(column => column.Key == key);
            var name = step is null ? Path.GetFileName(file.FullPath) : column!.RelativePath(file);
            _files[$"{key}/{name}"] = file;
            return $"{key}/{name}";
        });
        var contents = Encoding.UTF8.GetBytes(_yaml + string.Concat(_files.Values.Select(file => file.ContentHash)));
        _folder = Path.Combine(checkpoint, $"inputs-{XxHash3.HashToUInt64(contents):x16}");
    }

    public string ScenarioPath => Path.Combine(_folder, "scenario.yaml");

    public void Write(Terminal terminal)
    {
        Directory.CreateDirectory(_folder);
        foreach (var (name, file) in _files)
        {
            var path = Path.Combine(_folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var source = file.Reopen();
            using var copy = Destination.Open(path, terminal, []);
            copy.Write(() => source.CopyTo(copy.Stream));
            copy.Commit();
        }

        Destination.Save(ScenarioPath, _yaml, terminal);
    }
}
