using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;

namespace DaaMimo.Cli.Plots;

/// <summary>Reads a summary, and draws curves over a swept number, or bars if there is none.</summary>
internal static class SummaryPlot
{
    // Hundreds of points on each of the most lines that can be drawn.
    private static readonly (int, string) Limit = (20_000, "points");

    public static Figure Draw(Results results, string? x, string y, PlotOptions options)
    {
        var xIsResult = x is not (null or Results.PolicyColumn) && !Header.IsSweepable(x);
        var points = results.Read<SummaryRow>(
            x is null ? [y] : [x, y], (row, setup) => SummaryRow.Of(row, setup, xIsResult ? x : null, y), Limit);
        var rows = points.ConvertAll(point => point.Items[0]);
        rows = options.ShowsErrorBars ? rows : rows.ConvertAll(row => row with { Stderr = 0 });
        var setups = rows.ConvertAll(row => row.Setup);

        // After find, y may be the key that was searched. It then follows from the others, and names no line.
        var factors = Setup.Varying(setups, results.Factors);
        if (y != x && factors.Except([y]).ToArray() is var others && Setup.Count(setups, others) == rows.Count)
        {
            factors = others;
        }

        var numbers = factors.Where(factor => IsNumberIn(setups, factor));
        var along = x is null || xIsResult ? numbers.Reverse().MaxBy(key => Setup.Count(setups, key)) : x;
        if (xIsResult && rows.Exists(row => row.X is null && !row.IsInfeasible && !double.IsNaN(row.Value)))
        {
            throw results.Error(
                $"column '{x}' has empty cells, so it cannot be the x axis. Leave those rows out with --where.");
        }

        return xIsResult || (along is not null && IsNumberIn(setups, along))
            ? new CurvePlot(results, rows, factors, along, x ?? along!, y).Draw(options)
            : BarPlot.Draw(results, rows, factors, y, options);
    }

    private static bool IsNumberIn(List<Setup> setups, string factor) => Keys.Find(factor) is { Kind.IsNumber: true }
        && setups.TrueForAll(setup => !string.IsNullOrEmpty(setup[factor]));
}

/// <summary>What a picture needs of one row of a summary.</summary>
/// <param name="X">The value of the --x column, if that is a result rather than a swept key.</param>
/// <param name="Value">NaN for an empty cell.</param>
/// <param name="IsMean">Whether it is an average over several drops.</param>
internal readonly record struct SummaryRow(
    Setup Setup, double? X, double Value, double Stderr, bool IsMean, bool IsInfeasible)
{
    public static SummaryRow Of(ResultReader row, Setup setup, string? x, string y)
    {
        var value = row.Number(y) ?? double.NaN;
        var stderr = y switch
        {
            // The sum per cell has the sum's relative error.
            "sum_se" or "sum_se_per_cell" => row.Number("sum_se_stderr") * value / row.Number("sum_se"),
            "p05_se" => row.Number("p05_se_stderr"),
            _ => null,
        };
        var usable = stderr > 0 && double.IsFinite(stderr.Value) ? stderr.Value : 0;
        var isInfeasible = row.Text("status") == "infeasible";
        return new(setup, x is null ? null : row.Number(x), value, usable, row.Number("drops") > 1, isInfeasible);
    }

    /// <summary>The value and the ends of its error bar.</summary>
    public double[] Extent => [Value - Stderr, Value, Value + Stderr];
}
