using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Files;
using DaaMimo.Scenarios;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class ExportCommand : ScenarioCommand
{
    private readonly Option<string> _to = new("--to") { Description = "The folder to write", HelpName = "DIR", Required = true };
    private readonly Option<string> _drop = Flags.Number("--drop", "Which drop (default: 1)", "D");

    public ExportCommand(Terminal terminal)
        : base("export", "Write one drop's network and its coefficients χ, ζ and ξ", terminal) => AddAll(_to, _drop);

    protected override int Execute(ParseResult parsed)
    {
        var (folder, study) = (parsed.GetPath(_to)!, LoadOnePoint(parsed));
        var drop = parsed.GetCount(_drop, 1, Limits.PointsTimesDrops) ?? 1;
        if (drop > study.Drops)
        {
            throw new InputException(new Place(_drop.Name), $"found {drop}, but the scenario has {study.Drops}. To go further, add --set drops={drop}.");
        }

        RequireNothingToLose(folder);
        WriteErrors.Name(folder, () => Directory.CreateDirectory(folder));
        var files = new List<Destination>();
        try
        {
            // All are opened before any work, and written before any replaces an older one.
            files.AddRange(DropExport.Files.Select(file => Destination.Open(Path.Combine(folder, file.Name), Terminal, InputPaths(parsed, study))));
            var (_, network, problem) = new DropSolver(study.Sweep, new(Environment.ProcessorCount)).Prepare(new(0, drop - 1));
            foreach (var (file, destination) in DropExport.Files.Zip(files))
            {
                file.Write(new(network, new(network, problem.Beams)), destination);
            }

            files.ForEach(file => file.Commit());
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        Terminal.Say($"Wrote drop {drop} to {folder}: {string.Join(", ", DropExport.Files.Select(file => file.Name))}.");
        return ExitCode.Done;
    }

    // An earlier export may be replaced, but not someone's own users.csv.
    private static void RequireNothingToLose(string folder)
    {
        var scenario = Path.Combine(folder, "scenario.yaml");
        var isExport = File.Exists(scenario) && File.ReadLines(scenario).FirstOrDefault() == DropExport.Title;
        if (!isExport && DropExport.Files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(new Place(taken), "this exists and is not part of an earlier export, so it is not overwritten. Export to another folder.");
        }
    }
}
