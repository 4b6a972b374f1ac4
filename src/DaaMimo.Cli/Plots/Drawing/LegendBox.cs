using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>A legend's entries, laid out down one or more columns.</summary>
internal sealed class LegendBox
{
    private const double TextGap = 6, ColumnGap = 14;

    private readonly List<(string[] Lines, Pen Pen, ScreenVector Middle)> _entries = [];
    private readonly double _sample;

    private LegendBox(Figure figure, Lettering lettering, double maxWidth, int rows)
    {
        // A dash needs length to be recognised.
        _sample = figure.Legend.Exists(entry => entry.Pen.Dash > 0) ? 46 : figure.IsToScale ? 18 : 32;
        var rowGap = figure.Sheet.IsPaper ? 1 : 5;
        foreach (var column in figure.Legend.Chunk(Math.Max(1, rows)))
        {
            var (left, top) = (Width > 0 ? Width + ColumnGap : 0, 0.0);
            foreach (var (name, pen) in column)
            {
                var lines = lettering.Wrap(name, Sheet.SmallFont, maxWidth - _sample - TextGap);
                var height = Lettering.Height(Math.Max(1, lines.Length), Sheet.SmallFont) + rowGap;
                _entries.Add((lines, pen, new(left, top + (height / 2))));
                top += height;
                Width = Math.Max(Width, left + _sample + TextGap + lettering.Widest(lines, Sheet.SmallFont));
            }

            Height = Math.Max(Height, top);
        }
    }

    public double Width { get; }

    public double Height { get; }

    public static LegendBox Tall(Figure figure, Lettering lettering, double maxWidth) =>
        new(figure, lettering, maxWidth, figure.Legend.Count);

    /// <summary>With as few rows as the width allows.</summary>
    public static LegendBox Wide(Figure figure, Lettering lettering, double maxWidth) =>
        Enumerable.Range(1, figure.Legend.Count).Select(rows => new LegendBox(figure, lettering, maxWidth, rows))
            .FirstOrDefault(legend => legend.Width <= maxWidth) ?? Tall(figure, lettering, maxWidth);

    public void Draw(IRenderContext canvas, ScreenPoint topLeft)
    {
        foreach (var (lines, pen, middle) in _entries)
        {
            ScreenPoint At(double along) => topLeft + middle + new ScreenVector(along, 0);
            pen.DrawLine(canvas, [At(0), At(_sample)]);
            pen.Marker?.Draw(canvas, At(_sample / 2), pen.Colour);
            Lettering.Draw(canvas, lines, At(_sample + TextGap), Sheet.SmallFont, HorizontalAlignment.Left);
        }
    }
}
