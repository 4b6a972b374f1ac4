using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>The empirical CDF of a column, with a curve for each policy and point.</summary>
internal static class DistributionPlot
{
    // Finer steps than this cannot be seen.
    private const int MaxSteps = 500;
    private const int MarkersOnACurve = 6;

    public static Figure Draw(Results results, string column, PlotOptions options)
    {
        var series = results.Read([column], (row, _) => SampleOf(row, column), Styles.Limit);
        var curves = series.ConvertAll(samples => new Curve(samples));
        var values = curves.SelectMany(curve => curve.Values);
        results.Check(column, values, options.X);
        curves.ForEach(curve => curve.Values.Sort());
        var factors = Setup.Varying(curves.Select(curve => curve.Setup), results.Factors);
        curves = Setup.DrawnOnce(curves, curve => curve.Setup, factors, (one, other, _) =>
            one.Infeasible == other.Infeasible && one.Values.SequenceEqual(other.Values));

        var quantity = Captions.Axis(column, isMean: false, curves.Select(curve => curve.Setup));
        var across = new Axis(quantity, options.X, values, padding: 0.03);
        var title = $"Cumulative share of {Names.Of(results.Level)}";
        var lowest = options.Y.IsLog ? 1.0 / curves.Max(curve => curve.Values.Count) : 0;
        var figure = new Figure(options.Sheet, across, new(title, options.Y, [lowest, 1], padding: 0.02));

        var styles = new Styles(curves.ConvertAll(curve => curve.Setup), factors);
        foreach (var (index, curve) in curves.Index())
        {
            var pen = styles.PenOf(curve.Setup);
            var name = Captions.Legend(curve.Setup, curves.Count > 1 ? factors : [Results.PolicyColumn]) + curve.Note;
            var isNamed = curves.Count > 1 || curve.Infeasible > 0 || options.Labels.Exist;
            figure.Add(isNamed ? name : null, pen, frame => frame.Line(Staircase(curve.Values, figure), pen));
            figure.Layers.Add(frame => frame.Markers(Marked(curve.Values, figure.Y, index), pen));
        }

        return figure;
    }

    private static Sample? SampleOf(ResultReader row, string column)
    {
        // No power reaches an infeasible target, so such a curve stops short of 1.
        var isInfeasible = row.Text("status") == "infeasible";
        var isOutOfReach = isInfeasible && column == "total_power_w";
        return row.Number(column) is { } value
            ? new(isOutOfReach ? double.PositiveInfinity : value, isInfeasible)
            : null;
    }

    private static IEnumerable<DataPoint> Staircase(List<double> sorted, Figure figure)
    {
        double count = sorted.Count, share = 0;
        var last = sorted.FindLastIndex(double.IsFinite);
        for (var i = 0; i <= last; i++)
        {
            var next = (i + 1) / count;
            if (i == 0 || i == last || Math.Abs(figure.Y.ShareOf(next) - figure.Y.ShareOf(share)) * MaxSteps >= 1)
            {
                // What a logarithmic axis cannot place still counts, so the curve comes in from beyond the frame.
                var value = figure.X.IsLog && sorted[i] <= 0 ? figure.X.Low / 2 : sorted[i];

                // Many steps in one are joined by a slope, on which a dash keeps its pattern.
                if (next - share < 1.5 / count)
                {
                    yield return new(value, share);
                }

                yield return new(value, share = next);
            }
        }
    }

    // A few markers, evenly up the axis and staggered between curves.
    private static IEnumerable<DataPoint> Marked(List<double> sorted, Axis y, int curve) =>
        from i in Enumerable.Range(0, MarkersOnACurve)
        let height = (i + 0.2 + (0.2 * (curve % 4))) / MarkersOnACurve
        let share = y.IsLog ? y.Low * Math.Pow(y.High / y.Low, height) : double.Lerp(y.Low, y.High, height)
        where share is >= 0 and < 1
        select new DataPoint(sorted[(int)(share * sorted.Count)], share);

    private readonly record struct Sample(double Value, bool IsInfeasible);

    private sealed class Curve(Series<Sample> samples)
    {
        public Setup Setup { get; } = samples.Setup;

        public List<double> Values { get; } = samples.Items.ConvertAll(sample => sample.Value);

        public int Infeasible { get; } = samples.Items.Count(sample => sample.IsInfeasible);

        public string Note => Infeasible == 0 ? ""
            : FormattableString.Invariant($" ({100.0 * Infeasible / Values.Count:G3}% infeasible)");
    }
}
