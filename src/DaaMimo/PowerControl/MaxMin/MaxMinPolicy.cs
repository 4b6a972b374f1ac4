using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>Max-min fairness: the global maximum of the least SINR, with a proof of how close it is.</summary>
internal static class MaxMinPolicy
{
    public static Allocation Allocate(PowerProblem problem) => problem.MaxMinBy(problem.Options.Algorithm);

    /// <summary>The same, without looking whether the problem has it already.</summary>
    public static Allocation Compute(PowerProblem problem)
    {
        if (problem.IsWeighted)
        {
            return WeightedMaxMin.Allocate(problem);
        }

        var bracket = Solve(problem).Bracket;
        var status = bracket.Gap <= problem.Options.Tolerance ? Status.Optimal : Status.Uncertified;
        var sensitivity = problem.Beams.Form.HasSmoothDual ? Sensitivity.Of(bracket) : null;
        return new(bracket.Amplitudes, status, bracket.Gap) { Sensitivity = sensitivity };
    }

    /// <summary>Brackets the common SINR, whatever the weights. See <see cref="Goal"/> for the early stops.</summary>
    public static (Bracket Bracket, bool FellBack) Solve(PowerProblem problem, double? target = null) =>
        problem.Options.Algorithm.MaxMin(problem, new(Tolerances.GapShare * problem.Options.Tolerance, target));

    /// <summary>Minimises the certificate's bound directly, by the barrier method on μ.</summary>
    public static Bracket Newton(PowerProblem problem, Bracket bracket, Goal goal)
    {
        using var arena = new Arena();
        var workspace = new DualPoint.Workspace(arena.Zeros(problem.Users, problem.Users));
        var point = new DualPoint(problem, bracket.Proof, workspace).Equalise(Spread());
        BarrierMethod? method = null;
        for (var steps = 0; point is not null && steps < problem.Options.StepLimits.Newton; steps++)
        {
            var powers = point.SignalPowers();
            var amplitudes = problem.WithPowers(point.Prices.Directions.Amplitudes, powers);
            bracket = bracket.Cap(point.Certificate).Raise(amplitudes);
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
