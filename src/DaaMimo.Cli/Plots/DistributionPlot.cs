using DaaMimo.Cli.Output;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>The empirical distribution of a column, with a curve for each policy and point.</summary>
internal static class DistributionPlot
{
    // Finer steps than this are below a pixel.
    private const int MostSteps = 1000;
    private const int MarkersOnACurve = 7;

    public static Figure Draw(ResultFile results, string column)
    {
        column = results.Require(column);
        string[] naming = ["policy", .. results.Swept];
        var curves = new OrderedDictionary<string, (string[] Names, List<double> Values)>();
        while (results.Next())
        {
            if (results.Number(column) is { } value)
            {
                var names = Array.ConvertAll(naming, results.Text);
                curves.TryAdd(string.Join('\n', names), (names, []), out var index);
                curves.GetAt(index).Value.Values.Add(value);
                results.RequireFewEnough(curves.Count);
            }
        }

        var figure = curves.Count > 0
            ? new Figure(Captions.Axis(column), $"Cumulative share of {(results.Level == Level.Users ? "users" : "drops")}")
            : throw results.Error($"column '{column}' is empty in every row.");
        (figure.Y.Minimum, figure.Y.Maximum, figure.Y.MajorStep) = (-0.02, 1.02, 0.2);
        var telling = naming.Where((_, i) => i == 0 || curves.Values.DistinctBy(curve => curve.Names[i]).Count() > 1).ToList();
        foreach (var (index, (names, values)) in curves.Values.Index())
        {
            values.Sort();
            AddCurve(figure, index, Captions.Legend(telling, name => names[Array.IndexOf(naming, name)]), values);
        }

        return figure;
    }

    private static void AddCurve(Figure figure, int index, string title, List<double> sorted)
    {
        var staircase = Figure.Line(index, title: null);
        staircase.MarkerType = MarkerType.None;
        var steps = Math.Min(MostSteps, sorted.Count);
        for (var step = 0; step < steps; step++)
        {
            var value = sorted[(int)((long)step * (sorted.Count - 1) / Math.Max(1, steps - 1))];
            staircase.Points.AddRange([new(value, (double)step / steps), new(value, (step + 1.0) / steps)]);
        }

        // A few markers, staggered between curves. The gaps keep them from being joined, and the legend shows both.
        var markers = Figure.Line(index, title);
        for (var i = 0; i < MarkersOnACurve; i++)
        {
            var share = (i + 0.2 + (0.2 * (index % 4))) / MarkersOnACurve;
            markers.Points.AddRange([new(sorted[(int)(share * sorted.Count)], share), DataPoint.Undefined]);
        }

        figure.Model.Series.Add(staircase);
        figure.Model.Series.Add(markers);
    }
}
