using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DaaMimo.Cli.Plots;

/// <summary>The look that all pictures share: sized for a slide, with the legend beside the data.</summary>
internal sealed class Figure
{
    private const double FontSize = 18, LegendFontSize = 15;

    // Paul Tol's colours, which stay apart for colour-blind readers. With 7 colours and 6 markers, 42 pairs differ.
    private static readonly string[] Colours = ["#0077BB", "#EE7733", "#009988", "#CC3311", "#AA4499", "#555555", "#999933"];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Cross, MarkerType.Plus];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    public Figure(string xTitle, string yTitle, Axis? xAxis = null, Axis? yAxis = null)
    {
        (X, Y) = (Add(xAxis ?? new LinearAxis(), AxisPosition.Bottom, xTitle), Add(yAxis ?? new LinearAxis(), AxisPosition.Left, yTitle));
        Model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop, LegendFontSize = LegendFontSize, LegendSymbolLength = 32, LegendLineSpacing = 6 });
    }

    /// <summary>More lines than this could not be told apart.</summary>
    public static int MostSeries => Colours.Length * Markers.Length;

    public PlotModel Model { get; } = new()
    {
        DefaultFont = "Arial",
        DefaultFontSize = FontSize,
        Background = OxyColors.White,
        Padding = new(16),
        PlotAreaBorderThickness = new(1.5),
        ClipTitle = false,
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
        Culture = System.Globalization.CultureInfo.InvariantCulture,
    };

    public Axis X { get; }

    public Axis Y { get; }

    /// <summary>Without the legend, which is added on.</summary>
    public OxySize Size { get; set; } = new(840, 560);

    public static OxyColor Colour(int series) => OxyColor.Parse(Colours[series % Colours.Length]);

    public static MarkerType Marker(int series) => Markers[series % Markers.Length];

    public static LineSeries Line(int series, string? title) => new()
    {
        Title = title is null ? null : Literal(title),
        Color = Colour(series),
        StrokeThickness = 2.2,
        LineStyle = Dashes[series / Colours.Length % Dashes.Length],
        MarkerType = Marker(series),
        MarkerSize = 4.5,
        MarkerFill = Colour(series),
        MarkerStroke = Colour(series),
        MarkerStrokeThickness = 1.6,
    };

    /// <summary>OxyPlot reads _{ and ^{ as subscripts and superscripts, so an invisible joiner parts them. XML cannot hold control characters.</summary>
    public static string Literal(string text) => string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()))
        .Replace("_{", "_\u2060{", StringComparison.Ordinal).Replace("^{", "^\u2060{", StringComparison.Ordinal);

    public string ToSvg(string? title)
    {
        var measurer = new ArialMeasurer();
        var entries = Model.Series.Where(series => series.Title is not null).Select(series => measurer.MeasureText(series.Title, null, LegendFontSize, FontWeights.Normal).Width).ToList();
        var width = Size.Width + (entries.Count > 0 ? entries.Max() + 70 : 0);
        var height = Math.Max(Size.Height, (entries.Count * (LegendFontSize + 8)) + 120) + (title is null ? 0 : 40);
        if (title is not null)
        {
            Model.Title = Literal(title);
            Model.TitleFontSize = 22 * Math.Min(1, (width - 40) / Math.Max(1, measurer.MeasureText(Model.Title, null, 22, FontWeights.Bold).Width));
        }

        return new SvgExporter { Width = Math.Round(width), Height = height, TextMeasurer = measurer, UseVerticalTextAlignmentWorkaround = true }.ExportToString(Model);
    }

    private Axis Add(Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.ClipTitle) = (position, Literal(title), 12, false);
        (axis.MinorTickSize, axis.MajorGridlineColor) = (0, OxyColor.Parse("#E4E4E4"));
        if (axis is not CategoryAxis)
        {
            (axis.MajorGridlineStyle, axis.MinimumPadding, axis.MaximumPadding, axis.IntervalLength) = (LineStyle.Solid, 0.05, 0.05, position == AxisPosition.Bottom ? 70 : 50);
        }

        Model.Axes.Add(axis);
        return axis;
    }
}
