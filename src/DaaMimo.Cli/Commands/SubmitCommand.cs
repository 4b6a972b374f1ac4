using System.CommandLine;
using System.CommandLine.Parsing;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Slurm;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

internal sealed class SubmitCommand : ScenarioCommand
{
    private readonly Option<string> _shards = Flags.Number("--shards", "How many tasks the job array has").Required();
    private readonly Option<string> _atOnce = Flags.Number("--at-once", "The most shards that run at the same time");
    private readonly Option<string> _checkpoint = Flags.Checkpoint().Required();
    private readonly Option<string> _output = Flags.Output("The file that the last job writes").Required();
    private readonly Option<string> _level = Flags.LevelOfDetail();
    private readonly Option<string> _variables = Flags.Variables();
    private readonly Option<bool> _dryRun = Flags.Switch("--dry-run", "Only print the sbatch commands");
    private readonly Argument<string[]> _sbatchOptions =
        new("SBATCH OPTIONS") { Description = "After --, options for both jobs, as in --time=2:00:00 -c 8" };

    public SubmitCommand(Terminal terminal)
        : base("submit", "Run a scenario on Slurm: a job array of shards, then a job that writes the result", terminal)
    {
        AddAll(_shards, _atOnce, _checkpoint, _output, _level, _variables, _dryRun);
        Add(_sbatchOptions);
    }

    protected override int Execute(ParseResult parsed)
    {
        var asked = parsed.GetCount(_shards, 1, Limits.PointsTimesDrops)!.Value;
        var atOnce = parsed.GetCount(_atOnce, 1, Limits.PointsTimesDrops);
        var isArrays = parsed.WritesArrays(_output, _variables, [_level]);
        var level = isArrays ? Level.Links : parsed.GetLevel(_level);
        var options = GetSbatchOptions(parsed);
        var folder = Path.GetFullPath(parsed.GetPath(_checkpoint)!);
        var output = Path.GetFullPath(parsed.GetPath(_output)!);
        var study = Load(parsed, new() { RunsElsewhere = true });
        if (parsed.GetValue(_output) == "-")
        {
            throw _output.Error("a queued job cannot write to this terminal. Give a file.");
        }

        Destination.RequireNoInput(output, InputPaths(parsed, study));
        var variables = isArrays ? GetVariables(parsed, _variables, study, isKept: true) : null;
        if (!isArrays)
        {
            _ = Destination.CheckCsvName(output, InputPaths(parsed, study));
        }

        var checkpoint = new CheckpointFolder(folder, study, Quantities.NeedLinks(Quantities.At(level, study.Sweep)));
        var snapshot = new Snapshot(study, folder);
        var shards = Math.Min(asked, study.DropCount);
        var jobs = new Jobs(snapshot.ScenarioPath, folder, level, options) { Variables = parsed.GetValue(_variables) };
        Advise(study, asked, shards);
        if (parsed.GetValue(_dryRun))
        {
            string[][] calls = [jobs.ForShards(shards, atOnce), jobs.ForResult(new("SHARD_JOB", null), output)];
            Terminal.Print(string.Concat(calls.Select(arguments => $"sbatch {Shell.Join(arguments)}\n")));
            return ExitCode.Done;
        }

        var sbatch = new Sbatch(Terminal);
        using var trial = OpenOutput(output, folder, InputPaths(parsed, study), isCsv: !isArrays);
        using var room = isArrays ? new ArrayOutput(trial, output, variables!.Select(own => own.Form), Terminal) : null;
        checkpoint.Create();
        snapshot.Write(Terminal);
        Directory.CreateDirectory(jobs.Logs);

        var first = sbatch.Queue(jobs.ForShards(shards, atOnce), job => Terminal.Print($"{job.Number}\n")).Job;
        var ifItFails = $" The shards are queued as job {first.Number}; '{first.Cancellation}' cancels them.";
        return sbatch.Queue(jobs.ForResult(first, output), Announce, ifItFails).ExitCode;

        void Announce(QueuedJob last)
        {
            Terminal.Print($"{last.Number}\n");
            Terminal.Say($"Job {first.Number} has the {shards} shards, and job {last.Number} then writes {output}. "
                + $"Logs go to {jobs.Logs}.");
        }
    }

    private void Advise(Study study, int asked, int shards)
    {
        if (shards < asked)
        {
            Terminal.Say($"The study has only {shards} drops, so there are {shards} shards, not {asked}.");
        }

        if (shards > Jobs.UsualMaxTasks)
        {
            Terminal.Say($"By default Slurm's MaxArraySize allows {Jobs.UsualMaxTasks} shards. "
                + "If sbatch refuses the array, lower --shards.");
        }

        var usual = Jobs.MegabytesFor(study.Preflight, fallbackBytes: 0);
        var most = Jobs.MegabytesFor(study.Preflight, study.Preflight.FallbackBytes);
        Terminal.Say($"Each job needs --mem={most}M or more, after --. "
            + (most > 2 * usual ? $"Without Newton's rare fallback to cone programs, --mem={usual}M will do. " : "")
            + "With less than that for each CPU, it may leave some idle.");
    }

    private SbatchOptions GetSbatchOptions(ParseResult parsed)
    {
        var options = parsed.GetValue(_sbatchOptions) ?? [];
        var afterDashes = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        if (options.Length > afterDashes)
        {
            var hint = Names.Suggestion(options[0], Options.Select(option => option.Name));
            throw this.Error($"{Names.Quote(options[0])} is not expected here.{hint} Options for sbatch go after --.");
        }

        return new(options);
    }
}
