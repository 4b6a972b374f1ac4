using System.Text;
using DaaMimo.Cli.Plots.Drawing;
using OxyPlot;

namespace DaaMimo.Cli.Plots.Formats;

/// <summary>A figure as a PDF of one page. OxyPlot's own export embeds no font, and garbles Greek.</summary>
internal sealed class PdfFile(SystemFonts fonts) : ClippingRenderContext
{
    private readonly StringBuilder _content = new();
    private readonly List<PdfFont> _used = [];

    public static byte[] Write(Func<Lettering, IPage> layOut, SystemFonts fonts) =>
        new PdfFile(fonts).Write(layOut(new(fonts.Ems)));

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        SetStroke(stroke, thickness, dashArray);
        Trace(points);
        Emit("S");
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        SetColour("rg", fill);
        SetStroke(stroke, thickness, dashArray);
        Trace(points);
        Emit(!stroke.IsVisible() ? "f" : fill.IsVisible() ? "b" : "s");
    }

    /// <summary>One line, with its baseline through the point, as <see cref="Lettering"/> asks for it.</summary>
    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var (cos, sin) = (double.CosPi(rotate / 180), double.SinPi(rotate / 180));
        var anchor = halign switch { HorizontalAlignment.Left => 0, HorizontalAlignment.Center => 0.5, _ => 1 };
        var back = fontSize * fonts.Ems(text) * anchor;
        SetColour("rg", fill);
        Emit("BT");
        Emit("Tm", cos, sin, sin, -cos, p.X - (back * cos), p.Y - (back * sin));
        for (var rest = fonts.Glyphs(text).ToList(); rest.Count > 0;)
        {
            var font = rest[0].Font;
            var glyphs = rest.TakeWhile(glyph => glyph.Font == font).Select(glyph => font.Use(glyph.Letter)).ToList();
            _content.Append(NameOf(font)).Append(' ');
            Emit("Tf", fontSize);
            Emit($"<{string.Concat(glyphs)}> Tj");
            rest.RemoveRange(0, glyphs.Count);
        }

        Emit("ET");
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * fonts.Ems(text), fontSize);

    // Frame does its own clipping.
    protected override void SetClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    protected override void ResetClip() => throw new NotSupportedException();

    private byte[] Write(IPage page)
    {
        // From here on y runs down the page, in drawing units, and lines have round joins.
        var scale = page.Sheet.PointsPerUnit;
        var (width, height) = (Text(scale * page.Width, "0.####"), Text(scale * page.Height, "0.####"));
        Emit($"{Text(scale, "0.#######")} 0 0 {Text(-scale, "0.#######")} 0 {height} cm 1 j");
        page.Draw(this);

        var pdf = new PdfObjects();
        var content = pdf.AddStream(Encoding.ASCII.GetBytes(_content.ToString()));
        var embedded = string.Join(' ', _used.Select(font => $"{NameOf(font)} {font.EmbedIn(pdf)}"));
        var only = pdf.Add(
            $"/Type /Page /Parent {pdf.Upcoming(1)} /MediaBox [0 0 {width} {height}] "
            + $"/Contents {content} /Resources << /Font << {embedded} >> >>");
        var pages = pdf.Add($"/Type /Pages /Kids [{only}] /Count 1");
        return pdf.ToFile(pdf.Add($"/Type /Catalog /Pages {pages}"));
    }

    private string NameOf(PdfFont font)
    {
        if (!_used.Contains(font))
        {
            _used.Add(font);
        }

        return $"/F{Text(_used.IndexOf(font))}";
    }

    private void SetColour(string operation, OxyColor rgb) =>
        Emit(operation, rgb.R / 255.0, rgb.G / 255.0, rgb.B / 255.0);

    private void SetStroke(OxyColor colour, double thickness, double[]? dashes)
    {
        SetColour("RG", colour);
        Emit("w", thickness);
        Emit($"[{string.Join(' ', (dashes ?? []).Select(length => Text(length)))}] 0 d");
    }

    private void Trace(IList<ScreenPoint> points)
    {
        for (var i = 0; i < points.Count; i++)
        {
            Emit(i == 0 ? "m" : "l", points[i].X, points[i].Y);
        }
    }

    private void Emit(string operation, params ReadOnlySpan<double> operands)
    {
        foreach (var operand in operands)
        {
            _content.Append(Text(operand)).Append(' ');
        }

        _content.Append(operation).Append('\n');
    }

    private static string Text(double number, string format = "0.###") =>
        (number + 0.0).ToString(format, CultureInfo.InvariantCulture);
}
