using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>The gain at a distance: one slope far out, the exponent 2 nearer in, and flat nearest of all.</summary>
/// <param name="ShadowingDb">The standard deviation, outside free space.</param>
internal sealed record PathLoss(double GainAt1MDb, double Exponent, double FreeSpaceWithinM, double FlatWithinM, double ShadowingDb)
{
    public static PathLoss Of(Scenario scenario) => new(
        scenario.Get(Keys.GainAt1MDb),
        scenario.Get(Keys.PathLossExponent),
        scenario.Get(Keys.FreeSpaceWithinM),
        scenario.Get(Keys.FlatWithinM),
        scenario.Get(Keys.ShadowingDb));

    public Fading At(double distanceM)
    {
        var nearM = Math.Max(distanceM, FlatWithinM);
        var farM = Math.Max(nearM, FreeSpaceWithinM);
        var freeSpaceDb = farM > nearM ? 2 * Decibels.FromLinear(farM / nearM) : 0;
        return new(GainAt1MDb - (Exponent * Decibels.FromLinear(farM)) + freeSpaceDb, distanceM < FreeSpaceWithinM ? 0 : ShadowingDb);
    }
}

/// <summary>The distribution of one pair's gain.</summary>
internal readonly record struct Fading(double MedianDb, double DeviationDb)
{
    /// <summary>For a standard normal z.</summary>
    public double GainDb(double z) => MedianDb + (DeviationDb * z);
}
