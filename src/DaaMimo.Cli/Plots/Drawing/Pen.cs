using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>How a series looks: a line, a marker or both.</summary>
/// <param name="Thickness">Of the line, or 0 for none.</param>
/// <param name="Dash">Counts through the patterns, from solid.</param>
internal sealed record Pen(OxyColor Colour, double Thickness = 2.2, int Dash = 0, Marker? Marker = null)
{
    private static readonly double[]?[] Dashes = [null, [9, 5], [2.2, 3.5], [11, 3.5, 2.2, 3.5], [17, 5], [8, 3, 2.2, 3, 2.2, 3]];

    /// <summary>The numbers of dashes and shapes have no common factor, so this many pairs of them differ.</summary>
    public static int MaxLooks => Dashes.Length * Marker.Shapes;

    public void DrawLine(IRenderContext canvas, IList<ScreenPoint> points)
    {
        if (Thickness > 0 && points.Count > 1)
        {
            canvas.DrawLine(points, Colour, Thickness, EdgeRenderingMode.Automatic, Dashes[Dash % Dashes.Length], LineJoin.Round);
        }
    }
}
