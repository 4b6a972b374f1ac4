using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.Studies;

internal static class Policies
{
    /// <summary>The policies that need nothing but the SINR's coefficients and the limits.</summary>
    public static Policy[] Optimising { get; } =
        [Policy.MaxMin, Policy.MinPower, Policy.SumSe, Policy.ProportionalFair, Policy.SinrProduct];

    public static ValueKind TargetSinr { get; } = ValueKind.Real(1e-30, 1e30);

    public static Allocation Optimise(Policy policy, PowerProblem problem, double targetSinr) => policy switch
    {
        Policy.MaxMin => MaxMinPolicy.Allocate(problem),
        Policy.MinPower => MinPowerPolicy.Allocate(problem, targetSinr),
        Policy.SumSe => LocalSearch.Allocate(problem, new SumSe(problem.Weights)),
        Policy.ProportionalFair => LocalSearch.Allocate(problem, new ProportionalFair(problem.Weights)),
        Policy.SinrProduct => LocalSearch.Allocate(problem, new SinrProduct(problem.Weights)),
        _ => throw new ArgumentOutOfRangeException(nameof(policy)),
    };
}
