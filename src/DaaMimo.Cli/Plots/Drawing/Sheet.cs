namespace DaaMimo.Cli.Plots.Drawing;

internal enum FigureSize { Slide, Column, Page }

/// <summary>The measures of a size, in drawing units: pixels on a slide, and sixths of a millimetre on paper.</summary>
/// <param name="Width">On a slide, the legend is added to this.</param>
/// <param name="Height">Without a title or a legend below. Maps and bars have heights of their own.</param>
internal sealed record Sheet(FigureSize Size, double Width, double Height, double Margin, double Font, double TitleFont)
{
    public const double UnitsPerMm = 6;

    /// <summary>For legends and gains. It is the smallest text, and 7.1 pt on paper.</summary>
    public const double SmallFont = 15;

    public bool IsPaper => Size != FigureSize.Slide;

    public double PointsPerUnit => IsPaper ? 72 / 25.4 / UnitsPerMm : 0.75;

    public static Sheet Of(FigureSize size) => size switch
    {
        FigureSize.Column => new(size, Width: 88 * UnitsPerMm, Height: 390, Margin: 4, Font: 17, TitleFont: 19),
        FigureSize.Page => new(size, Width: 181 * UnitsPerMm, Height: 480, Margin: 4, Font: 17, TitleFont: 19),
        _ => new(size, Width: 840, Height: 560, Margin: 16, Font: 18, TitleFont: 22),
    };
}
