using DaaMimo.PowerControl;
using DaaMimo.Precoding;

namespace DaaMimo.Studies;

/// <summary>Picks from a scenario what the later steps depend on, so that they need not know its keys.</summary>
internal static class Settings
{
    public static Precoder ForPrecoding(Scenario scenario) => new(
        scenario.Get(Keys.PrecodingScheme),
        scenario.Get(Keys.PrecodingNormalization),
        scenario.Get(Keys.Realizations));

    public static PolicySettings ForPolicies(Scenario scenario) => new(
        scenario.Get(Keys.MaxMinSolver),
        scenario.Get(Keys.Tolerance),
        scenario.Get(Keys.FractionalExponent),
        scenario.Get(Keys.Basis));
}
