using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Output.Export;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class ExportCommand : ScenarioCommand
{
    private const double NotableBytes = 100e6;

    private readonly Option<string> _to = Flags.Text("--to", "DIR", "The folder to write").Required();
    private readonly Option<string> _drop = Flags.Number("--drop", "Which drop (default: 1)", "D");

    public ExportCommand(Terminal terminal)
        : base("export", "Write one drop's network and the coefficients of its SINRs", terminal) =>
        AddAll(_to, _drop);

    protected override int Execute(ParseResult parsed)
    {
        var folder = parsed.GetPath(_to)!;
        var study = RequireOnePoint(Load(parsed));
        var drop = GetDrop(parsed, study);
        var scenario = study.Sweep.At(0);
        var exported = DropExport.FilesFor(scenario);
        var replacesExport = IsOurs(folder, NetworkFiles.All[0]);
        if (Array.Find(exported, IsForeign) is { } taken)
        {
            throw new InputException(
                new Place(Path.Combine(folder, taken.Name)),
                "this exists and is not part of an earlier export, so it is not overwritten. Use another folder.");
        }

        var solver = new DropSolver(study, new(study.ThreadsThatFit(Environment.ProcessorCount)));
        var begun = solver.Begin(new(0, drop - 1));
        if (begun.Network.IsOutage)
        {
            throw _drop.Error($"nobody is served in drop {drop}, so it has no SINRs. Choose another.");
        }

        if (DropExport.EstimateBytes(scenario, begun.Network) is > NotableBytes and var bytes)
        {
            Terminal.Say($"This export will take about {MemoryEstimate.Describe(bytes)} of disk.");
        }

        WriteErrors.Name(folder, () => Directory.CreateDirectory(folder));
        var prepared = solver.Prepare(begun, Arena.Heap);

        // The other files are of use without the problem, so it is left out where it cannot be written.
        if (scenario.IsCoherent && (IsForeign(ProblemFile.File) || !ProblemFile.Fits(prepared)))
        {
            var cause = ProblemFile.Fits(prepared) ? "a file of this name is not from an export" : "it would pass 1 GB";
            var place = new Place(Path.Combine(folder, ProblemFile.Name));
            Terminal.Warnings.Add(new(ProblemFile.Name, place, $"not written: {cause}."));
        }
        else if (scenario.IsCoherent)
        {
            exported = [.. exported, ProblemFile.File];
        }

        WriteAll(exported, prepared, folder, InputPaths(parsed, study));
        foreach (var outdated in DropExport.OutdatedBy(exported).Where(file => replacesExport && IsOurs(folder, file)))
        {
            File.Delete(Path.Combine(folder, outdated.Name));
        }

        Terminal.Say($"Wrote drop {drop} to {folder}: {string.Join(", ", exported.Select(file => file.Name))}.");
        return ExitCode.Done;

        // An earlier export may be replaced, but not someone's own users.csv.
        bool IsForeign(ExportFile file) =>
            Path.Exists(Path.Combine(folder, file.Name)) && !(replacesExport && IsOurs(folder, file));
    }

    private static bool IsOurs(string folder, ExportFile file) =>
        Path.Combine(folder, file.Name) is var path && File.Exists(path) && file.IsOurs(path);

    private int GetDrop(ParseResult parsed, Study study)
    {
        var drop = parsed.GetCount(_drop, 1, Limits.PointsTimesDrops) ?? 1;
        var advice = study.Sweep.At(0).TablesByDrop.FirstOrDefault(table => table.Drops < drop) is { } held
            ? $"{held.Source} has only {held.Drops} drops."
            : $"To go further, add --set drops={drop}.";
        return drop <= study.Drops
            ? drop
            : throw _drop.Error($"found {drop}, but the scenario has {study.Drops}. {advice}");
    }

    // All are written before any replaces an older one.
    private void WriteAll(ExportFile[] exported, PreparedDrop drop, string folder, IEnumerable<string> inputs)
    {
        var files = new List<Destination>();
        try
        {
            foreach (var file in exported)
            {
                files.Add(Destination.Open(Path.Combine(folder, file.Name), Terminal, inputs));
                file.Write(drop, files[^1]);
            }

            files.ForEach(file => file.Commit());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }
}
