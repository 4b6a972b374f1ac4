using DaaMimo.Numerics;

namespace DaaMimo.PowerControl;

/// <summary>One ν in each cell, the largest within that cell's limits.</summary>
internal static class EqualPerCell
{
    public static Allocation Allocate(PowerProblem problem)
    {
        var limits = problem.Limits;
        var atUnitNu = Array.ConvertAll(problem.Coefficients.Chi, Math.Sqrt);
        var loads = limits.Loads(atUnitNu);
        var peak = new double[limits.CellOf.Max() + 1];
        for (var link = 0; link < atUnitNu.Length; link++)
        {
            peak[limits.CellOf[link]] = Math.Max(peak[limits.CellOf[link]], loads[limits.GroupOf[link]]);
        }

        return new(Vectors.From(atUnitNu.Length, link => atUnitNu[link] / Math.Sqrt(peak[limits.CellOf[link]])), Status.Exact);
    }
}
