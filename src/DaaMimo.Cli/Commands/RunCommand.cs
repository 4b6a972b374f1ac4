using System.CommandLine;
using System.Diagnostics;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class RunCommand : StudyCommand
{
    private readonly Option<string> _level = Flags.LevelOfDetail();
    private readonly Option<string> _variables = Flags.Variables();
    private readonly Option<bool> _timings = Flags.Switch("--timings", "Show the time of each stage and policy");

    private readonly Option<string[]> _where =
        Flags.Conditions("--where", "Write only the rows that meet this, or with --require test only those");

    private readonly Option<string> _shard =
        Flags.Text("--shard", "I/N", "Compute every N-th drop, from the I-th, into the checkpoint, and write no CSV");

    public RunCommand(Terminal terminal)
        : base("run", "Simulate a scenario and write CSV, or arrays", terminal,
            required: "Exit with 4 unless every row meets this, as in \"p05_se>=2\"") =>
        AddAll(_where, _level, _variables, _shard, _timings);

    /// <summary>The rows to write at a time, with their point.</summary>
    private delegate IEnumerable<(IEnumerable<TRow> Rows, int Point)> Batches<TRow>(IEnumerable<DropResult> drops);

    private Option[] OfRows => [Require, _where, Rows.Aligned, Rows.Columns];

    protected override int Execute(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        var level = parsed.GetLevel(_level);
        var shard = GetShard(parsed);
        var isArrays = parsed.WritesArrays(Rows.Output, _variables, [_level, .. OfRows]);
        _ = Rows.GetThreads(parsed);
        var study = Timings.Measure("scenario", () => Load(parsed, new() { Shard = shard }));
        var exitCode = shard is not null ? ComputeShard(parsed, study, level, shard)
            : isArrays ? WriteArrays(parsed, study)
            : WriteResult(parsed, study, level);
        if (parsed.GetValue(_timings))
        {
            var stages = Timings.Seconds.Append(new("elapsed", clock.Elapsed.TotalSeconds));
            var lines = stages.Select(stage => $"{stage.Key,-18}{Numbers.Fixed(stage.Value, 4),10} s");
            var routes = string.Join(", ", Timings.Routes.Select(route => Names.Of(route)).DefaultIfEmpty("plain"));
            Terminal.Say(string.Join('\n', lines.Append($"{"routes",-18}{routes}")));
        }

        return exitCode;
    }

    private int ComputeShard(ParseResult parsed, Study study, Level level, Shard shard)
    {
        using var run = StartRun(parsed, study, Quantities.At(level, study.Sweep));
        var missing = run.Missing(shard);
        int computed;
        using (ShowProgress(run, missing.Count()))
        {
            computed = run.Compute(missing, study.Policies).Count();
        }

        Terminal.Inform($"Shard {shard.Index + 1}/{shard.Count} is done, and computed {computed} drops.");
        return ExitCode.Done;
    }

    private int WriteArrays(ParseResult parsed, Study study)
    {
        var (path, checkpoint) = (parsed.GetPath(Rows.Output)!, parsed.GetPath(CheckpointPath));
        var variables = GetVariables(parsed, _variables, study, isKept: checkpoint is not null);
        var policies = Array.FindAll(study.Policies, policy => variables.Any(own => own.Policy == policy));
        using var destination = OpenOutput(path, checkpoint, InputPaths(parsed, study), isCsv: false);
        using var file = new ArrayOutput(destination, path, variables.Select(own => own.Form), Terminal);
        using var run = StartRun(parsed, study, Variables.QuantitiesOf(variables), variables);
        _ = ReportMissing(study, run);
        using (ShowProgress(run, study.DropCount))
        {
            foreach (var drop in run.Results(0, study.DropCount, policies))
            {
                file.Append(drop.Slices);
            }

            file.Commit();
        }

        Conclude(parsed, study, run, destination.IsFile);
        return ExitCode.Done;
    }

    private int WriteResult(ParseResult parsed, Study study, Level level)
    {
        var requirements = GetRequirements(parsed, Levels.HeadingsOf(level, study.Sweep));
        if (level == Level.Summary)
        {
            Write(Levels.ColumnsOfSummary(study.Sweep), drops =>
                Summary.Of(drops, study.Drops).Select(point => (point.AsEnumerable(), point[0].Point)));
        }
        else
        {
            var quantities = Quantities.At(level, study.Sweep);
            Write(Levels.ColumnsOf(level, study.Sweep), drops =>
                drops.Select(drop => (Levels.RowsOf(quantities, drop), drop.Id.Point)));
        }

        return requirements.Conclude(Terminal);

        void Write<TRow>(Column<TRow>[] columns, Batches<TRow> batchesOf) =>
            WriteTable(parsed, study, level, columns, requirements, (run, table) =>
            {
                using var progress = ShowProgress(run, ReportMissing(study, run));
                foreach (var (rows, point) in batchesOf(run.Results(0, study.DropCount, study.Policies)))
                {
                    table.Write(rows, point);
                }

                table.Commit();
            });
    }

    private Progress ShowProgress(StudyRun run, int drops)
    {
        var progress = new Progress(Terminal, drops);
        run.Advance = progress.Advance;
        return progress;
    }

    private int ReportMissing(Study study, StudyRun run)
    {
        var missing = run.Missing().Count();
        if (run.Checkpoint is { } checkpoint)
        {
            var begun = run.Missing().Count(index => checkpoint.Count(study.IdOf(index)) > 0);
            var partly = begun > 0 ? $", and some of the policies in {begun} more" : "";
            Terminal.Inform($"The checkpoint has {study.DropCount - missing} of {study.DropCount} drops{partly}.");
        }

        return missing;
    }

    private Requirements GetRequirements(ParseResult parsed, Heading[] headings)
    {
        var required = RowCondition.Parse(parsed.GetValue(Require), Require.Name, headings);
        var where = RowCondition.Parse(parsed.GetValue(_where), _where.Name, headings);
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
            throw _shard.Error($"found {Names.Quote(text)}. Write I/N with I from 1 to N, such as 2/8.");
        }

        if (parsed.GetValue(CheckpointPath) is null)
        {
            throw _shard.Error("a shard needs --checkpoint DIR, to keep its drops in.");
        }

        if (parsed.FirstGiven([Rows.Output, .. OfRows, _variables]) is { } given)
        {
            throw _shard.Error($"a shard writes no CSV, so omit {given.Name}. A last run without --shard writes it.");
        }

        return new(index - 1, count);

        static int NumberOrZero(string part) => int.TryParse(part, CultureInfo.InvariantCulture, out var n) ? n : 0;
    }
}
