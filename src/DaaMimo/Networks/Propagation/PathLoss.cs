using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>The gain at a distance, before shadowing.</summary>
internal sealed record PathLoss(double GainAt1MDb, double Exponent)
{
    public static PathLoss Of(Scenario scenario) => new(scenario.Get(Keys.GainAt1MDb), scenario.Get(Keys.PathLossExponent));

    public double GainDb(double distanceM) => GainAt1MDb - (Exponent * Decibels.FromLinear(distanceM));
}
