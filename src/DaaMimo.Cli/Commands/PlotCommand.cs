using System.CommandLine;
using System.CommandLine.Parsing;
using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots;
using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Formats;
using DaaMimo.Cli.Plots.Reading;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Commands;

internal sealed class PlotCommand : ScenarioCommand
{
    private readonly Argument<string[]> _more =
        new("MORE") { Description = "Further CSV files for the same picture", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> _output = Flags.Output("The SVG or PDF file to write").Required();
    private readonly Option<string> _size =
        Flags.Text("--size", "slide|column|page", "For a slide (default), or 88 or 181 mm wide for a paper");
    private readonly Option<string> _x = Flags.Text("--x", "COLUMN", "The column along the x axis");
    private readonly Option<string> _y =
        Flags.Text("--y", "COLUMN", "The column along the y axis, or whose CDF to draw");
    private readonly Option<string[]> _where =
        Flags.Conditions(RowFilter.Option, "Draw only the rows that meet this, as in policy=max-min");
    private readonly Option<string> _title = Flags.Text("--title", "TEXT", "The title");
    private readonly Option<bool> _noGain = Flags.Switch("--no-gain", "Omit the second policy's gain in %");
    private readonly Option<bool> _noErrorBars = Flags.Switch("--no-error-bars", "Omit the error bars");
    private readonly Option<string[]> _labels =
        Flags.Repeated(Labels.Option, "OLD=NEW", "Rename a part of the legend's entries, which follow the labels' order");
    private readonly Option<bool> _area = Flags.Switch("--area", "Draw the users' mean SE in each square of a grid");
    private readonly Option<bool> _links = Flags.Switch("--links", "On a map, draw the links even if they are many");
    private readonly Option<bool> _numbers = Flags.Switch("--numbers", "On a map, number the arrays and users");
    private readonly Option<string> _drop = Flags.Number("--drop", "The drop that a map shows (default: 1)", "D");
    private readonly AxisFlags _xAxis = new('x'), _yAxis = new('y');

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw CSV from run or find, or the map of a scenario", terminal, new("FILE")
        {
            Description = "A CSV (default: standard input), or a .yaml, .yml, .json or .scenario file",
            DefaultValueFactory = _ => "-",
        })
    {
        Add(_more);
        AddAll([_output, _size, _x, _y, _where, _title, .. _xAxis.All, .. _yAxis.All, _labels, _noGain]);
        AddAll(_noErrorBars, _area, _links, _numbers, _drop);
    }

    protected override int Execute(ParseResult parsed)
    {
        string[] inputs = [parsed.GetValue(Input)!, .. parsed.GetValue(_more) ?? []];
        var output = parsed.GetPath(_output)!;
        var sheet = GetSheet(parsed);
        var labels = new Labels(parsed.GetValue(_labels) ?? []);
        var options = new PlotOptions(
            sheet, _xAxis.Get(parsed), _yAxis.Get(parsed), labels, !parsed.GetValue(_noGain), !parsed.GetValue(_noErrorBars));
        if (Misuse(parsed, inputs, output, options) is { } misuse)
        {
            throw this.Error(misuse);
        }

        var study = IsScenario(inputs[0]) ? LoadForMap(parsed) : null;
        var guarded = InputPaths(parsed, study).Concat(inputs.Select(input => input == "-" ? "/dev/stdin" : input));
        using var destination = Destination.Open(output, Terminal, guarded);
        var picture = study is null ? DrawResults(parsed, inputs, options) : DrawMap(parsed, study, options);
        foreach (var unused in labels.Unused)
        {
            Terminal.Warnings.Add(new(unused, new(Labels.Option), $"{Names.Quote(unused)} matches no name in the figure."));
        }

        IPage LayOut(Lettering lettering) => picture(parsed.GetValue(_title), lettering);
        var bytes = ExtensionOf(output) == ".pdf" ? ToPdf(LayOut, output) : SvgFile.Write(LayOut);
        destination.Write(() => destination.Stream.Write(bytes));
        destination.Commit();
        return ExitCode.Done;
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static bool IsScenario(string path) =>
        ExtensionOf(path) is ".yaml" or ".yml" or ".json" or RunRecord.Ending;

    private static Picture OnOnePage(Figure figure, PlotOptions options)
    {
        figure.Legend = options.Labels.Apply(figure.Legend);
        return (title, lettering) => new PageLayout(figure, title, lettering);
    }

    private Sheet GetSheet(ParseResult parsed) => parsed.GetValue(_size)?.Trim().ToLowerInvariant() switch
    {
        null or "slide" => Sheet.Slide,
        "column" => Sheet.Column,
        "page" => Sheet.Page,
        var other => throw _size.Error($"found {Names.Quote(other)}, but it must be slide, column or page."),
    };

    private string? Misuse(ParseResult parsed, string[] inputs, string output, PlotOptions options)
    {
        // The parser takes a misspelt option for a further file.
        var hasDoubleDash = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);
        var stray = hasDoubleDash ? null : Array.Find(inputs, input => input is ['-', _, ..]);
        if (stray is not null)
        {
            var hint = Names.Suggestion(stray, Options.Select(option => option.Name));
            return $"{Names.Quote(stray)} is not expected here.{hint}";
        }

        if (ExtensionOf(output) is not (".svg" or ".pdf" or ""))
        {
            return $"{Names.Quote(output)} must end in .svg or .pdf. rsvg-convert or pdftoppm makes a PNG from those.";
        }

        return inputs.Any(IsScenario) ? MisuseForMap(parsed, inputs, options) : MisuseForResults(parsed, inputs, options);
    }

    private string? MisuseForMap(ParseResult parsed, string[] inputs, PlotOptions options) =>
        inputs.Length > 1 ? "a map is of one scenario. Several files must all be CSV."
        : (parsed.GetValue(_x) ?? parsed.GetValue(_y)) is not null ? "--x and --y are for a CSV, and not for a map."
        : parsed.GetValue(_area) ? "--area draws results. Give it the CSV of a run with --level users."
        : parsed.GetResult(_where) is not null ? "--where chooses rows of a CSV. Choose a map's point with --set."
        : options.X.IsLog || options.Y.IsLog ? "a map is drawn to scale, so it has no logarithmic axis."
        : null;

    private string? MisuseForResults(ParseResult parsed, string[] inputs, PlotOptions options)
    {
        var readsKeyboard = inputs.Contains("-") && Terminal.IsProcess && !Console.IsInputRedirected;
        var isForMap = parsed.GetValue(_links) || parsed.GetValue(_numbers) || parsed.GetValue(_drop) is not null;
        var bendsArea = parsed.GetValue(_area) && (options.X.IsLog || options.Y.IsLog || parsed.GetValue(_x) is not null);
        return HasOverrides(parsed)
                ? "--set and --sweep change a scenario, not a CSV. Give them to run, or choose rows with --where."
            : isForMap ? "--links, --numbers and --drop are for the map of a scenario. Choose rows with --where."
            : bendsArea ? "--area is drawn to scale, so it has no --x and no logarithmic axis. --y chooses the column."
            : readsKeyboard ? "give a FILE, or pipe in the CSV of run."
            : null;
    }

    private Picture DrawMap(ParseResult parsed, Study study, PlotOptions options)
    {
        var network = study.NetworkOf(new(0, (parsed.GetCount(_drop, 1, study.Drops) ?? 1) - 1));
        var (links, numbers) = (parsed.GetValue(_links), parsed.GetValue(_numbers));
        return OnOnePage(NetworkMap.Draw(study.Sweep.At(0), network, options, links, numbers), options);
    }

    private Study LoadForMap(ParseResult parsed)
    {
        var study = Load(parsed);
        return RequireOnePoint(study, key => NetworkMap.MovesSites(key, study.Sweep.At(0)));
    }

    private Picture DrawResults(ParseResult parsed, string[] paths, PlotOptions options)
    {
        var inputs = new List<(string Name, Stream Stream)>();
        try
        {
            foreach (var path in paths.Distinct())
            {
                inputs.Add(path == "-"
                    ? ("<stdin>", TextFile.Bounded(Terminal.OpenInput(), new("<stdin>"), FileLimits.DataBytes))
                    : (path, TextFile.Open(path, new(path), FileLimits.DataBytes)));
            }

            var results = new Results(inputs, parsed.GetValue(_where) ?? []);
            var picture = parsed.GetValue(_area)
                ? AreaMap.Draw(results, ColumnOf(_y) ?? "se", options)
                : OnOnePage(Draw(results, ColumnOf(_x), ColumnOf(_y), options), options);
            results.Warnings.ToList().ForEach(text => Terminal.Warnings.Add(new(text, new(results.Source), text)));
            return picture;
        }
        finally
        {
            inputs.ForEach(input => input.Stream.Dispose());
        }

        string? ColumnOf(Option<string> option) => parsed.GetValue(option)?.Trim().ToLowerInvariant();
    }

    private static Figure Draw(Results results, string? x, string? y, PlotOptions options) => results.Level switch
    {
        _ when results.IsFromVerify && (x ?? y) is null =>
            throw results.Error("this is from verify. Choose a column to draw with --y, such as simulated_sinr."),
        Level.Summary => SummaryPlot.Draw(results, x, y ?? "sum_se", options),
        Level.Links => throw results.Error(
            "this has a row for each link, which plot does not draw. Run with --level summary, drops, users or arrays."),
        _ when x is not null && y is not null =>
            throw results.Error("a distribution is of one column. Give --x or --y, not both."),
        var level => DistributionPlot.Draw(results, x ?? y ?? UsualColumn(level), options),
    };

    private static string UsualColumn(Level level) =>
        level == Level.Users ? "se" : level == Level.Arrays ? "power_w" : "sum_se";

    private byte[] ToPdf(Func<Lettering, IPage> layOut, string output)
    {
        var fonts = new SystemFonts(SystemFonts.UsualFolders);
        var bytes = PdfFile.Write(layOut, fonts);
        if (fonts.Missing.Count > 0)
        {
            var missing = Names.Quote(string.Concat(fonts.Missing));
            var text = $"no installed font has {missing}, so ? is shown. An SVG keeps the text.";
            Terminal.Warnings.Add(new("font", new(output), text));
        }

        return bytes;
    }
}
