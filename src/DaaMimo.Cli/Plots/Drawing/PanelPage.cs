using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>Rows of panels under one title, with a figure of the page's whole width below them.</summary>
internal sealed class PanelPage : IPage
{
    private readonly List<(PageLayout Page, ScreenVector Corner)> _parts = [];
    private readonly string[] _title;

    public PanelPage(IEnumerable<(string? Title, Figure Figure)[]> rows, Figure footer, string? title, Lettering lettering)
    {
        Sheet = footer.Sheet;
        _title = lettering.Wrap(title, Sheet.TitleFont, Width - (2 * Sheet.Margin));
        Height = _title is [] ? 0 : Sheet.Margin + Lettering.Height(_title.Length, Sheet.TitleFont);
        foreach (var row in rows.Append([(null, footer)]))
        {
            var pages = Array.ConvertAll(row, panel => new PageLayout(panel.Figure, panel.Title, lettering));
            var height = pages.Max(page => page.Height);
            _parts.AddRange(pages.Select((page, i) => (page, new ScreenVector(i * page.Width, Height + height - page.Height))));
            Height = Math.Ceiling(Height + height);
        }
    }

    public Sheet Sheet { get; }

    public double Width => Sheet.Width;

    public double Height { get; }

    public void Draw(IRenderContext canvas)
    {
        var middle = Sheet.Margin + (Lettering.Height(_title.Length, Sheet.TitleFont) / 2);
        Lettering.Draw(canvas, _title, new(Width / 2, middle), Sheet.TitleFont);
        _parts.ForEach(part => part.Page.Draw(new Shifted(canvas, part.Corner)));
    }

    private sealed class Shifted(IRenderContext canvas, ScreenVector by) : ClippingRenderContext
    {
        public override void DrawLine(
            IList<ScreenPoint> points, OxyColor stroke, double thickness,
            EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
            canvas.DrawLine(Moved(points), stroke, thickness, edgeRenderingMode, dashArray, lineJoin);

        public override void DrawPolygon(
            IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
            EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
            canvas.DrawPolygon(Moved(points), fill, stroke, thickness, edgeRenderingMode, dashArray, lineJoin);

        public override void DrawText(
            ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight,
            double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) =>
            canvas.DrawText(p + by, text, fill, fontFamily, fontSize, fontWeight, rotate, halign, valign, maxSize);

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            canvas.MeasureText(text, fontFamily, fontSize, fontWeight);

        // Frame does its own clipping.
        protected override void ResetClip() => throw new NotSupportedException();

        protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

        private ScreenPoint[] Moved(IList<ScreenPoint> points) => [.. points.Select(point => point + by)];
    }
}
