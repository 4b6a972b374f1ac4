using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using DaaMimo.Cli.Output;
using DaaMimo.Files;
using DaaMimo.Scenarios;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

internal sealed class RunCommand : ScenarioCommand
{
    private readonly Option<string> _level = Flags.LevelOfDetail(), _output = Flags.Output(), _threads = Flags.Threads();
    private readonly Option<string> _checkpoint = Flags.Checkpoint();
    private readonly Option<string> _shard = new("--shard") { Description = "Compute every N-th drop, from the I-th, into the checkpoint, and write no CSV", HelpName = "I/N" };
    private readonly Option<bool> _timings = new("--timings") { Description = "Show the time of each stage and policy" };
    private readonly Option<bool> _quiet = Flags.Quiet();

    public RunCommand(Terminal terminal)
        : base("run", "Simulate a scenario and write CSV", terminal) => AddAll(_level, _output, _threads, _checkpoint, _shard, _timings, _quiet);

    protected override int Execute(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        var (level, threads, shard, quiet) = (parsed.GetLevel(_level), parsed.GetThreads(_threads), GetShard(parsed), parsed.GetValue(_quiet));
        var timings = new Timings();
        var study = timings.Measure("scenario", () => Load(parsed, _ => !quiet));
        var (output, folder) = (parsed.GetPath(_output), parsed.GetPath(_checkpoint));
        using var destination = shard is null ? OpenOutput(output, folder, InputPaths(parsed, study)) : null;
        using var checkpoint = folder is null ? null : new Checkpoint(folder, study, level == Level.Links);

        var all = Enumerable.Range(0, study.DropCount);
        var missing = all.Where(index => (shard is null || index % shard.Count == shard.Index) && checkpoint?.Count(study.IdOf(index)) != study.Policies.Length);
        var toCompute = missing.Count();
        if (checkpoint is not null && shard is null && !quiet)
        {
            var begun = missing.Count(index => checkpoint.Count(study.IdOf(index)) > 0);
            var partly = begun > 0 ? $", and some of the policies in {begun} more" : "";
            Terminal.Say($"The checkpoint has {study.DropCount - toCompute} of {study.DropCount} drops{partly}.");
        }

        if (checkpoint is { HasMisreadResults: true } && !quiet)
        {
            Terminal.Say("Release 1.0 ignored a column of these arrays, or gave users at a tie to the first cell. Its drops are not used, but computed again.");
        }

        var solver = new DropSolver(study, new(study.ThreadsThatFit(threads))) { Timings = timings, StepLimits = Terminal.Faults.StepLimits };
        StatusWatch statuses;
        using (var progress = new Progress(Terminal, toCompute, quiet))
        {
            statuses = new(study, message => progress.Aside(() => Terminal.Say(message)), quiet);
            var results = study.Run(solver, shard is null ? all : missing, level == Level.Links, checkpoint, () => progress.Advance(1));
            if (destination is null)
            {
                _ = results.Count();
            }
            else
            {
                WriteRows(results.Select(statuses.Note), level, study, destination, progress);
                destination.Commit();
            }
        }

        if (shard is not null && !quiet)
        {
            Terminal.Say($"Shard {shard.Index + 1}/{shard.Count} is done, and computed {toCompute} drops.");
        }

        if (parsed.GetValue(_timings))
        {
            Terminal.Say(string.Concat(timings.Stages.Select(stage => Line(stage.Name, stage.Seconds))) + Line("elapsed", clock.Elapsed.TotalSeconds).TrimEnd());
        }

        return statuses.Conclude(Terminal);

        static string Line(string stage, double seconds) => $"{stage,-18}{Numbers.Fixed(seconds, 4),10} s\n";
    }

    private static void WriteRows(IEnumerable<DropResult> results, Level level, Study study, Destination destination, Progress progress)
    {
        if (level == Level.Summary)
        {
            var summaries = new Table<Summary>(destination, Levels.SummaryColumns, study.Sweep);
            foreach (var point in Summary.Of(results, study.Drops))
            {
                progress.Aside(() => summaries.Write(point, point[0].Point), destination);
            }

            return;
        }

        var table = new Table<ResultRow>(destination, Levels.ColumnsOf(level), study.Sweep);
        foreach (var drop in results)
        {
            progress.Aside(() => table.Write(Levels.RowsOf(level, drop), drop.Id.Point), destination);
        }
    }

    private Shard? GetShard(ParseResult parsed)
    {
        if (parsed.GetValue(_shard) is not { } text)
        {
            return null;
        }

        var numbers = Array.ConvertAll(text.Split('/'), part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0);
        return numbers is not [>= 1 and var index, var count] || index > count ? throw Refusal($"found {Names.Quote(text)}. Write I/N with I from 1 to N, such as 2/8.")
            : parsed.GetValue(_checkpoint) is null ? throw Refusal("a shard needs --checkpoint DIR, to keep its drops in.")
            : parsed.GetValue(_output) is not null ? throw Refusal("a shard writes no CSV, so leave out --output. A last run without --shard writes the result.")
            : new(index - 1, count);

        InputException Refusal(string cause) => new(new Place(_shard.Name), cause);
    }

    private sealed record Shard(int Index, int Count);
}
