namespace DaaMimo.PowerControl;

/// <summary>
/// Each beam has a power of its χ or β as its weight, and gets that over the highest load that the weights put on a group
/// that it draws on. So where groups do not overlap, each spends its whole limit.
/// </summary>
internal static class Fractional
{
    public static Allocation Allocate(PowerProblem problem, double exponent, FractionalBasis basis = FractionalBasis.Estimate)
    {
        var (values, limits) = (basis == FractionalBasis.Gain ? problem.Beams.Gain : problem.Beams.Chi, problem.Limits);
        var shape = new double[values.Length];
        var rivals = limits.Overlap ? [Enumerable.Range(0, values.Length)] : limits.Draws.Select(draws => draws.Select(draw => draw.Beam));
        foreach (var beams in rivals)
        {
            // Relative to the largest weight, since χ² or 1/χ² alone could leave the range of a double.
            var reference = exponent < 0 ? beams.Min(beam => values[beam]) : beams.Max(beam => values[beam]);
            foreach (var beam in beams)
            {
                shape[beam] = Math.Pow(values[beam] / reference, exponent / 2);
            }
        }

        var worst = limits.WorstLoads(shape);
        return new(Vectors.From(shape.Length, beam => shape[beam] / Math.Sqrt(worst[beam])), Status.Exact);
    }
}
