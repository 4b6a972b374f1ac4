using System.Globalization;
using DaaMimo.Scenarios;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DaaMimo.Cli.Plots;

/// <summary>A summary as curves over a swept number, or as bars where there is none.</summary>
internal static class SummaryPlot
{
    private const string PolicyColumn = "policy";

    public static Figure Draw(ResultFile results, string? x, string y)
    {
        (x, y) = (x is null ? null : results.Require(x), results.Require(y));
        var rows = Read(results, x, y);
        var varying = results.Swept.Where(key => Distinct(rows, key) > 1).ToList();
        var numbers = varying.Where(key => rows.TrueForAll(row => row.Numbers[key] is not null)).Reverse().ToList();
        var along = x is not null && results.Swept.Contains(x) ? x : numbers.MaxBy(key => Distinct(rows, key));
        x ??= along;
        if (x is null || !rows.TrueForAll(row => row.Numbers.GetValueOrDefault(x) is not null))
        {
            return x is null or PolicyColumn || results.Swept.Contains(x) ? Bars(results, rows, varying, y) : throw results.Error($"column '{x}' has empty cells, so it cannot be the x axis.");
        }

        // A key that moves in step with the axis does not start a new line.
        var others = varying.FindAll(key => along is null || Distinct(rows, key, along) > Distinct(rows, along));
        return Curves(results, rows, others, x, y);
    }

    private static List<Row> Read(ResultFile results, string? x, string y)
    {
        var rows = new List<Row>();
        var numeric = results.Swept.Append(x ?? y).Distinct().ToList();
        while (results.Next())
        {
            if (results.Number(y) is { } value)
            {
                // The sum per cell has the sum's relative error.
                var stderr = y is "sum_se" or "sum_se_per_cell" ? results.Number("sum_se_stderr") * value / results.Number("sum_se") : null;
                rows.Add(new(
                    results.Swept.Append(PolicyColumn).ToDictionary(column => column, results.Text),
                    numeric.ToDictionary(column => column, column => column == PolicyColumn || Keys.Find(column) is { Kind.IsNumber: false } ? null : results.Number(column)),
                    value,
                    stderr > 0 && double.IsFinite(stderr.Value) ? stderr.Value : 0));
            }
        }

        return rows.Count > 0 ? rows : throw results.Error($"column '{y}' is empty in every row.");
    }

    private static int Distinct(List<Row> rows, params string[] columns) => rows.Select(row => string.Join('\n', columns.Select(column => row.Texts[column]))).Distinct().Count();

    private static Figure Curves(ResultFile results, List<Row> rows, List<string> others, string x, string y)
    {
        var figure = new Figure(Captions.Axis(x), Captions.Axis(y));
        var lines = rows.GroupBy(row => Captions.Legend([PolicyColumn, .. others], column => row.Texts[column])).ToList();
        results.RequireFewEnough(lines.Count);
        foreach (var (index, line) in lines.Index())
        {
            var series = Figure.Line(index, line.Key);
            series.Points.AddRange(line.Select(At).OrderBy(point => point.X));
            figure.Model.Series.Add(series);
            if (line.Any(row => row.Stderr > 0))
            {
                var bars = new ScatterErrorSeries { MarkerType = MarkerType.None, ErrorBarColor = series.Color, ErrorBarStrokeThickness = 1.5, ErrorBarStopWidth = 4 };

                // This series takes a bar's whole length, where ErrorBarItem takes half of it.
                bars.Points.AddRange(line.Select(row => new ScatterErrorPoint(At(row).X, row.Value, double.NaN, 2 * row.Stderr)));
                figure.Model.Series.Add(bars);
            }
        }

        figure.X.MinimumMajorStep = rows.TrueForAll(row => double.IsInteger(At(row).X)) ? 1 : 0;
        double low = rows.Min(row => row.Value - row.Stderr), high = rows.Max(row => row.Value + row.Stderr), margin = high > low ? high - low : Math.Max(1e-9, Math.Abs(high));
        (figure.Y.Minimum, figure.Y.Maximum) = (low - (0.17 * margin), high + (0.17 * margin));
        if (lines.Count == 2 && others.Count == 0 && results.Swept.Contains(x) && y is "sum_se" or "sum_se_per_cell" or "min_se" or "p05_se")
        {
            MarkGains(figure, [.. lines[0].Join(lines[1], row => At(row).X, row => At(row).X, (first, second) => (At(first).X, first, second))]);
        }

        return figure;

        DataPoint At(Row row) => new(row.Numbers[x]!.Value, row.Value);
    }

    // The second policy's gain over the first, on the side of its line that faces away from the first.
    private static void MarkGains(Figure figure, List<(double X, Row First, Row Second)> points)
    {
        figure.X.MinimumPadding = figure.X.MaximumPadding = 0.08;
        foreach (var (x, first, second) in points.Where(point => point.First.Value > 0))
        {
            var (crowded, side) = (points.Count > 12, second.Value >= first.Value ? 1 : -1);
            figure.Model.Annotations.Add(new TextAnnotation
            {
                Text = (100 * ((second.Value / first.Value) - 1)).ToString("+0.0;−0.0;0.0", CultureInfo.InvariantCulture) + "%",
                TextPosition = new(x, second.Value + (side * second.Stderr)),
                Offset = new(crowded ? 0 : -12 * side, -15 * side),
                TextRotation = crowded ? -90 : 0,
                TextHorizontalAlignment = !crowded ? HorizontalAlignment.Center : side > 0 ? HorizontalAlignment.Left : HorizontalAlignment.Right,
                TextVerticalAlignment = crowded ? VerticalAlignment.Middle : side > 0 ? VerticalAlignment.Bottom : VerticalAlignment.Top,
                FontSize = crowded ? 11 : 14,
                TextColor = Figure.Colour(1),
                StrokeThickness = 0,
                Padding = new(0),
            });
        }
    }

    // Lying down, so that long names have room, and each bar is named beside itself.
    private static Figure Bars(ResultFile results, List<Row> rows, List<string> varying, string y)
    {
        results.RequireFewEnough(rows.Count);
        var names = new CategoryAxis { StartPosition = 1, EndPosition = 0, GapWidth = 0.5, TickStyle = TickStyle.None, AxisTickToLabelDistance = 10 };
        var figure = new Figure(Captions.Axis(y), string.Join(", ", [.. varying, PolicyColumn]), yAxis: names) { Size = new(960, Math.Max(400, 120 + (40 * rows.Count))) };
        var policies = rows.Select(row => row.Texts[PolicyColumn]).Distinct().ToList();
        var bars = new ErrorBarSeries { ErrorStrokeThickness = rows.Exists(row => row.Stderr > 0) ? 1.5 : 0, ErrorWidth = 0.3 };
        foreach (var row in rows)
        {
            names.Labels.Add(Figure.Literal(Captions.Legend([.. varying, PolicyColumn], column => row.Texts[column])));
            bars.Items.Add(new ErrorBarItem(row.Value, row.Stderr) { Color = Figure.Colour(policies.IndexOf(row.Texts[PolicyColumn])) });
        }

        figure.X.MinimumPadding = rows.Exists(row => row.Value < 0) ? 0.05 : 0;
        figure.Model.Series.Add(bars);
        return figure;
    }

    private sealed record Row(Dictionary<string, string> Texts, Dictionary<string, double?> Numbers, double Value, double Stderr);
}
