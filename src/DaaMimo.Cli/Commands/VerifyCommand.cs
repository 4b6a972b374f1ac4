using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class VerifyCommand : ScenarioCommand
{
    private readonly Option<string> _realizations = Flags.Number("--realizations", "Draws of the channels for each drop (default: 2000)");
    private readonly Option<string> _output = Flags.Output(), _threads = Flags.Threads();
    private readonly Option<bool> _quiet = Flags.Quiet(), _aligned = Flags.Table();

    public VerifyCommand(Terminal terminal)
        : base("verify", "Compare a run's SINRs with simulated channels", terminal) =>
        AddAll(_realizations, _output, _aligned, _threads, _quiet);

    private static Column<Comparison>[] Columns =>
    [
        Column<Comparison>.Ordinal("drop", row => row.Id.Drop),
        new("policy", row => Names.Of(row.Policy)),
        Column<Comparison>.Ordinal("cell", row => row.Cell),
        Column<Comparison>.Ordinal("user", row => row.User),
        new("sinr", row => row.Sinr),
        new("simulated_sinr", row => row.Simulated.Sinr),
        new("simulated_stderr", row => row.Simulated.Stderr),
        new("status", row => row.Agrees ? "ok" : "mismatch"),
    ];

    protected override int Execute(ParseResult parsed)
    {
        var realizations = parsed.GetCount(_realizations, 10, 10_000_000) ?? 2000;
        var (threads, quiet) = (parsed.GetThreads(_threads), parsed.GetValue(_quiet));

        // The channels are random even where the network is not.
        var study = Load(parsed, quiet, warning => warning.Topic != Keys.RandomSeed.Name && warning.Topic != Keys.Drops.Name);
        var verification = new Verification(study, realizations, threads)
        {
            ClosedForm = Terminal.Faults.ClosedForm,
            Corrupt = Terminal.Faults.Corrupt,
        };
        using var destination = OpenOutput(parsed.GetPath(_output), checkpoint: null, InputPaths(parsed, study), quiet);
        var table = new Table<Comparison>(destination, Columns, study.Sweep) { IsAligned = parsed.GetValue(_aligned) };
        long rows = 0, mismatches = 0;
        using (var progress = new Progress(Terminal, study.DropCount, quiet))
        {
            foreach (var drop in verification.Run(progress.Advance))
            {
                progress.Aside(() => table.Write(drop, drop[0].Id.Point), destination);
                (rows, mismatches) = (rows + drop.Count, mismatches + drop.Count(row => !row.Agrees));
            }
        }

        table.Commit();
        if (mismatches > 0)
        {
            Terminal.Say($"daamimo: {mismatches} of {rows} SINRs are a mismatch with the simulation.");
            return ExitCode.Doubtful;
        }

        if (!quiet)
        {
            Terminal.Say($"All {rows} SINRs agree with the simulation.");
        }

        return ExitCode.Done;
    }
}
