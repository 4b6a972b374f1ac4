namespace DaaMimo.PowerControl;

/// <summary>The policies that need no search. Each gives amplitudes.</summary>
internal static class ClosedFormPolicies
{
    /// <summary>The paper's baseline: a total power, shared in proportion to χ. It may pass a limit.</summary>
    public static double[] Equal(double[] chi, double totalPower)
    {
        var nuSquared = totalPower / Vectors.Sum(chi);
        return Array.ConvertAll(chi, own => Math.Sqrt(nuSquared * own));
    }

    /// <summary>Powers in proportion to χ within each cell, as high as that cell's limits allow.</summary>
    public static double[] EqualPerCell(PowerLimits limits, double[] chi, int[] cellOfBeam)
    {
        var atUnitNu = Array.ConvertAll(chi, Math.Sqrt);
        var worstLoads = limits.WorstLoads(atUnitNu);
        var peakOfCell = new double[cellOfBeam.Max() + 1];
        foreach (var (beam, cell) in cellOfBeam.Index())
        {
            peakOfCell[cell] = Math.Max(peakOfCell[cell], worstLoads[beam]);
        }

        return Vectors.From(chi.Length, beam => atUnitNu[beam] / Math.Sqrt(peakOfCell[cellOfBeam[beam]]));
    }

    /// <summary>
    /// Fractional power control: power = weight / the highest load that the weights put on the beam's groups, with
    /// weight = basis^exponent. So where groups do not overlap, each spends its whole limit.
    /// </summary>
    /// <param name="divisors">By beam, what the weight is divided by, if anything.</param>
    public static double[] Fractional(PowerLimits limits, double[] basis, double exponent, double[]? divisors = null)
    {
        var shape = new double[basis.Length];
        var competitors = limits.Overlap
            ? [Enumerable.Range(0, basis.Length)]
            : limits.Members.Select(members => members.Select(member => member.Beam));
        foreach (var beams in competitors)
        {
            // Relative to the largest weight, since χ² or 1/χ² alone could leave the range of a double.
            var reference = exponent < 0 ? beams.Min(beam => basis[beam]) : beams.Max(beam => basis[beam]);
            foreach (var beam in beams)
            {
                shape[beam] = Math.Pow(basis[beam] / reference, exponent / 2) / Math.Sqrt(divisors?[beam] ?? 1);
            }
        }

        var worstLoads = limits.WorstLoads(shape);
        return Vectors.From(shape.Length, beam => shape[beam] / Math.Sqrt(worstLoads[beam]));
    }

    /// <summary>
    /// Equation 7.43 of Foundations of User-Centric Cell-Free Massive MIMO. With ω a beam's largest share at one array,
    /// its weight is divided by a power of ω, and under limits for each array it counts with ω at all of them.
    /// </summary>
    public static double[] FractionalByPeak(
        PowerLimits limits, double[] basis, double exponent, double[] peakShares, double peakExponent)
    {
        BeamShare AtPeak(BeamShare own) => own with { Share = Math.Max(own.Share, peakShares[own.Beam]) };
        var cautious = new PowerLimits(
            limits.Beams, limits.Budget, Array.ConvertAll(limits.Members, own => Array.ConvertAll(own, AtPeak)));
        return Fractional(cautious, basis, exponent, Array.ConvertAll(peakShares, peak => Math.Pow(peak, peakExponent)));
    }

    /// <summary>The same power for each beam of a group.</summary>
    public static double[] Uniform(PowerLimits limits) => Fractional(limits, Vectors.From(limits.Beams, _ => 1), 0);
}
