using OxyPlot;

namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>The plot area. It draws in data coordinates, and clips at the limits of the axes.</summary>
internal sealed class Frame(IRenderContext canvas, Lettering lettering, OxyRect area, Axis x, Axis y)
{
    // What has been drawn so far, for labels to keep clear of.
    private readonly List<(ScreenPoint From, ScreenPoint To)> _strokes = [];
    private readonly List<OxyRect> _labels = [];

    // So that rounding loses no point that lies on a limit.
    private readonly OxyRect _bounds = area.Inflate(0.01, 0.01);

    /// <summary>A point that has no place, such as <see cref="DataPoint.Undefined"/>, leaves a gap.</summary>
    public void Line(IEnumerable<DataPoint> points, Pen pen)
    {
        var placed = points.Select(Place).ToList();
        var run = new List<ScreenPoint>();
        foreach (var (from, to) in placed.Zip(placed.Skip(1)))
        {
            if (Clip(from, to, _bounds) is not var (start, end))
            {
                continue;
            }

            if (run.Count == 0 || run[^1].DistanceTo(start) > 1e-6)
            {
                pen.DrawLine(canvas, run);
                run = [start];
            }

            run.Add(end);
            _strokes.Add((start, end));
        }

        pen.DrawLine(canvas, run);
    }

    public void Markers(IEnumerable<DataPoint> points, Pen pen)
    {
        foreach (var point in points.Select(Place).Where(_bounds.Contains))
        {
            pen.Marker?.Draw(canvas, point, pen.Colour);
        }
    }

    /// <summary>On a logarithmic axis, a bar that reaches below zero runs to the frame.</summary>
    public void ErrorBar(DataPoint low, DataPoint high, OxyColor colour)
    {
        var pen = new Pen(colour, 1.5);
        var cap = low.X == high.X ? new ScreenVector(4, 0) : new ScreenVector(0, 4);
        low = new(x.IsLog && low.X <= 0 ? x.Low / 2 : low.X, y.IsLog && low.Y <= 0 ? y.Low / 2 : low.Y);
        Line([low, high], pen);
        foreach (var end in new[] { Place(low), Place(high) }.Where(_bounds.Contains))
        {
            pen.DrawLine(canvas, [end - cap, end + cap]);
        }
    }

    public void Box(DataPoint corner, DataPoint opposite, OxyColor colour)
    {
        var box = new OxyRect(Place(Inside(corner)), Place(Inside(opposite)));
        canvas.DrawRectangle(box, colour, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);

        DataPoint Inside(DataPoint at) => new(Math.Clamp(at.X, x.Low, x.High), Math.Clamp(at.Y, y.Low, y.High));
    }

    /// <summary>Writes each text just above and to the right of its point, even where it is crowded.</summary>
    public void Tags(IEnumerable<(string Text, DataPoint Point)> tags, OxyColor colour)
    {
        foreach (var (text, point) in tags.Where(tag => _bounds.Contains(Place(tag.Point))))
        {
            var at = Place(point) + new ScreenVector(6, -9);
            Lettering.Draw(canvas, [text], at, Sheet.SmallFont, HorizontalAlignment.Left, colour);
        }
    }

    /// <summary>Writes each text above or below its point, if that is clear of lines and other texts.</summary>
    public void LabelsThatFit(IEnumerable<(string Text, DataPoint Point, bool Above)> labels, OxyColor colour)
    {
        var placed = labels.Select(label => (label.Text, At: Place(label.Point), label.Above));
        var shown = placed.Where(label => _bounds.Contains(label.At)).ToList();
        var gaps = shown.Zip(shown.Skip(1), (one, next) => Math.Abs(next.At.X - one.At.X));
        var spacing = gaps.DefaultIfEmpty(area.Width).Max();

        // Text wider than the spacing of the points is rotated, so that it is clear which point it belongs to.
        var upwards = lettering.Widest(shown.Select(label => label.Text), Sheet.SmallFont) > spacing;
        foreach (var (text, at, above) in shown)
        {
            var (length, thickness) = (lettering.Width(text, Sheet.SmallFont) + 4, Sheet.SmallFont + 2);
            var (width, height) = upwards ? (thickness, length) : (length, thickness);
            var places =
                from shift in upwards ? [0] : (double[])[0, -0.15, 0.15, -0.3, 0.3, -0.45, 0.45]
                from rise in (double[])[6, 10, 14, 20]
                let top = above ? at.Y - rise - height : at.Y + rise
                select new OxyRect(at.X + (width * (shift - 0.5)), top, width, height);
            foreach (var place in places.Where(IsFree).Take(1))
            {
                _labels.Add(place);
                Lettering.Draw(canvas, [text], place.Center, Sheet.SmallFont, colour: colour, upwards: upwards);
            }
        }
    }

    private bool IsFree(OxyRect place) =>
        area.Contains(place.TopLeft) && area.Contains(place.BottomRight)
        && !_labels.Exists(label => Overlap(label, place))
        && !_strokes.Exists(stroke => Clip(stroke.From, stroke.To, place.Inflate(1, 1)) is not null);

    private static bool Overlap(OxyRect one, OxyRect other) =>
        one.Left < other.Right && other.Left < one.Right && one.Top < other.Bottom && other.Top < one.Bottom;

    private ScreenPoint Place(DataPoint point) =>
        new(area.Left + (area.Width * x.ShareOf(point.X)), area.Bottom - (area.Height * y.ShareOf(point.Y)));

    /// <summary>The part of a segment inside a box, by Liang–Barsky clipping.</summary>
    private static (ScreenPoint, ScreenPoint)? Clip(ScreenPoint from, ScreenPoint to, OxyRect box)
    {
        var step = to - from;
        double enters = 0, leaves = 1;
        Narrow(from.X, step.X, box.Left, box.Right);
        Narrow(from.Y, step.Y, box.Top, box.Bottom);
        var isVisible = double.IsFinite(step.X + step.Y) && enters <= leaves;
        return isVisible ? (from + (step * enters), from + (step * leaves)) : null;

        void Narrow(double start, double change, double low, double high)
        {
            if (change == 0)
            {
                leaves = start >= low && start <= high ? leaves : -1;
                return;
            }

            var (one, other) = ((low - start) / change, (high - start) / change);
            (enters, leaves) = (Math.Max(enters, Math.Min(one, other)), Math.Min(leaves, Math.Max(one, other)));
        }
    }
}
