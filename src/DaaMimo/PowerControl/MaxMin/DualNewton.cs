using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The default solver, which minimises the certificate's bound directly. For each μ, λ evens out the users' ratios;
/// a barrier method on μ then drives the loads to at most 1.
/// </summary>
internal static class DualNewton
{
    private const int MaxHalvings = 30;
    private const double SufficientDecrease = 1e-4;

    // λ is evened out to this share of the gap, since more would not yet pay, and at best as far as rounding allows.
    private const double SpreadOverGap = 1e-4;
    private const double MinSpread = 1e-11;

    // The linear prediction of log λ is not trusted beyond this.
    private const double LongestLogPrediction = 2;

    public static Bracket Solve(PowerProblem problem, Certificate start, Bracket bracket, Goal goal)
    {
        using var arena = new Arena();
        var point = new DualPoint(problem, start, new(arena.Zeros(problem.Users, problem.Users))).EvenOut(SpreadToReach(bracket));
        double[]? slacks = null;
        for (var steps = 0; steps < problem.StepLimits.Newton; steps++)
        {
            var powers = point.SignalPowers();
            var amplitudes = problem.WithPowers(point.Certificate.Directions.Amplitudes, powers);
            bracket = bracket.Cap(point.Certificate).Raise(problem, amplitudes);
            if (goal.IsMetBy(bracket) || !double.IsFinite(point.Sinr))
            {
                break;
            }

            var loads = problem.Limits.Loads(amplitudes);
            slacks ??= Vectors.From(loads.Length, _ => Math.Max(Vectors.Max(loads) - 1, 1e-3));
            (point, slacks) = Step(problem, point, powers, loads, slacks, goal.Gap, SpreadToReach(bracket));
        }

        return bracket;
    }

    private static double SpreadToReach(Bracket bracket) => Math.Max(MinSpread, SpreadOverGap * Math.Min(bracket.Gap, 1));

    private static (DualPoint Point, double[] Slacks) Step(
        PowerProblem problem, DualPoint point, double[] powers, double[] loads, double[] slacks, double tolerance, double spread)
    {
        var mu = point.Certificate.Mu;
        var weights = Vectors.From(mu.Length, g => mu[g] * problem.Limits.Budget[g]);
        var gradient = Vectors.From(mu.Length, g => weights[g] * (1 - loads[g]));
        using var arena = new Arena();
        var response = LambdaResponse.Of(problem, point, weights, arena);
        var hessian = PriceCurvature.Hessian(problem, point.Certificate, powers, response, arena);
        var system = new BarrierSystem(hessian, weights, slacks, gradient, keepsTheSum: true, arena);
        var barrier = system.NextBarrier(Vectors.Max(loads) - 1, tolerance);
        var (step, slackStep) = system.Step(barrier);

        var logLambdaStep = new double[problem.Users];
        response.AddWeightedRows(step, logLambdaStep);
        var scale = point.Sinr / Vectors.Dot(point.Certificate.Lambda, powers);
        var slope = scale * (Vectors.Dot(gradient, step) - (barrier * Vectors.Sum(step)));
        var trial = point;
        for (var (halvings, length) = (0, BarrierSystem.Longest(step)); halvings < MaxHalvings; halvings++, length /= 2)
        {
            var t = length;
            var movedMu = Vectors.From(mu.Length, g => mu[g] * (1 + (t * step[g])));
            trial = point.Move(user => Predicted(t * logLambdaStep[user]), movedMu).EvenOut(spread);

            // The bound is known only as well as λ is evened out.
            if (Merit(trial) <= Merit(point) + (SufficientDecrease * length * slope) + (10 * spread))
            {
                break;
            }
        }

        var slackLength = BarrierSystem.Longest(slackStep);
        return (trial, Vectors.From(slacks.Length, g => slacks[g] * (1 + (slackLength * slackStep[g]))));

        static double Predicted(double logChange) => Math.Exp(Math.Clamp(logChange, -LongestLogPrediction, LongestLogPrediction));

        double Merit(DualPoint at) => Math.Log(at.Sinr) - (scale * barrier * Vectors.Sum(Array.ConvertAll(at.Certificate.Mu, Math.Log)));
    }
}
