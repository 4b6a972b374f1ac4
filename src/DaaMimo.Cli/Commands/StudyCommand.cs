using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

/// <summary>A command that computes drops and writes rows: what `run` and `find` share.</summary>
internal abstract class StudyCommand : ScenarioCommand
{
    private readonly Option<bool> _noRecord = Flags.Switch("--no-record", "Write no FILE.scenario beside the output");

    protected StudyCommand(string name, string description, Terminal terminal, string required)
        : base(name, description, terminal)
    {
        Rows = new(terminal);
        Require = Flags.Conditions("--require", required);
        AddAll(Rows.Output, Rows.Aligned, Rows.Columns, _noRecord, Require, Rows.Threads, CheckpointPath, Rows.Quiet);
    }

    protected RowFlags Rows { get; }

    protected Option<string[]> Require { get; }

    protected Option<string> CheckpointPath { get; } = Flags.Checkpoint();

    protected Timings Timings { get; } = new();

    protected StudyRun StartRun(ParseResult parsed, Study study, Quantity[] wanted, params Variable<LiveDrop>[] arrays)
    {
        var workers = new Workers(study.ThreadsThatFit(Rows.GetThreads(parsed)));
        var solver = new DropSolver(study, workers) { Timings = Timings, StepLimits = Terminal.Faults.StepLimits };
        if (parsed.GetPath(CheckpointPath) is not { } folder)
        {
            return new(study, solver, wanted) { Variables = arrays };
        }

        var checkpoint = new Checkpoint(folder, study, Quantities.NeedLinks(wanted));
        Terminal.Signals.OnInterrupt = () => Terminal.Say(
            $"Stopped. The checkpoint {folder} keeps the {checkpoint.Added} drops that this run finished, "
            + "and all that it had. Run the same command to go on.");
        return new(study, solver, wanted) { Checkpoint = checkpoint, Variables = arrays };
    }

    /// <summary>Has <paramref name="write"/> fill and commit the table, and then writes the run's record.</summary>
    protected void WriteTable<TRow>(
        ParseResult parsed, Study study, Level level, Column<TRow>[] columns, Requirements requirements,
        Action<StudyRun, Table<TRow>> write)
    {
        if (requirements.TestsMeanOfMinima && study.Drops > 1)
        {
            const string Text = "a summary's min_se is a mean over the drops, so some may fall short. "
                + "For every user in every drop, set power.target_se and require \"coverage>=1\".";
            Terminal.Warnings.Add(new("mean of minima", new(Require.Name), Text));
        }

        // A reader that leaves early has seen what it wanted, but the remaining rows are then untested.
        Terminal.Signals.MustFinish = requirements.Exist;
        var path = parsed.GetPath(Rows.Output);
        using var destination = OpenOutput(path, parsed.GetPath(CheckpointPath), InputPaths(parsed, study));
        var table = new Table<TRow>(destination, columns, study.Sweep, Rows.GetView(parsed))
        {
            Admits = requirements.LooksAtRows ? requirements.Admits : null,
        };
        using var run = StartRun(parsed, study, Quantities.At(level, study.Sweep));
        write(run, table);
        Conclude(parsed, study, run, destination.IsFile);
    }

    /// <summary>Writes the record beside a file, and reports any uncertified results.</summary>
    protected void Conclude(ParseResult parsed, Study study, StudyRun run, bool isFile)
    {
        var record = isFile ? new RecordFile(parsed.GetPath(Rows.Output)!, study, Terminal) : null;
        if (parsed.GetValue(_noRecord))
        {
            record?.WarnIfOutdated();
        }
        else
        {
            record?.Write(ScenarioPath(parsed));
        }

        run.Conclude();
    }
}
