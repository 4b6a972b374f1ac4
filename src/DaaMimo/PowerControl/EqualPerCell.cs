namespace DaaMimo.PowerControl;

/// <summary>Powers in proportion to χ within each cell, the highest within that cell's limits.</summary>
internal static class EqualPerCell
{
    public static Allocation Allocate(PowerProblem problem)
    {
        var limits = problem.Limits;
        var atUnitNu = Array.ConvertAll(problem.Beams.Chi, Math.Sqrt);
        var worst = limits.WorstLoads(atUnitNu);
        var peak = new double[limits.CellOf.Max() + 1];
        for (var beam = 0; beam < atUnitNu.Length; beam++)
        {
            peak[limits.CellOf[beam]] = Math.Max(peak[limits.CellOf[beam]], worst[beam]);
        }

        return new(Vectors.From(atUnitNu.Length, beam => atUnitNu[beam] / Math.Sqrt(peak[limits.CellOf[beam]])), Status.Exact);
    }
}
