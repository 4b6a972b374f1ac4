using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>How a series looks: a line, a marker or both.</summary>
/// <param name="Thickness">Of the line, or 0 for none.</param>
/// <param name="Dash">The index of the dash pattern; 0 is solid.</param>
internal sealed record Pen(OxyColor Colour, double Thickness = 2.2, int Dash = 0, Marker? Marker = null)
{
    private static readonly double[]?[] Dashes =
        [null, [9, 5], [2.2, 3.5], [11, 3.5, 2.2, 3.5], [17, 5], [8, 3, 2.2, 3, 2.2, 3]];

    /// <summary>The numbers of dashes and shapes are coprime, so this many pairs of them differ.</summary>
    public static int MaxStyles => Dashes.Length * Marker.Shapes;

    public void DrawLine(IRenderContext canvas, IList<ScreenPoint> points)
    {
        if (Thickness > 0 && points.Count > 1)
        {
            var dash = Dashes[Dash % Dashes.Length];
            canvas.DrawLine(points, Colour, Thickness, EdgeRenderingMode.Automatic, dash, LineJoin.Round);
        }
    }
}

internal enum Filling { Solid, Hollow, Left, Dot, Bottom, Right, Top, Grey }

/// <summary>A point's mark. Its filling tells colours apart where they are printed in grey.</summary>
/// <param name="Shape">The index of the shape; 0 is the circle.</param>
internal sealed record Marker(int Shape, Filling Filling = Filling.Solid, double Radius = 4.5)
{
    private const int CrossShape = -1;

    private static readonly ScreenVector[][] Outlines =
    [
        Polygon(16, 1, 0), Polygon(4, 1.25, 45), Polygon(3, 1.4, -90), Polygon(4, 1.3, 0),
        Polygon(3, 1.4, 90), Polygon(3, 1.4, 0), Polygon(3, 1.4, 180),
    ];

    public static int Shapes => Outlines.Length;

    /// <summary>For infeasible points and unserved users. No series has this shape.</summary>
    public static Marker Cross { get; } = new(CrossShape, Radius: 6);

    public void Draw(IRenderContext canvas, ScreenPoint centre, OxyColor colour)
    {
        if (Shape == CrossShape)
        {
            var pen = new Pen(colour, Radius / 3.5);
            pen.DrawLine(canvas, Placed([new(-1, -1), new(1, 1)]));
            pen.DrawLine(canvas, Placed([new(-1, 1), new(1, -1)]));
            return;
        }

        var outline = Outlines[Shape % Shapes];
        var ground = Filling switch { Filling.Solid => colour, Filling.Grey => OxyColors.Silver, _ => OxyColors.White };
        Paint(outline, ground, colour, 0.3 * Radius);
        if (InkedPart(outline) is { } part)
        {
            Paint(part, colour, OxyColors.Undefined, 0);
        }

        void Paint(ScreenVector[] corners, OxyColor fill, OxyColor edge, double width) =>
            canvas.DrawPolygon(Placed(corners), fill, edge, width, EdgeRenderingMode.Automatic, null, LineJoin.Round);

        ScreenPoint[] Placed(ScreenVector[] corners) => Array.ConvertAll(corners, corner => centre + (corner * Radius));
    }

    private ScreenVector[]? InkedPart(ScreenVector[] outline) => Filling switch
    {
        Filling.Dot => Polygon(8, 0.35, 0),
        Filling.Left => Half(outline, corner => -corner.X),
        Filling.Right => Half(outline, corner => corner.X),
        Filling.Top => Half(outline, corner => -corner.Y),
        Filling.Bottom => Half(outline, corner => corner.Y),
        _ => null,
    };

    /// <summary>The part of a polygon where a linear function is positive.</summary>
    private static ScreenVector[] Half(ScreenVector[] outline, Func<ScreenVector, double> side)
    {
        var corners = new List<ScreenVector>();
        foreach (var (from, to) in outline.Zip([.. outline[1..], outline[0]]))
        {
            if (side(from) >= 0)
            {
                corners.Add(from);
            }

            if (side(from) * side(to) < 0)
            {
                corners.Add(from + ((to - from) * (side(from) / (side(from) - side(to)))));
            }
        }

        return [.. corners];
    }

    private static ScreenVector[] Polygon(int corners, double radius, double firstDeg)
    {
        var halfTurns = Enumerable.Range(0, corners).Select(i => (firstDeg / 180) + (2.0 * i / corners));
        return [.. halfTurns.Select(angle => new ScreenVector(double.CosPi(angle), double.SinPi(angle)) * radius)];
    }
}
