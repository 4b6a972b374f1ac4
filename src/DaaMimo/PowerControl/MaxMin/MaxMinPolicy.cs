namespace DaaMimo.PowerControl.MaxMin;

/// <summary>The global maximum of the least SINR, with a proof of how close it is.</summary>
internal static class MaxMinPolicy
{
    public static Allocation Allocate(PowerProblem problem, Solver solver, double tolerance) =>
        problem.MaxMinSolved.GetOrAdd((solver, tolerance, problem.StepLimits), _ =>
        {
            var bracket = Solve(problem, solver, tolerance).Bracket;
            return new(bracket.Amplitudes, bracket.Gap <= tolerance ? Status.Optimal : Status.Uncertified, bracket.Gap);
        });

    /// <summary>The balanced bracket, and whether bisection had to finish for Newton's method.</summary>
    public static (Bracket Bracket, bool FellBack) Solve(
        PowerProblem problem, Solver solver, double tolerance, double enough = double.PositiveInfinity)
    {
        // A little inside the tolerance, so that the rounding of the last balancing cannot undo the proof.
        var goal = new Goal(0.99 * tolerance, enough);
        var start = Certificate.Initial(problem);
        var bracket = Bracket.Initial(problem, start);
        if (solver == Solver.Newton)
        {
            bracket = DualNewton.Solve(problem, start, bracket, goal);
        }

        var fellBack = solver == Solver.Newton && !goal.IsMetBy(bracket);
        return (Bisection.Solve(problem, bracket, goal).Balance(problem), fellBack);
    }
}
