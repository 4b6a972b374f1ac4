using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;
using OxyPlot;

namespace DaaMimo.Cli.Plots;

/// <summary>A summary as a bar chart. The bars are horizontal, so that long names have room.</summary>
internal static class BarPlot
{
    private const double HalfThickness = 0.33;

    public static Figure Draw(Results results, List<SummaryRow> rows, string[] factors, string y, PlotOptions options)
    {
        if (options.Y.IsLog || options.Y.Limits is not null)
        {
            throw results.Error("this gives bars, whose values run along x. Use --xlim and --log-x.");
        }

        results.Check(y, rows.Select(row => row.Value), options.X);

        // Two single values may be equal by chance, so here the key must be one that is for other policies.
        rows = Setup.DrawnOnce(rows, row => row.Setup, factors, (one, other, key) => one.Extent.SequenceEqual(other.Extent)
            && key.OnlyFor?.All(policy => Names.Of(policy) != one.Setup[Results.PolicyColumn]) == true);
        results.RequireFewEnough(rows.Count, Styles.Limit);

        // The policy comes last, since it changes from each bar to the next.
        var naming = factors.DefaultIfEmpty(Results.PolicyColumn).OrderBy(factor => factor == Results.PolicyColumn);
        var bars = options.Labels.Apply(rows.Select(row => (Captions.Legend(row.Setup, naming) + NoteOn(row), row)));
        string[] labels = [.. bars.Select(bar => bar.Name)];
        var names = new Axis("", options.Y, [-0.6, rows.Count - 0.4], padding: 0) { Names = labels };
        var figure = new Figure(options.Sheet, ValueAxis(rows, y, options.X), names);
        var styles = new Styles(rows.ConvertAll(row => row.Setup), factors);
        foreach (var (index, row) in bars.Select(bar => bar.Item).Index().Where(entry => options.X.CanPlace(entry.Item.Value)))
        {
            figure.Layers.Add(frame => DrawBar(frame, row, rows.Count - 1 - index, styles.PenOf(row.Setup).Colour));
        }

        return figure;
    }

    private static string NoteOn(SummaryRow row) =>
        row.IsInfeasible ? " (infeasible)" : double.IsNaN(row.Value) ? " (no value)" : "";

    // Bars start at zero, or on a logarithmic axis at the power of ten below the shortest.
    private static Axis ValueAxis(List<SummaryRow> rows, string y, AxisOptions options)
    {
        var title = Captions.Axis(y, rows.Exists(row => row.IsMean), rows.Select(row => row.Setup));
        var values = rows.SelectMany(row => row.Extent).Where(options.CanPlace).ToList();
        var start = options.IsLog ? Math.Pow(10, Math.Ceiling(Math.Log10(values.Min())) - 1) : 0;
        var padded = new Axis(title, options, [start, .. values]);
        var startsAtBase = options.Limits is null && values.Min() >= 0;
        return startsAtBase ? new(title, options with { Limits = (start, padded.High) }, values) : padded;
    }

    private static void DrawBar(Frame frame, SummaryRow row, int place, OxyColor colour)
    {
        frame.Box(new(0, place - HalfThickness), new(row.Value, place + HalfThickness), colour);
        if (row.Stderr > 0)
        {
            frame.ErrorBar(new(row.Value - row.Stderr, place), new(row.Value + row.Stderr, place), OxyColors.Black);
        }
    }
}
