using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>A summary as a line for each policy and each value of the other keys.</summary>
/// <param name="factors">The columns in which the rows differ.</param>
/// <param name="along">The key that changes along a line. It is <paramref name="x"/>, unless that is a result.</param>
internal sealed class CurvePlot(
    Results results, List<SummaryRow> rows, string[] factors, string? along, string x, string y)
{
    private const int MaxMarkers = 20, MaxLinesUnderATick = 2, MaxLettersUnderATick = 14;

    // A larger gain says only that the reference is near zero.
    private const double GainLimitPct = 1000;

    private static readonly Pen CrossPen = new(OxyColors.Black, Thickness: 0, Marker: Marker.Cross);

    public Figure Draw(PlotOptions options)
    {
        results.Check(y, rows.Select(row => row.Value), options.Y);
        results.Check(x, rows.Select(XOf), options.X);
        var companions = FindCompanions();
        var lineFactors = factors.Except([along, .. companions]).OfType<string>().ToArray();
        var lines = rows.GroupBy(row => row.Setup.In(lineFactors), (_, line) => line.OrderBy(XOf).ToList()).ToList();
        lines = Setup.DrawnOnce(lines, line => line[0].Setup, lineFactors, (one, other, _) =>
            one.Select(Drawn).SequenceEqual(other.Select(Drawn)));
        results.RequireFewEnough(lines.Count, Styles.Limit);

        var styles = new Styles(lines.ConvertAll(line => line[0].Setup), lineFactors);
        var hasGains = options.ShowsGains && lines.Count == 2 && lineFactors is [Results.PolicyColumn] && x == along
            && y is "sum_se" or "sum_se_per_cell" or "min_se" or "p05_se";
        var gains = hasGains ? Gains(lines[0], lines[1]) : [];
        var figure = NewFigure(options, companions, gains.ConvertAll(gain => gain.Above));
        foreach (var line in lines)
        {
            var pen = styles.PenOf(line[0].Setup);
            var note = line.Exists(row => At(row).IsDefined()) ? "" : " (no value)";
            var name = Captions.Legend(line[0].Setup, lines.Count > 1 ? lineFactors : [Results.PolicyColumn]) + note;
            figure.Add(lines.Count > 1 || options.Labels.Exist ? name : null, pen, frame => DrawLine(frame, line, pen));
        }

        lines.ForEach(line => figure.Layers.Add(frame => DrawMarkers(frame, line, styles.PenOf(line[0].Setup))));
        if (rows.FindAll(row => row.IsInfeasible && At(row).IsDefined()) is { Count: > 0 } infeasible)
        {
            figure.Add("target infeasible", CrossPen, frame => frame.Markers(infeasible.Select(At), CrossPen));
        }

        figure.Layers.Add(frame => frame.LabelsThatFit(gains, styles.PenOf(lines[^1][0].Setup).Colour));
        return figure;
    }

    private double XOf(SummaryRow row) =>
        x == along ? double.Parse(row.Setup[x]!, CultureInfo.InvariantCulture) : row.X ?? double.NaN;

    private DataPoint At(SummaryRow row) => new(XOf(row), row.Value);

    private (double, double, double, bool) Drawn(SummaryRow row) => (XOf(row), row.Value, row.Stderr, row.IsInfeasible);

    /// <summary>The keys that vary along a line: those swept in step, and the one that find searched.</summary>
    private List<string> FindCompanions()
    {
        var setups = rows.ConvertAll(row => row.Setup);
        var companions = new List<string>();
        var candidates = factors.Where(factor => along is not null && factor != along && Header.IsSweepable(factor));
        var isSpreadOverRuns = along is null || setups.GroupBy(s => s.Header).All(run => Setup.Count(run, along) == 1);
        foreach (var key in candidates.Reverse().OrderByDescending(key => Setup.Count(setups, key)))
        {
            var rest = factors.Except([key, .. companions]).ToArray();
            var lines = setups.GroupBy(s => (s.In(rest.Except([along!])), isSpreadOverRuns ? null : s.Header));
            var followsFromRest = Setup.Count(setups, rest) == Setup.Count(setups, factors);
            if (followsFromRest && lines.Any(line => Setup.Count(line, key) > 1))
            {
                companions.Insert(0, key);
            }
        }

        return companions;
    }

    private Figure NewFigure(PlotOptions options, List<string> companions, List<bool> gainsAbove)
    {
        var isMean = rows.Exists(row => row.IsMean);
        string[] stacked = [.. companions.Where(key => key != y && HasOneShortValueAtEachStep(key)).TakeLast(MaxLinesUnderATick)];
        var xTitle = Captions.Stacked(Captions.Axis(x, isMean), stacked);
        var across = new Axis(xTitle, options.X, rows.Select(XOf), gainsAbove.Count > 0 ? 0.085 : 0.05)
        {
            Steps = x == along ? [.. rows.Select(XOf).Distinct()] : [],
            Under = stacked is [] ? null : rows.DistinctBy(XOf).ToDictionary(XOf, row => Array.ConvertAll(stacked, key => Under(row, key))),
        };

        var shown = rows.FindAll(row => options.X.Shows(XOf(row)) && options.Y.CanPlace(row.Value));
        var heights = (shown.Count > 0 ? shown : rows).SelectMany(row => row.Extent);

        // Gains that are crowded are turned upright, and then need more room.
        var gainRoom = gainsAbove.Count * 70 > options.Sheet.Width ? 0.28 : 0.14;
        var padding = (gainsAbove.Contains(false) ? gainRoom : 0.06, gainsAbove.Contains(true) ? gainRoom : 0.06);
        var up = new Axis(Captions.Axis(y, isMean, rows.Select(row => row.Setup)), options.Y, heights, padding)
        {
            Steps = Header.IsSweepable(y) ? [.. rows.Select(row => row.Value).Where(double.IsFinite).Distinct()] : [],
        };
        return new(options.Sheet, across, up);
    }

    private static string Under(SummaryRow row, string key) =>
        row.Setup[key] is { Length: > 0 } text ? Keys.Find(key)!.Kind.IsNumber ? text.Replace('-', '−') : text : "default";

    private bool HasOneShortValueAtEachStep(string key) => x == along && rows.GroupBy(XOf, row => Under(row, key))
        .All(step => step.Distinct().ToList() is [{ Length: <= MaxLettersUnderATick }]);

    private void DrawLine(Frame frame, List<SummaryRow> line, Pen pen)
    {
        frame.Line(line.Select(At), pen);
        foreach (var row in line.Where(row => row.Stderr > 0))
        {
            frame.ErrorBar(new(XOf(row), row.Value - row.Stderr), new(XOf(row), row.Value + row.Stderr), pen.Colour);
        }
    }

    // A marker on every point of a dense line would hide its dash pattern.
    private void DrawMarkers(Frame frame, List<SummaryRow> line, Pen pen)
    {
        var points = line.Select(At).Where(point => point.IsDefined()).ToList();
        var stride = (points.Count + MaxMarkers - 1) / MaxMarkers;
        frame.Markers(points.Where((_, i) => i % stride == 0), pen);
    }

    // The second policy's gain over the first, on the side of its line that faces away from the first.
    private List<(string Text, DataPoint Point, bool Above)> Gains(List<SummaryRow> reference, List<SummaryRow> line) =>
    [
        .. from first in reference
           join second in line on XOf(first) equals XOf(second)
           let gainPct = Math.Round(100 * ((second.Value / first.Value) - 1), 1)
           where first.Value > 0 && gainPct < GainLimitPct && !first.IsInfeasible && !second.IsInfeasible
           let above = second.Value >= first.Value
           let end = new DataPoint(XOf(second), second.Value + (above ? second.Stderr : -second.Stderr))
           select (gainPct.ToString("+0.0;−0.0;0.0", CultureInfo.InvariantCulture) + "%", end, above),
    ];
}
