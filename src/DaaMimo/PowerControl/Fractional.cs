using DaaMimo.Numerics;

namespace DaaMimo.PowerControl;

/// <summary>Each group spends its whole limit, shared among its links in proportion to a power of χ.</summary>
internal static class Fractional
{
    public static Allocation Allocate(PowerProblem problem, double exponent)
    {
        var (chi, limits) = (problem.Coefficients.Chi, problem.Limits);

        // Relative to the group's largest share, since χ² or 1/χ² alone could leave the range of a double.
        var reference = Array.ConvertAll(limits.Members, links => exponent < 0 ? links.Min(link => chi[link]) : links.Max(link => chi[link]));
        var shape = Vectors.From(chi.Length, link => Math.Pow(chi[link] / reference[limits.GroupOf[link]], exponent / 2));
        var loads = limits.Loads(shape);
        return new(Vectors.From(chi.Length, link => shape[link] / Math.Sqrt(loads[limits.GroupOf[link]])), Status.Exact);
    }
}
