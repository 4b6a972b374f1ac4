using DaaMimo.PowerControl;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>Picks from a scenario what the later steps depend on, so that they need not know its keys.</summary>
internal static class Settings
{
    public static PolicySettings ForPolicies(Scenario scenario) => new(
        scenario.Get(Keys.MaxMinSolver),
        scenario.Get(Keys.Tolerance),
        scenario.Get(Keys.FractionalExponent));
}
