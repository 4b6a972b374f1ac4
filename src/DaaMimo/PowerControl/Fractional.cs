using DaaMimo.Numerics;

namespace DaaMimo.PowerControl;

/// <summary>Each group spends its whole limit, shared among its beams in proportion to a power of χ.</summary>
internal static class Fractional
{
    public static Allocation Allocate(PowerProblem problem, double exponent)
    {
        var (chi, limits) = (problem.Beams.Chi, problem.Limits);

        // Relative to the group's largest share, since χ² or 1/χ² alone could leave the range of a double.
        var reference = Array.ConvertAll(limits.Members, beams => exponent < 0 ? beams.Min(beam => chi[beam]) : beams.Max(beam => chi[beam]));
        var shape = Vectors.From(chi.Length, beam => Math.Pow(chi[beam] / reference[limits.GroupOf[beam]], exponent / 2));
        var loads = limits.Loads(shape);
        return new(Vectors.From(chi.Length, beam => shape[beam] / Math.Sqrt(loads[limits.GroupOf[beam]])), Status.Exact);
    }
}
