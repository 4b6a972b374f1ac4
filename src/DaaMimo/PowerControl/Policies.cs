using DaaMimo.PowerControl.Local;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Scenarios;

namespace DaaMimo.PowerControl;

internal static class Policies
{
    public static Allocation Allocate(Policy policy, PowerProblem problem, Scenario scenario) => policy switch
    {
        Policy.Equal => EqualPower.Allocate(problem),
        Policy.EqualPerCell => EqualPerCell.Allocate(problem),
        Policy.Fractional => Fractional.Allocate(problem, scenario.Get(Keys.FractionalExponent)),
        Policy.MaxMin => MaxMinPolicy.Allocate(problem, scenario.Get(Keys.MaxMinSolver), scenario.Get(Keys.Tolerance)),
        Policy.SumSe => LocalSearch.Allocate(problem, new SumSe(), scenario.Get(Keys.Tolerance)),
        Policy.ProportionalFair => LocalSearch.Allocate(problem, new ProportionalFair(), scenario.Get(Keys.Tolerance)),
        _ => throw new ArgumentOutOfRangeException(nameof(policy)),
    };
}
