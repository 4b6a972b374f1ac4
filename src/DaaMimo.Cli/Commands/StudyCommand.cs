using System.CommandLine;
using DaaMimo.Cli.Conditions;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Cli.Commands;

/// <summary>A command that computes drops and writes rows: what `run` and `find` share.</summary>
internal abstract class StudyCommand : ScenarioCommand
{
    private readonly Option<bool> _noRecord = new("--no-record") { Description = "Write no FILE.scenario beside the output" };

    protected StudyCommand(string name, string description, Terminal terminal, string required)
        : base(name, description, terminal)
    {
        Require = Flags.Conditions("--require", required);
        AddAll(Output, Aligned, _noRecord, Require, Threads, Kept, Quiet);
    }

    protected Option<string> Output { get; } = Flags.Output();

    protected Option<string> Threads { get; } = Flags.Threads();

    protected Option<string> Kept { get; } = Flags.Checkpoint();

    protected Option<bool> Quiet { get; } = Flags.Quiet();

    protected Option<bool> Aligned { get; } = Flags.Table();

    protected Option<string[]> Require { get; }

    protected Destination OpenOutput(ParseResult parsed, Study study, Requirements requirements)
    {
        if (requirements.TestAMeanOfMinima && study.Drops > 1)
        {
            Tell(parsed, "--require: warning: a summary's min_se is a mean over the drops, so some may fall short. "
                + "For every user in every drop, set power.target_se and require 'coverage>=1'.");
        }

        // A reader that leaves early has seen what it wanted, but then nobody has seen that the rest meets the conditions.
        Signals.MustFinish = requirements.AreAny && Terminal.IsProcess;
        return OpenOutput(parsed.GetPath(Output), parsed.GetPath(Kept), InputPaths(parsed, study), parsed.GetValue(Quiet));
    }

    protected Checkpoint? OpenCheckpoint(ParseResult parsed, Study study, bool needsLinks)
    {
        if (parsed.GetPath(Kept) is not { } folder)
        {
            return null;
        }

        var checkpoint = new Checkpoint(folder, study, needsLinks);
        if (checkpoint.HasMisreadResults)
        {
            Tell(parsed, "Release 1.0 ignored a column of these files, or gave users at a tie to the first cell. "
                + "Its drops are not used, but computed again.");
        }

        if (Terminal.IsProcess)
        {
            Signals.OnInterrupt = () => Terminal.Say(
                $"Stopped. The checkpoint {folder} keeps the {checkpoint.Added} drops that this run finished, "
                + "and all that it had. Run the same command to go on.");
        }

        return checkpoint;
    }

    protected DropSolver NewSolver(ParseResult parsed, Study study, Timings timings)
    {
        var threads = study.ThreadsThatFit(parsed.GetThreads(Threads));
        return new(study, new(threads)) { Timings = timings, StepLimits = Terminal.Faults.StepLimits };
    }

    protected void WriteRecord(ParseResult parsed, Study study, Destination destination)
    {
        if (!destination.IsFile)
        {
            return;
        }

        var record = new RecordFile(parsed.GetPath(Output)!, study, Terminal, warning => Tell(parsed, warning));
        if (parsed.GetValue(_noRecord))
        {
            record.WarnIfOutdated();
        }
        else
        {
            record.Write(parsed.GetValue(Input)!);
        }
    }

    protected void Tell(ParseResult parsed, string message)
    {
        if (!parsed.GetValue(Quiet))
        {
            Terminal.Say(message);
        }
    }
}
