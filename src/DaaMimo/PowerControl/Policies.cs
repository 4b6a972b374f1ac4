using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;

namespace DaaMimo.PowerControl;

internal static class Policies
{
    public static Allocation Allocate(Policy policy, PowerProblem problem, PolicySettings settings) => policy switch
    {
        Policy.Equal => EqualPower.Allocate(problem),
        Policy.EqualPerCell => EqualPerCell.Allocate(problem),
        Policy.Fractional => Fractional.Allocate(problem, settings.FractionalExponent, settings.FractionalBasis),
        Policy.MaxMin => MaxMinPolicy.Allocate(problem, settings.Solver, settings.Tolerance),
        Policy.SumSe => LocalSearch.Allocate(problem, new SumSe(), settings.Tolerance),
        Policy.ProportionalFair => LocalSearch.Allocate(problem, new ProportionalFair(), settings.Tolerance),
        Policy.MinPower => MinPowerPolicy.Allocate(problem, settings.Solver, settings.TargetSinr, settings.Tolerance),
        Policy.Given => Given.Allocate(problem, settings.Amplitudes),
        _ => throw new ArgumentOutOfRangeException(nameof(policy)),
    };
}
