namespace DaaMimo.Cli.Plots.Drawing;

internal enum FigureSize { Slide, Column, Page }

/// <summary>Dimensions in drawing units: pixels on a slide, and sixths of a millimetre on paper.</summary>
/// <param name="Width">On a slide, the legend is added to this.</param>
/// <param name="Height">Without a title or a legend below. Maps and bars have heights of their own.</param>
internal sealed record Sheet(FigureSize Size, double Width, double Height, double Margin, double Font, double TitleFont)
{
    public const double UnitsPerMm = 6;

    /// <summary>For legends and gains. It is the smallest text, and 7.1 pt on paper.</summary>
    public const double SmallFont = 15;

    public static readonly Sheet
        Slide = new(FigureSize.Slide, Width: 840, Height: 560, Margin: 16, Font: 18, TitleFont: 22),
        Column = new(FigureSize.Column, Width: 88 * UnitsPerMm, Height: 390, Margin: 4, Font: 17, TitleFont: 19),
        Page = Column with { Size = FigureSize.Page, Width = 181 * UnitsPerMm, Height = 480 };

    public bool IsPaper => Size != FigureSize.Slide;

    public double PointsPerUnit => IsPaper ? 72 / 25.4 / UnitsPerMm : 0.75;
}

/// <summary>A figure's options. The axes are those on the page, so bars have their values along x.</summary>
internal sealed record PlotOptions(
    Sheet Sheet, AxisOptions X, AxisOptions Y, Labels Labels, bool ShowsGains, bool ShowsErrorBars);

internal delegate IPage Picture(string? title, Lettering lettering);

/// <summary>What a file format draws, once it is laid out for that format's lettering.</summary>
internal interface IPage
{
    Sheet Sheet { get; }

    double Width { get; }

    double Height { get; }

    void Draw(OxyPlot.IRenderContext canvas);
}

/// <summary>The contents of a figure, in data coordinates. <see cref="PageLayout"/> places them.</summary>
internal sealed class Figure(Sheet sheet, Axis x, Axis y)
{
    public Sheet Sheet => sheet;

    public Axis X => x;

    public Axis Y => y;

    /// <summary>Whether a unit is as long on both axes, as in a map.</summary>
    public bool IsToScale { get; init; }

    /// <summary>Whether it is one of several on a page, and so has just its sheet's width.</summary>
    public bool IsPanel { get; init; }

    /// <summary>That of its frame, if the sheet is not to decide.</summary>
    public double? FrameHeight { get; init; }

    /// <summary>Drawn in order, so later ones lie on top.</summary>
    public List<Action<Frame>> Layers { get; } = [];

    public List<(string Name, Pen Pen)> Legend { get; set; } = [];

    /// <summary>Adds a layer, and its entry in the legend if it has a name.</summary>
    public void Add(string? name, Pen pen, Action<Frame> layer)
    {
        Layers.Add(layer);
        if (name is not null)
        {
            Legend.Add((name, pen));
        }
    }
}
