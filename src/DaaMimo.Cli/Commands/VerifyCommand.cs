using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class VerifyCommand : ScenarioCommand
{
    private readonly RowFlags _rows;
    private readonly Option<string> _realizations =
        Flags.Number("--realizations", "Channel realizations for each drop (default: 2000)");

    public VerifyCommand(Terminal terminal)
        : base("verify", "Compare a run's SINRs with a Monte Carlo simulation", terminal)
    {
        _rows = new(terminal);
        AddAll([_realizations, .. _rows.All]);
    }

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
        var threads = _rows.GetThreads(parsed);

        // The channels are random even where the network is not.
        Terminal.Warnings.IgnoredTopics = [Keys.RandomSeed.Name, Keys.Drops.Name];
        var study = Load(parsed);
        var verification = new Verification(study, realizations, threads)
        {
            ClosedForm = Terminal.Faults.ClosedForm,
            Corrupt = Terminal.Faults.Corrupt,
        };
        using var destination = _rows.OpenOutput(parsed, InputPaths(parsed, study));
        var table = new Table<Comparison>(destination, Columns, study.Sweep, _rows.GetView(parsed));
        long rows = 0, mismatches = 0;
        using (var progress = new Progress(Terminal, study.DropCount))
        {
            foreach (var drop in verification.Run(progress.Advance))
            {
                table.Write(drop, drop is [var first, ..] ? first.Id.Point : 0);
                rows += drop.Count;
                mismatches += drop.Count(row => !row.Agrees);
            }
        }

        table.Commit();
        if (mismatches > 0)
        {
            var text = $"{mismatches} of {rows} SINRs are a mismatch with the simulation.";
            Terminal.Warnings.Add(Warning.Failure("mismatch", text));
        }
        else
        {
            Terminal.Inform($"All {rows} SINRs agree with the simulation.");
        }

        return ExitCode.Done;
    }
}
