using System.Text;
using System.Xml.Linq;
using DaaMimo.Cli.Plots.Drawing;
using OxyPlot;

namespace DaaMimo.Cli.Plots.Formats;

/// <summary>A figure as SVG. Its text stays text, set in Arial or a font with the same metrics.</summary>
internal static class SvgFile
{
    // Arial's widths from ' ' to '~', in thousandths of the size. With these, an SVG needs no font on this machine.
    private static readonly short[] AsciiWidths =
    [
        278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
        556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
        1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
        667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
        333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
        556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
    ];

    public static byte[] Write(Func<Lettering, IPage> layOut)
    {
        var page = layOut(new(text => text.Sum(Ems)));
        using var stream = new MemoryStream();
        var measurer = new PdfRenderContext(1, 1, OxyColors.White);
        using (var canvas = new SvgRenderContext(
            stream, page.Width, page.Height, true, measurer, OxyColors.White, useVerticalTextAlignmentWorkaround: true))
        {
            page.Draw(canvas);
            canvas.Complete();
            canvas.Flush();
        }

        var svg = XElement.Load(new MemoryStream(stream.ToArray()));
        svg.SetAttributeValue("width", Length(page.Width));
        svg.SetAttributeValue("height", Length(page.Height));
        svg.SetAttributeValue("viewBox", $"0 0 {Numbers.Rounded(page.Width)} {Numbers.Rounded(page.Height)}");
        foreach (var font in svg.Descendants().Attributes("font-family"))
        {
            font.Value = "Arial, Helvetica, sans-serif";
        }

        var xml = svg.ToString().ReplaceLineEndings("\n");
        return Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{xml}\n");

        string Length(double units) =>
            page.Sheet.IsPaper ? $"{Numbers.Rounded(units / Sheet.UnitsPerMm)}mm" : Numbers.Rounded(units);
    }

    // Other letters are guessed on the wide side.
    private static double Ems(char letter) => letter switch
    {
        >= ' ' and <= '~' => AsciiWidths[letter - ' '] / 1000.0,
        '−' or '°' or '\u00a0' => 0.584,
        _ => char.IsLower(letter) ? 0.7 : 1,
    };
}
