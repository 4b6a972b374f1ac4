using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

internal enum Filling { Solid, Hollow, Left, Dot, Bottom, Right, Top, Grey }

/// <summary>A point's mark. Its filling tells colours apart where they are printed in grey.</summary>
/// <param name="Shape">Counts through the shapes, from the circle.</param>
internal sealed record Marker(int Shape, Filling Filling = Filling.Solid, double Radius = 4.5)
{
    private const int CrossShape = -1;

    private static readonly ScreenVector[][] Outlines =
    [
        Polygon(16, 1, 0), Polygon(4, 1.25, 45), Polygon(3, 1.4, -90), Polygon(4, 1.3, 0),
        Polygon(3, 1.4, 90), Polygon(3, 1.4, 0), Polygon(3, 1.4, 180),
    ];

    public static int Shapes => Outlines.Length;

    /// <summary>For what has failed. No series has this shape.</summary>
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
        canvas.DrawPolygon(Placed(outline), ground, colour, 0.3 * Radius, EdgeRenderingMode.Automatic, null, LineJoin.Round);
        if (InkedPart(outline) is { } part)
        {
            canvas.DrawPolygon(Placed(part), colour, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic, null, LineJoin.Round);
        }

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
        return [.. halfTurns.Select(angle => new ScreenVector(radius * double.CosPi(angle), radius * double.SinPi(angle)))];
    }
}
