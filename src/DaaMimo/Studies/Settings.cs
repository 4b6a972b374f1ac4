using DaaMimo.Networks;
using DaaMimo.PowerControl;

namespace DaaMimo.Studies;

/// <param name="ByGain">Whether the basis is β, and not χ.</param>
/// <param name="PeakExponent">Null unless the cell-free textbook's rule for joint beams applies.</param>
internal sealed record FractionalRule(bool ByGain, double Exponent, double? PeakExponent);

/// <summary>All that the steps after the network take from a scenario, read once, so that they know no keys.</summary>
internal sealed class Settings(Scenario scenario, StepLimits stepLimits)
{
    /// <summary>For messages, and for an export to write again.</summary>
    public Scenario Scenario => scenario;

    public Precoder Precoder { get; } = scenario.Precoder;

    public double PrecodingTolerance { get; } = scenario.Get(Keys.PrecodingTolerance);

    public SolverOptions Solver { get; } =
        new(AlgorithmOf(scenario.Get(Keys.MaxMinSolver)), scenario.Get(Keys.Tolerance), stepLimits);

    public double? TargetSe { get; } = scenario.Get(Keys.TargetSe);

    public SeBound Bound { get; } = scenario.Get(Keys.Bound);

    public bool ListsWholeCells { get; } = scenario.ClusterRule == ClusterRule.WholeCell;

    public FractionalRule Fractional { get; } = new(
        scenario.Get(Keys.Basis) == FractionalBasis.Gain,
        scenario.Get(Keys.FractionalExponent),
        scenario.Precoder.IsJoint ? scenario.Get(Keys.PeakExponent) : null);

    public EnergyModel Energy { get; } = new(
        scenario.Get(Keys.BandwidthMhz),
        scenario.Get(Keys.AmplifierEfficiency),
        scenario.Get(Keys.ArrayW),
        scenario.Get(Keys.AntennaW),
        scenario.Get(Keys.FronthaulWPerGbps));

    public static Algorithm AlgorithmOf(Solver solver) =>
        solver == Scenarios.Solver.Newton ? Algorithm.Newton : Algorithm.Bisection;

    /// <summary>Each link's power in the scenario's power file / reference power.</summary>
    public double[] GivenPowers(Network network, int drop) => Studies.GivenPowers.ByLink(scenario, network, drop);
}
