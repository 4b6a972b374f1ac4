using DaaMimo.Cli.Plots.Drawing;
using DaaMimo.Cli.Plots.Reading;

namespace DaaMimo.Cli.Plots;

internal static class AxisChecks
{
    /// <summary>Refuses a column with nothing to draw, and warns of values that the axis cannot show.</summary>
    public static void Check(this Results results, string column, IEnumerable<double> values, AxisOptions axis)
    {
        var known = values.Where(double.IsFinite).ToList();
        if (known.Count == 0)
        {
            throw results.Error($"column '{column}' is empty in every row.");
        }

        if (!known.Exists(axis.CanPlace))
        {
            throw results.Error($"no value of '{column}' is above 0, so it cannot have a logarithmic axis.");
        }

        if (!known.TrueForAll(axis.CanPlace))
        {
            results.Warnings.Add($"some values of '{column}' are not above 0, so the logarithmic axis does not show them.");
        }

        if (!known.Exists(axis.Shows))
        {
            results.Warnings.Add($"no value of '{column}' lies within the axis's limits.");
        }
    }
}
