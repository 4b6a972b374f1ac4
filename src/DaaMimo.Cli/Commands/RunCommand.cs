using System.CommandLine;
using System.Diagnostics;
using DaaMimo.Cli.Conditions;
using DaaMimo.Cli.Notices;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

internal sealed class RunCommand : StudyCommand
{
    private readonly Option<string> _level = Flags.LevelOfDetail();
    private readonly Option<string[]> _where = Flags.Conditions("--where", "Test only the rows that meet this, as in policy=max-min");
    private readonly Option<bool> _timings = new("--timings") { Description = "Show the time of each stage and policy" };
    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Compute every N-th drop, from the I-th, into the checkpoint, and write no CSV",
        HelpName = "I/N",
    };

    public RunCommand(Terminal terminal)
        : base("run", "Simulate a scenario and write CSV", terminal, "Exit with 4 unless every row meets this, as in 'p05_se>=2'") =>
        AddAll(_where, _level, _shard, _timings);

    protected override int Execute(ParseResult parsed)
    {
        var (clock, timings) = (Stopwatch.StartNew(), new Timings());
        var (level, shard) = (parsed.GetLevel(_level), GetShard(parsed));
        _ = parsed.GetThreads(Threads);
        var study = timings.Measure("scenario", () => Load(parsed, parsed.GetValue(Quiet), shard: shard));
        var solver = NewSolver(parsed, study, timings);
        var exitCode = shard is null ? WriteResult(parsed, study, solver, level) : ComputeShard(parsed, study, solver, level, shard);
        if (parsed.GetValue(_timings))
        {
            var stages = string.Concat(timings.Stages.Select(stage => Line(stage.Name, stage.Seconds)));
            Terminal.Say(stages + Line("elapsed", clock.Elapsed.TotalSeconds).TrimEnd());
        }

        return exitCode;

        static string Line(string stage, double seconds) => $"{stage,-18}{Numbers.Fixed(seconds, 4),10} s\n";
    }

    private static IEnumerable<int> Missing(Study study, Checkpoint? checkpoint, Shard? shard) => Enumerable.Range(0, study.DropCount)
        .Where(index => shard?.Has(index) != false && checkpoint?.Count(study.IdOf(index)) != study.Policies.Length);

    private int ComputeShard(ParseResult parsed, Study study, DropSolver solver, Level level, Shard shard)
    {
        using var checkpoint = OpenCheckpoint(parsed, study, level == Level.Links);
        var missing = Missing(study, checkpoint, shard);
        int computed;
        using (var progress = new Progress(Terminal, missing.Count(), parsed.GetValue(Quiet)))
        {
            computed = study.Run(solver, missing, new(study.Policies, level == Level.Links, checkpoint, () => progress.Advance(1))).Count();
        }

        Tell(parsed, $"Shard {shard.Index + 1}/{shard.Count} is done, and computed {computed} drops.");
        return ExitCode.Done;
    }

    private int WriteResult(ParseResult parsed, Study study, DropSolver solver, Level level)
    {
        var requirements = GetRequirements(parsed, Levels.HeadingsOf(level, study.Sweep));
        using var destination = OpenOutput(parsed, study, requirements);
        using var checkpoint = OpenCheckpoint(parsed, study, level == Level.Links);
        var toCompute = Missing(study, checkpoint, shard: null).Count();
        if (checkpoint is not null)
        {
            var begun = Missing(study, checkpoint, shard: null).Count(index => checkpoint.Count(study.IdOf(index)) > 0);
            var partly = begun > 0 ? $", and some of the policies in {begun} more" : "";
            Tell(parsed, $"The checkpoint has {study.DropCount - toCompute} of {study.DropCount} drops{partly}.");
        }

        StatusWatch statuses;
        using (var progress = new Progress(Terminal, toCompute, parsed.GetValue(Quiet)))
        {
            statuses = new(study, message => progress.Aside(() => Terminal.Say(message)), parsed.GetValue(Quiet));
            var wanted = new RunRequest(study.Policies, level == Level.Links, checkpoint, () => progress.Advance(1));
            var drops = study.Run(solver, Enumerable.Range(0, study.DropCount), wanted).Select(statuses.Note);
            if (level == Level.Summary)
            {
                WriteRows(Levels.SummaryColumns, Summary.Of(drops, study.Drops).Select(point => (point.AsEnumerable(), point[0].Point)));
            }
            else
            {
                WriteRows(Levels.ColumnsOf(level), drops.Select(drop => (Levels.RowsOf(level, drop), drop.Id.Point)));
            }

            void WriteRows<TRow>(Column<TRow>[] columns, IEnumerable<(IEnumerable<TRow> Rows, int Point)> batches)
            {
                var table = new Table<TRow>(destination, columns, study.Sweep)
                {
                    IsAligned = parsed.GetValue(Aligned),
                    Observer = requirements.AreAny ? requirements.Note : null,
                };
                foreach (var (rows, point) in batches)
                {
                    progress.Aside(() => table.Write(rows, point), destination);
                }

                progress.Aside(table.Commit, destination);
            }
        }

        WriteRecord(parsed, study, destination);
        return ExitCode.First(statuses.Conclude(Terminal), requirements.Conclude(Terminal));
    }

    private Requirements GetRequirements(ParseResult parsed, Heading[] headings)
    {
        var required = RowCondition.Parse(parsed.GetValue(Require), Require.Name, headings);
        var where = RowCondition.Parse(parsed.GetValue(_where), _where.Name, headings);
        if (where.Length > 0 && required.Length == 0)
        {
            throw new InputException(
                new Place(_where.Name),
                "this only limits the rows that --require tests, and all rows are written. To run less, use --set.");
        }

        return new(headings, required, where);
    }

    private Shard? GetShard(ParseResult parsed)
    {
        if (parsed.GetValue(_shard) is not { } text)
        {
            return null;
        }

        if (Array.ConvertAll(text.Split('/'), NumberOrZero) is not [>= 1 and var index, var count] || index > count)
        {
            throw Refusal($"found {Names.Quote(text)}. Write I/N with I from 1 to N, such as 2/8.");
        }

        if (parsed.GetValue(Kept) is null)
        {
            throw Refusal("a shard needs --checkpoint DIR, to keep its drops in.");
        }

        Option[] ofRows = [Output, Require, _where, Aligned];
        if (Array.Find(ofRows, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw Refusal($"a shard writes no CSV, so leave out {given.Name}. A last run without --shard writes the result.");
        }

        return new(index - 1, count);

        static int NumberOrZero(string part) => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0;

        InputException Refusal(string cause) => new(new Place(_shard.Name), cause);
    }
}
