using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Output.Export;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class ExportCommand : ScenarioCommand
{
    private const double NotableBytes = 100e6;

    private readonly Option<string> _to = new("--to") { Description = "The folder to write", HelpName = "DIR", Required = true };
    private readonly Option<string> _drop = Flags.Number("--drop", "Which drop (default: 1)", "D");

    public ExportCommand(Terminal terminal)
        : base("export", "Write one drop's network and its coefficients: χ, ζ and ξ, or the beams' moments", terminal) =>
        AddAll(_to, _drop);

    protected override int Execute(ParseResult parsed)
    {
        var (folder, study) = (parsed.GetPath(_to)!, RequireOnePoint(Load(parsed)));
        var drop = parsed.GetCount(_drop, 1, Limits.PointsTimesDrops) ?? 1;
        if (drop > study.Drops)
        {
            var advice = study.Sweep.At(0).GainTable?.Drops is { } held && held < drop
                ? $"The gains file has only {held} drops."
                : $"To go further, add --set drops={drop}.";
            throw new InputException(new Place(_drop.Name), $"found {drop}, but the scenario has {study.Drops}. {advice}");
        }

        var scenario = study.Sweep.At(0);
        var (exported, replacesExport) = (DropExport.FilesFor(scenario), IsOurs(folder, NetworkFiles.All[0]));
        RequireNothingToLose(folder, exported, replacesExport);
        if (DropExport.EstimateBytes(scenario, study.NetworkOf(new(0, 0))) is > NotableBytes and var bytes)
        {
            Terminal.Say($"This export will take about {MemoryEstimate.Describe(bytes)} of disk.");
        }

        WriteErrors.Name(folder, () => Directory.CreateDirectory(folder));
        var files = new List<Destination>();
        try
        {
            // All are opened before any work, and written before any replaces an older one.
            var inputs = InputPaths(parsed, study);
            files.AddRange(exported.Select(file => Destination.Open(Path.Combine(folder, file.Name), Terminal, inputs)));
            var threads = study.ThreadsThatFit(Environment.ProcessorCount);
            var prepared = new DropSolver(study, new(threads)).Prepare(new(0, drop - 1), Arena.Heap);
            foreach (var (file, destination) in exported.Zip(files))
            {
                file.Write(prepared, destination);
            }

            files.ForEach(file => file.Commit());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        foreach (var outdated in DropExport.OutdatedBy(scenario).Where(file => replacesExport && IsOurs(folder, file)))
        {
            File.Delete(Path.Combine(folder, outdated.Name));
        }

        Terminal.Say($"Wrote drop {drop} to {folder}: {string.Join(", ", exported.Select(file => file.Name))}.");
        return ExitCode.Done;
    }

    private static bool IsOurs(string folder, ExportFile file) => Path.Combine(folder, file.Name) is var path
        && File.Exists(path) && TextFile.FirstLine(path).StartsWith(file.FirstLine, StringComparison.Ordinal);

    // An earlier export may be replaced, but not someone's own users.csv.
    private static void RequireNothingToLose(string folder, ExportFile[] files, bool replacesExport)
    {
        var present = files.Where(file => Path.Exists(Path.Combine(folder, file.Name)));
        if (present.FirstOrDefault(file => !(replacesExport && IsOurs(folder, file))) is { } taken)
        {
            throw new InputException(
                new Place(Path.Combine(folder, taken.Name)),
                "this exists and is not part of an earlier export, so it is not overwritten. Export to another folder.");
        }
    }
}
