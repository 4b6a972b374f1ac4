using DaaMimo.Numerics;

namespace DaaMimo.PowerControl;

/// <summary>One ν in each cell, the largest within that cell's limits.</summary>
internal static class EqualPerCell
{
    public static Allocation Allocate(PowerProblem problem)
    {
        var limits = problem.Limits;
        var atUnitNu = Array.ConvertAll(problem.Beams.Chi, Math.Sqrt);
        var loads = limits.Loads(atUnitNu);
        var peak = new double[limits.CellOf.Max() + 1];
        for (var beam = 0; beam < atUnitNu.Length; beam++)
        {
            peak[limits.CellOf[beam]] = Math.Max(peak[limits.CellOf[beam]], loads[limits.GroupOf[beam]]);
        }

        return new(Vectors.From(atUnitNu.Length, beam => atUnitNu[beam] / Math.Sqrt(peak[limits.CellOf[beam]])), Status.Exact);
    }
}
