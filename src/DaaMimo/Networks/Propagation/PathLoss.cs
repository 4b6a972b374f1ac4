namespace DaaMimo.Networks.Propagation;

/// <summary>The three-slope path loss: flat nearest the array, then the exponent 2, then its own exponent.</summary>
/// <param name="ShadowingDb">The standard deviation, outside free space.</param>
internal sealed record PathLoss(
    double GainAt1MDb, double Exponent, double FreeSpaceWithinM, double FlatWithinM, double ShadowingDb)
{
    public Fading At(double distanceM)
    {
        var nearM = Math.Max(distanceM, FlatWithinM);
        var farM = Math.Max(nearM, FreeSpaceWithinM);
        var freeSpaceDb = farM > nearM ? 2 * Decibels.FromLinear(farM / nearM) : 0;
        var medianDb = GainAt1MDb - (Exponent * Decibels.FromLinear(farM)) + freeSpaceDb;
        return new(medianDb, distanceM < FreeSpaceWithinM ? 0 : ShadowingDb);
    }
}

/// <summary>The antenna element of 3GPP TR 38.901, table 7.3-1.</summary>
internal static class Sector
{
    private const double PeakDbi = 8, BeamwidthDeg = 65, MaxLossDb = 30;

    /// <summary>At these angles from the main lobe.</summary>
    public static double GainDb(double azimuthDeg, double elevationDeg) =>
        PeakDbi - Math.Min(12 * Math.Pow(double.Hypot(azimuthDeg, elevationDeg) / BeamwidthDeg, 2), MaxLossDb);
}

/// <summary>The distribution of one pair's gain.</summary>
internal readonly record struct Fading(double MedianDb, double DeviationDb)
{
    /// <summary>For a standard normal z.</summary>
    public double GainDb(double z) => MedianDb + (DeviationDb * z);
}
