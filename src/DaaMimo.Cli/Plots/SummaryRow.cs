using DaaMimo.Cli.Plots.Reading;

namespace DaaMimo.Cli.Plots;

/// <summary>What a picture needs of one row of a summary.</summary>
/// <param name="X">Of the column that --x names, if that is a result and no swept key.</param>
/// <param name="Value">NaN for an empty cell.</param>
/// <param name="IsMean">Whether it is of several drops.</param>
internal sealed record SummaryRow(Setup Setup, double? X, double Value, double Stderr, bool IsMean, bool IsInfeasible)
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
        return new(setup, x is null ? null : row.Number(x), value, usable, row.Number("drops") > 1, row.Text("status") == "infeasible");
    }

    /// <summary>The value and the ends of its error bar.</summary>
    public double[] Reach => [Value - Stderr, Value, Value + Stderr];
}
