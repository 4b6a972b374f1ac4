using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.Linear;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>Max-min fairness: the global maximum of the least SINR, with a proof of how close it is.</summary>
internal static class MaxMinPolicy
{
    public static Allocation Allocate(PowerProblem problem) =>
        problem.Options.UsesBisection ? Allocate(problem, usesBisection: true) : problem.MaxMinByNewton;

    public static Allocation Allocate(PowerProblem problem, bool usesBisection)
    {
        if (problem.Weights is { } weights)
        {
            return WeightedMaxMin.Allocate(problem, weights, usesBisection);
        }

        var bracket = Solve(problem, usesBisection).Bracket;
        var status = bracket.Gap <= problem.Options.Tolerance ? Status.Optimal : Status.Uncertified;
        return new(bracket.Amplitudes, status, bracket.Gap) { Prices = bracket.Proof };
    }

    /// <summary>The balanced bracket, and whether bisection had to finish for Newton's method.</summary>
    /// <param name="enoughSinr">See <see cref="Goal.Sinr"/>.</param>
    /// <param name="hopelessSinr">See <see cref="Goal.Hopeless"/>.</param>
    public static (Bracket Bracket, bool FellBack) Solve(
        PowerProblem problem, bool usesBisection, double enoughSinr = double.PositiveInfinity, double hopelessSinr = 0)
    {
        var goal = new Goal(Tolerances.GapShare * problem.Options.Tolerance, enoughSinr, hopelessSinr);
        var start = Certificate.Initial(problem);
        var bracket = Bracket.Initial(problem, start);
        bracket = usesBisection ? bracket
            : problem.Beams.AddCoherently ? Newton(problem, start, bracket, goal)
            : LinearMaxMin.Newton(problem, start, bracket, goal);
        var fellBack = !usesBisection && !goal.IsMetBy(bracket);
        return (Bisection.Solve(problem, bracket, goal).Balance(problem), fellBack);
    }

    /// <summary>Minimises the certificate's bound directly, by the barrier method on μ.</summary>
    private static Bracket Newton(PowerProblem problem, Certificate start, Bracket bracket, Goal goal)
    {
        using var arena = new Arena();
        var point = new DualPoint(problem, start, new(arena.Zeros(problem.Users, problem.Users))).Equalise(Spread());
        BarrierMethod? method = null;
        for (var steps = 0; point is not null && steps < problem.Options.StepLimits.Newton; steps++)
        {
            var powers = point.SignalPowers();
            var amplitudes = problem.WithPowers(point.Prices.Directions.Amplitudes, powers);
            bracket = bracket.Cap(point.Certificate).Raise(problem, amplitudes);
            if (goal.IsMetBy(bracket) || !double.IsFinite(point.Sinr))
            {
                break;
            }

            var loads = problem.Limits.Loads(amplitudes);
            method ??= new(problem, firstSlack: Math.Max(Vectors.Max(loads) - 1, 1e-3), goal.Gap);
            var perWeight = point.Sinr / Vectors.Dot(point.Prices.Lambda, powers);
            point = method.Step(point, powers, loads, new(Power: 1, perWeight, Spread(), Noise: 10 * Spread()));
        }

        return bracket;

        double Spread() => Math.Max(Tolerances.MinSpread, Tolerances.SpreadOverGap * Math.Min(bracket.Gap, 1));
    }
}
