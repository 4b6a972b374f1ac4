using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;

namespace DaaMimo.Cli.Plots;

/// <summary>Reads a summary, and chooses its picture: curves over a swept number, or bars where there is none.</summary>
internal static class SummaryPlot
{
    // Hundreds of points on each of the most lines that can be drawn.
    private const int MaxRows = 20_000;

    public static Figure Draw(Results results, string? x, string y, PlotOptions options)
    {
        var xIsResult = x is not (null or Results.PolicyColumn) && !Header.IsSweepable(x);
        var rows = Read(results, x, y, xIsResult);
        var setups = rows.ConvertAll(row => row.Setup);

        // In the output of find, y may be the key that was searched. It then follows from the others, and names no line.
        var factors = Setup.Varying(setups, results.Factors);
        if (y != x && factors.Except([y]).ToArray() is var others && Setup.Count(setups, others) == rows.Count)
        {
            factors = others;
        }

        var numbers = factors.Where(factor => IsNumberIn(setups, factor));
        var along = x is null || xIsResult ? numbers.Reverse().MaxBy(key => Setup.Count(setups, key)) : x;
        if (xIsResult && rows.Exists(row => row.X is null && !row.IsInfeasible && !double.IsNaN(row.Value)))
        {
            throw results.Error($"column '{x}' has empty cells, so it cannot be the x axis. Leave those rows out with --where.");
        }

        return xIsResult || (along is not null && IsNumberIn(setups, along))
            ? new CurvePlot(results, rows, factors, along, x ?? along!, y).Draw(options)
            : BarPlot.Draw(results, rows, factors, y, options);
    }

    private static List<SummaryRow> Read(Results results, string? x, string y, bool xIsResult) =>
        results.Read<List<SummaryRow>>(x is null ? [y] : [x, y], () => [], (rows, row, setup) =>
        {
            rows.Add(SummaryRow.Of(row, setup, xIsResult ? x : null, y));
            if (rows.Count > MaxRows)
            {
                throw results.Error($"this has more than {Numbers.Grouped(MaxRows)} points, which could not be told apart. "
                    + "Choose some with --where.");
            }
        });

    private static bool IsNumberIn(List<Setup> setups, string factor) =>
        Keys.Find(factor) is { Kind.IsNumber: true } && setups.TrueForAll(setup => !string.IsNullOrEmpty(setup[factor]));
}
