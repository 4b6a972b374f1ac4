using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>The least total power that gives every user a SINR within the limits, with a proof; or a proof that none does.</summary>
internal static class MinPowerPolicy
{
    public static Allocation Allocate(PowerProblem problem, Solver solver, double target, double tolerance)
    {
        // Max-min goes only as far as it takes to tell whether the target is within reach.
        var reach = MaxMinPolicy.Solve(problem, solver, tolerance, target).Bracket;
        if (!(reach.Lower >= target))
        {
            return new(reach.Amplitudes, reach.Upper < target ? Status.Infeasible : Status.Uncertified, reach.Gap);
        }

        var bracket = new PowerBracket(problem, target, reach.Amplitudes);
        Narrow(problem, solver, bracket, tolerance);
        var status = bracket.Gap <= tolerance ? Status.Optimal : Status.Uncertified;
        return new(bracket.Amplitudes, status, double.IsFinite(bracket.Gap) ? bracket.Gap : null);
    }

    // The cone program finishes what Newton's method leaves open.
    private static void Narrow(PowerProblem problem, Solver solver, PowerBracket bracket, double tolerance)
    {
        if (solver == Solver.Newton)
        {
            PriceNewton.Solve(problem, bracket, tolerance);
        }

        if (!(bracket.Gap <= tolerance))
        {
            OneConeProgram.Solve(problem, bracket, tolerance);
        }

        bracket.Tighten();
    }
}
