using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Slurm;
using DaaMimo.Files;
using DaaMimo.Scenarios;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

internal sealed class SubmitCommand : ScenarioCommand
{
    private readonly Option<string> _shards = Flags.Number("--shards", "How many tasks the job array has").Required();
    private readonly Option<string> _checkpoint = Flags.Checkpoint().Required(), _output = Flags.Output("The CSV that the last job writes").Required(), _level = Flags.LevelOfDetail();
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the sbatch commands, and write and queue nothing" };
    private readonly Argument<string[]> _sbatchOptions = new("SBATCH OPTIONS") { Description = "After --, options for both jobs, such as --time=2:00:00 --cpus-per-task=8" };

    public SubmitCommand(Terminal terminal)
        : base("submit", "Run a scenario on Slurm: a job array of shards, then a job that writes the result", terminal)
    {
        AddAll(_shards, _checkpoint, _output, _level, _dryRun);
        Add(_sbatchOptions);
    }

    // Under `dotnet DaaMimo.Cli.dll` the process is the .NET host, which needs telling what to run.
    private static string[] ThisProgram => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SubmitCommand).Assembly.Location]
        : [Environment.ProcessPath!];

    protected override int Execute(ParseResult parsed)
    {
        var (shards, level, extra) = (parsed.GetCount(_shards, 1, Limits.PointsTimesDrops)!.Value, parsed.GetLevel(_level), GetSbatchOptions(parsed));
        var (folder, output) = (Path.GetFullPath(parsed.GetPath(_checkpoint)!), Path.GetFullPath(parsed.GetPath(_output)!));
        var study = Load(parsed);
        if (parsed.GetValue(_output) == "-")
        {
            throw new InputException(new Place(_output.Name), "a queued job cannot write to this terminal. Give a file.");
        }

        Destination.RequireNoInput(output, InputPaths(parsed, study));
        var checkpoint = new CheckpointFolder(folder, study.Sweep, level == Level.Links);
        var snapshot = new Snapshot(study, folder);
        var logs = Path.Combine(folder, "logs");

        // The batch step's own share of the node, which is less than the node where nothing confines a job.
        var run = $"exec {Shell.Join([.. ThisProgram, "run", snapshot.ScenarioPath, "--checkpoint", folder, "--level", Names.Of(level)])} --threads \"${{SLURM_CPUS_ON_NODE:-1}}\"";
        string[] ShardJob() => ["--job-name=daamimo-shard", $"--output={Sbatch.Literal(logs)}/shard-%A-%a.log", .. Common($"--array=1-{shards}", $"{run} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\"")];

        // With afterok, one failed shard would leave this job waiting for ever. It computes what is missing instead.
        string[] LastJob(string shardJob) => ["--job-name=daamimo-result", $"--output={Sbatch.Literal(logs)}/result-%j.log", .. Common($"--dependency=afterany:{shardJob}", $"{run} --output {Shell.Quote(output)}")];
        string[] Common(string ordering, string command) => [$"--chdir={logs}", .. extra, "--parsable", ordering, $"--wrap={command}"];

        if (parsed.GetValue(_dryRun))
        {
            Terminal.Print($"sbatch {Shell.Join(ShardJob())}\nsbatch {Shell.Join(LastJob("SHARD_JOB"))}\n");
            return ExitCode.Done;
        }

        var sbatch = new Sbatch(Terminal);
        OpenOutput(output, folder, InputPaths(parsed, study)).Dispose();
        checkpoint.Create();
        snapshot.Write(Terminal);
        Directory.CreateDirectory(logs);

        var first = sbatch.Queue(ShardJob());
        Terminal.Print($"{first}\n");
        var last = sbatch.Queue(LastJob(first), $" The shards are queued as job {first}; 'scancel {first}' takes them back.");
        Terminal.Print($"{last}\n");
        Terminal.Say($"Job {first} has the {shards} shards, and job {last} then writes {output}. Logs go to {logs}.");
        return ExitCode.Done;
    }

    private string[] GetSbatchOptions(ParseResult parsed)
    {
        var options = parsed.GetValue(_sbatchOptions) ?? [];
        var afterDashes = parsed.Tokens.SkipWhile(token => token.Type != System.CommandLine.Parsing.TokenType.DoubleDash).Count() - 1;
        if (options.Length > Math.Max(0, afterDashes))
        {
            throw new InputException(new Place(Name), $"{Names.Quote(options[0])} is not expected here.{Names.Suggestion(options[0], Options.Select(option => option.Name))} Options for sbatch go after --.");
        }

        return Array.Find(options, option => option.Split('=')[0] is "--array" or "--wrap" or ['-', 'a', ..]) is { } ours
            ? throw new InputException(new Place(Name), $"{Names.Quote(ours)} cannot be passed to sbatch, because submit sets it. Use --shards.")
            : options;
    }
}
