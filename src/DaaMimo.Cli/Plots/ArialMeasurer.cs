using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>
/// Text sizes for laying out an SVG with no fonts at hand. OxyPlot's own tables are too narrow for Arial and know only
/// Latin letters, so this estimates from three classes of letter, a little on the wide side.
/// </summary>
internal sealed class ArialMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight)
    {
        var ems = (text ?? "").Sum(letter => letter switch
        {
            ' ' or 'i' or 'l' or 'j' or 't' or 'f' or 'r' or '.' or ',' or ':' or '/' or '(' or ')' or '-' => 0.32,
            'm' or 'w' or 'M' or 'W' or '%' or > '\u2e00' => 0.95,
            _ => char.IsUpper(letter) ? 0.72 : 0.57,
        });
        return new(ems * fontSize * (fontWeight > FontWeights.Normal ? 1.08 : 1), 1.1 * fontSize);
    }
}
