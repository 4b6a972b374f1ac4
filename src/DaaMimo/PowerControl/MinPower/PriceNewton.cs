using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>The default solver: a primal-dual barrier method that raises the dual function by its prices μ.</summary>
internal static class PriceNewton
{
    private const int MaxHalvings = 30;
    private const double SufficientIncrease = 1e-4;

    // Directions are settled to this share of the gap, since more would not yet pay.
    private const double AccuracyOverGap = 1e-2;

    public static void Solve(PowerProblem problem, PowerBracket bracket, double tolerance)
    {
        var limits = problem.Limits;
        var point = PricedPoint.Find(problem, bracket.Start, null, new double[limits.Count], AccuracyOverGap * tolerance * bracket.Upper);
        point = point.Move(point.Prices.Mu, AccuracyOverGap * tolerance * point.Value);
        double[]? slacks = null;
        for (var steps = 0; steps < problem.StepLimits.Newton; steps++)
        {
            var powers = point.Coupling.SignalPowers();
            var amplitudes = problem.WithPowers(point.Coupling.Directions, powers);
            bracket.Offer(amplitudes);
            var gap = bracket.Upper - point.Value;
            if (gap <= tolerance * point.Value)
            {
                point.Prove(bracket);
            }

            if (bracket.Gap <= tolerance || !double.IsFinite(gap))
            {
                return;
            }

            var accuracy = AccuracyOverGap * Math.Clamp(gap, tolerance * bracket.Upper, bracket.Upper);
            if (slacks is null)
            {
                // With no prices, a limit is passed. The first prices add up to the power.
                slacks = Vectors.From(limits.Count, _ => 1);
                point = point.Move(Array.ConvertAll(limits.Budget, budget => bracket.Upper / (limits.Count * budget)), accuracy);
            }
            else
            {
                (point, slacks) = Step(problem, point, powers, limits.Loads(amplitudes), slacks, new(bracket.Upper, tolerance, accuracy));
            }
        }

        point.Prove(bracket);
    }

    private static (PricedPoint Point, double[] Slacks) Step(
        PowerProblem problem, PricedPoint point, double[] powers, double[] loads, double[] slacks, Scale scale)
    {
        var mu = point.Prices.Mu;
        var weights = Vectors.From(mu.Length, g => mu[g] * problem.Limits.Budget[g] / scale.Power);
        var gradient = Vectors.From(mu.Length, g => weights[g] * (1 - loads[g]));
        var scaledPowers = Array.ConvertAll(powers, power => power / scale.Power);
        using var arena = new Arena();
        var hessian = PriceCurvature.Hessian(problem, point.Prices, scaledPowers, Response(problem, point, arena), arena);
        var system = new BarrierSystem(hessian, weights, slacks, gradient, keepsTheSum: false, arena);
        var barrier = system.NextBarrier((Vectors.Max(loads) - 1) * Vectors.Sum(weights), scale.Tolerance);
        var (step, slackStep) = system.Step(barrier);

        var slope = (barrier * Vectors.Sum(step)) - Vectors.Dot(gradient, step);
        var trial = point;
        for (var (halvings, length) = (0, BarrierSystem.Longest(step)); halvings < MaxHalvings; halvings++, length /= 2)
        {
            var t = length;
            trial = point.Move(Vectors.From(mu.Length, g => mu[g] * (1 + (t * step[g]))), scale.Accuracy);
            if (Merit(trial) >= Merit(point) + (SufficientIncrease * length * slope) - (scale.Accuracy / scale.Power))
            {
                break;
            }
        }

        var slackLength = BarrierSystem.Longest(slackStep);
        return (trial, Vectors.From(slacks.Length, g => slacks[g] * (1 + (slackLength * slackStep[g]))));

        double Merit(PricedPoint at) => (at.Value / scale.Power) + (barrier * Vectors.Sum(Array.ConvertAll(at.Prices.Mu, Math.Log)));
    }

    /// <summary>d log λ_u / d log μ_g, with a row for each group.</summary>
    private static Matrix Response(PowerProblem problem, PricedPoint point, Arena arena)
    {
        var (prices, coupling, limits) = (point.Prices, point.Coupling, problem.Limits);
        var response = arena.Zeros(limits.Count, problem.Users);
        problem.Workers.For(limits.Count, 2.0 * limits.Count * problem.Users * problem.Users, group =>
        {
            var costs = new double[problem.Users];
            foreach (var (beam, share) in limits.Draws[group])
            {
                var direction = coupling.Directions[beam];
                costs[problem.Beams.UserOf[beam]] += coupling.Sinr * prices.Mu[group] * share * direction * direction;
            }

            var change = coupling.Solve(costs);
            for (var user = 0; user < change.Length; user++)
            {
                response[group, user] = change[user] / prices.Lambda[user];
            }
        });
        return response;
    }

    /// <summary>The power that is the unit of a step's merit, its relative tolerance, and the accuracy of its trials.</summary>
    private sealed record Scale(double Power, double Tolerance, double Accuracy);
}
