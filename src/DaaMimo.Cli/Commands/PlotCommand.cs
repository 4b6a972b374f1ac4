using System.CommandLine;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots;
using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Cli.Commands;

internal sealed class PlotCommand : ScenarioCommand
{
    private readonly Option<string> _output = Flags.Output("The SVG file to write").Required();
    private readonly Option<string> _x = new("--x") { Description = "The column along the x axis", HelpName = "COLUMN" };
    private readonly Option<string> _y = new("--y") { Description = "The column along the y axis, or whose distribution to draw", HelpName = "COLUMN" };
    private readonly Option<string> _title = new("--title") { Description = "The title", HelpName = "TEXT" };

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw a CSV from run, or the map of a scenario", terminal, new("FILE")
        {
            Description = "A CSV from run (default: standard input), or a .yaml, .yml or .json scenario",
            DefaultValueFactory = _ => "-",
        }) => AddAll(_output, _x, _y, _title);

    protected override int Execute(ParseResult parsed)
    {
        var (input, output, x, y) = (parsed.GetValue(Input)!, parsed.GetPath(_output)!, parsed.GetValue(_x), parsed.GetValue(_y));
        var isMap = Path.GetExtension(input).ToLowerInvariant() is ".yaml" or ".yml" or ".json";
        var misuse = Path.GetExtension(output).ToLowerInvariant() is not (".svg" or "") ? $"it writes SVG, so {Names.Quote(output)} must end in .svg. rsvg-convert or Inkscape makes PNG or PDF from that."
            : isMap && (x ?? y) is not null ? "--x and --y choose columns of a CSV, and a map has none."
            : !isMap && HasOverrides(parsed) ? "--set and --sweep change a scenario, not a CSV. Give them to run."
            : input == "-" && Terminal.IsProcess && !Console.IsInputRedirected ? "give a FILE, or pipe in the CSV of run."
            : null;
        if (misuse is not null)
        {
            throw new InputException(new Place(Name), misuse);
        }

        var study = isMap ? RequireOnePoint(Load(parsed)) : null;
        using var destination = Destination.Open(output, Terminal, InputPaths(parsed, study));
        var figure = study is null ? DrawResults(input, x, y) : NetworkMap.Draw(study.NetworkOf(new(0, 0)));
        destination.WriteText(figure.ToSvg(parsed.GetValue(_title)));
        destination.Commit();
        return ExitCode.Done;
    }

    private Figure DrawResults(string path, string? x, string? y)
    {
        var source = path == "-" ? "<stdin>" : path;
        using var stream = path == "-" ? TextFile.Bounded(Terminal.OpenInput(), new(source), FileLimits.DataBytes) : TextFile.Open(path, new(path), FileLimits.DataBytes);
        using var results = new ResultFile(stream, source);
        var figure = results.Level switch
        {
            _ when results.Has("simulated_sinr") && (x ?? y) is null => throw results.Error("this is from verify. Choose a column to draw with --y, such as simulated_sinr."),
            Level.Summary => SummaryPlot.Draw(results, x, y ?? "sum_se"),
            Level.Links => throw results.Error("this has a row for each link, which plot does not draw. Run with --level summary, drops or users."),
            _ when x is not null && y is not null => throw results.Error("a distribution is of one column. Give --x or --y, not both."),
            var level => DistributionPlot.Draw(results, x ?? y ?? (level == Level.Users ? "se" : "sum_se")),
        };
        results.Doubts.ToList().ForEach(doubt => Terminal.Say($"{source}: warning: {doubt}"));
        return figure;
    }
}
