using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Energy;
using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;
using DaaMimo.Precoding;

namespace DaaMimo.Studies;

/// <summary>What each policy computes.</summary>
internal static class Policies
{
    /// <summary>Those that need only the SINR's coefficients, limits and any targets, as `solve` has them.</summary>
    public static OrderedDictionary<Policy, Func<PowerProblem, double[], Allocation>> OfAProblem { get; } = new()
    {
        [Policy.MaxMin] = (problem, _) => MaxMinPolicy.Allocate(problem),
        [Policy.MinPower] = MinPowerPolicy.Allocate,
        [Policy.SumSe] = (problem, _) => LocalSearch.Allocate(problem, new SumSe(problem.Weights)),
        [Policy.ProportionalFair] = (own, _) => LocalSearch.Allocate(own, new ProportionalFair(own.Weights)),
        [Policy.SinrProduct] = (problem, _) => LocalSearch.Allocate(problem, new SinrProduct(problem.Weights)),
    };

    public static ValueKind TargetSinr { get; } = ValueKind.Real(1e-30, 1e30);

    public static PrecodedAllocation Allocate(this PreparedDrop drop, Policy policy)
    {
        var (beams, settings) = (drop.Precoded, drop.Settings);
        return policy switch
        {
            _ when drop.Network.IsOutage => Fixed([]),
            Policy.Equal => Fixed(ClosedFormPolicies.Equal(beams.Chi, beams.PowerOfAllCells)),
            Policy.EqualPerCell => Fixed(ClosedFormPolicies.EqualPerCell(beams.Limits, beams.Chi, beams.Cells)),
            Policy.Uniform => Fixed(ClosedFormPolicies.Uniform(beams.Limits)),
            Policy.Fractional => Fixed(Fractional(beams, settings.Fractional)),
            Policy.Given => Fixed(GivenPowers.Amplitudes(drop.GivenByLink, beams)),
            Policy.MaxMin when settings.Precoder.IsOptimal => drop.Optimum,
            Policy.EnergyEfficiency => new(beams, EnergyEfficiencyPolicy.Allocate(
                drop.Problem, settings.Energy.ForSearch(drop.Network), drop.Targets)),
            Policy.MinConsumption => new(beams, MinConsumptionPolicy.Allocate(
                drop.Problem, settings.Energy.ForSwitching(drop.Network, settings.TargetSe!.Value), drop.Targets)),
            _ => new(beams, OfAProblem[policy](drop.Problem, drop.Targets)),
        };

        // Nothing is scaled, but the status tells of an overload.
        PrecodedAllocation Fixed(double[] amplitudes)
        {
            var isSampled = beams.Sample is not null || settings.Bound != SeBound.Hardening;
            var isOver = beams.Limits.PeakLoad(amplitudes) > Tolerances.OverLimit;
            return new(beams, new(amplitudes, isOver ? Status.OverLimit : isSampled ? Status.Sampled : Status.Exact));
        }
    }

    private static double[] Fractional(PrecodedBeams beams, FractionalRule rule)
    {
        var basis = rule.ByGain ? beams.Gain : beams.Chi;
        if (rule.PeakExponent is not { } peakExponent)
        {
            return ClosedFormPolicies.Fractional(beams.Limits, basis, rule.Exponent);
        }

        var peakShares = Vectors.From(basis.Length, user => Vectors.Max(beams.Share.AsSpan(beams.Links.Of(user))));
        return ClosedFormPolicies.FractionalByPeak(beams.Limits, basis, rule.Exponent, peakShares, peakExponent);
    }
}
