using System.Text;
using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>Measures, wraps and places text. Long text is wrapped, and never shrunk.</summary>
/// <param name="ems">A text's width at a size of 1.</param>
internal sealed class Lettering(Func<string, double> ems)
{
    /// <summary>From one line to the next, at a size of 1.</summary>
    private const double Leading = 1.2;

    public double Width(string text, double size) => size * ems(text);

    public double Widest(IEnumerable<string> lines, double size) =>
        lines.Select(line => Width(line, size)).DefaultIfEmpty().Max();

    public static double Height(int lines, double size) => lines * Leading * size;

    public string[] Wrap(string? text, double size, double width)
    {
        var lines = new List<string>();
        foreach (var word in Printable(text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width)
            {
                lines[^1] += $" {word}";
                continue;
            }

            // A word that is wider than a line, such as a path, is cut between letters.
            lines.Add("");
            for (var letters = StringInfo.GetTextElementEnumerator(word); letters.MoveNext();)
            {
                if (lines[^1].Length > 0 && Width(lines[^1] + letters.GetTextElement(), size) > width)
                {
                    lines.Add("");
                }

                lines[^1] += letters.GetTextElement();
            }
        }

        return [.. lines];
    }

    /// <param name="at">Halfway up the block of lines.</param>
    /// <param name="upwards">Whether the text is rotated to run up the page.</param>
    public static void Draw(
        IRenderContext canvas, string[] lines, ScreenPoint at, double size,
        HorizontalAlignment align = HorizontalAlignment.Center, OxyColor? colour = null, bool upwards = false)
    {
        var ink = colour ?? OxyColors.Black;
        var angle = upwards ? -90 : 0;
        foreach (var (index, line) in lines.Index())
        {
            // Digits look centred when their baseline is this far below the middle.
            var down = size * (0.35 + (Leading * (index - ((lines.Length - 1) / 2.0))));
            var foot = at + (upwards ? new ScreenVector(down, 0) : new ScreenVector(0, down));
            canvas.DrawText(foot, line, ink, "Arial", size, FontWeights.Normal, angle, align, VerticalAlignment.Bottom);
        }
    }

    // XML cannot hold these.
    private static string Printable(string text) => string.Concat(text.EnumerateRunes()
        .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));
}
