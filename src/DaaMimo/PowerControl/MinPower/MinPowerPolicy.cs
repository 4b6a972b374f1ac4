using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>The least total power that meets SINR targets within the limits, or a proof that none does.</summary>
internal static class MinPowerPolicy
{
    public static Allocation Allocate(PowerProblem problem, double[] targets)
    {
        var scaled = problem.Over(targets);
        var reach = Reach(scaled);
        if (reach.Lower >= 1)
        {
            return Minimise(scaled, reach.Amplitudes).HeldTo(problem, targets);
        }

        var maxMin = MaxMinPolicy.Allocate(problem);
        return new(maxMin.Amplitudes, reach.Upper < 1 ? Status.Infeasible : Status.Uncertified, maxMin.Gap);
    }

    /// <summary>A bracket on the max-min SINR, only as narrow as it takes to tell on which side 1 lies.</summary>
    public static Bracket Reach(PowerProblem problem) => MaxMinPolicy.Solve(problem, target: 1).Bracket;

    /// <param name="feasible">Amplitudes within the limits that give everybody the target, a SINR of 1.</param>
    public static Allocation Minimise(PowerProblem problem, double[] feasible)
    {
        var bracket = new PowerBracket(problem, feasible);
        problem.Options.Algorithm.MinPower(problem, bracket);
        bracket.Tighten();
        var gap = double.IsFinite(bracket.Gap) ? bracket.Gap : (double?)null;
        var status = bracket.IsClosed ? Status.Optimal : Status.Uncertified;
        return new(bracket.Amplitudes, status, gap) { Prices = bracket.Proof };
    }

    /// <summary>Maximises the dual function by the barrier method on μ.</summary>
    public static void Newton(PowerProblem problem, PowerBracket bracket)
    {
        var limits = problem.Limits;
        var tolerance = problem.Options.Tolerance;
        var share = Tolerances.AccuracyOverGap * tolerance;
        var point = PricedPoint.Find(problem, bracket.Start, null, new double[limits.Count], share * bracket.Upper);
        point = point.Move(point.Prices.Mu, [], share * point.Value);
        var method = new BarrierMethod(problem, firstSlack: 1, tolerance);
        for (var steps = 0; steps < problem.Options.StepLimits.Newton; steps++)
        {
            var powers = point.Coupling.SignalPowers();
            var amplitudes = problem.WithPowers(point.Coupling.Directions, powers);
            bracket.Offer(amplitudes);
            var power = bracket.Upper;
            var gap = power - point.Value;
            if (gap <= tolerance * point.Value)
            {
                point.Prove(bracket);
            }

            if (bracket.IsClosed || !double.IsFinite(gap) || !problem.Beams.Form.HasSmoothDual)
            {
                return;
            }

            // With no prices, a limit was passed. The first prices add up to the power.
            var accuracy = Tolerances.AccuracyOverGap * Math.Clamp(gap, tolerance * power, power);
            var next = steps == 0
                ? point.Move(Array.ConvertAll(limits.Budget, budget => power / (limits.Count * budget)), [], accuracy)
                : method.Step(point, powers, limits.Loads(amplitudes), new(power, power, accuracy, Noise: accuracy));
            if (next is null)
            {
                break;
            }

            point = next;
        }

        point.Prove(bracket);
    }
}
