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

    public static SolverOptions ForSolvers(Scenario scenario, StepLimits stepLimits) =>
        new(scenario.Get(Keys.MaxMinSolver) == Solver.Bisection, scenario.Get(Keys.Tolerance), stepLimits);
}
