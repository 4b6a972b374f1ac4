namespace DaaMimo.PowerControl;

/// <summary>The paper's baseline: the power of all cells, shared in proportion to χ. It meets the limits only on average.</summary>
internal static class EqualPower
{
    public static Allocation Allocate(PowerProblem problem)
    {
        var chi = problem.Beams.Chi;
        var nuSquared = problem.Limits.PowerOfAllCells / Vectors.Sum(chi);
        var amplitudes = Vectors.From(chi.Length, beam => Math.Sqrt(nuSquared * chi[beam]));
        return Given.Allocate(problem, amplitudes);
    }
}
