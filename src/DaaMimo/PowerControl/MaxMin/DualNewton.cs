using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The default solver, which minimises the certificate's bound directly. For each μ, λ evens out the users' ratios;
/// a barrier method on μ then drives the loads to at most 1.
/// </summary>
internal static class DualNewton
{
    private const int MostHalvings = 30;
    private const double SufficientDecrease = 1e-4;

    // The bound is known only to about this, since λ is evened out only so far.
    private const double MeritNoise = 1e-10;

    // The linear prediction of log λ is not trusted beyond this.
    private const double LongestLogStep = 2;

    public static Bracket Solve(PowerProblem problem, Certificate start, Bracket bracket, double tolerance)
    {
        var point = new DualPoint(problem, start);
        double[]? slacks = null;
        for (var steps = 0; steps < problem.StepLimits.Newton; steps++)
        {
            point = steps == 0 ? point.EvenOut() : point;
            var powers = point.SignalPowers();
            var amplitudes = problem.WithPowers(point.Certificate.Directions.Amplitudes, powers);
            bracket = bracket.Cap(point.Certificate).Raise(problem, amplitudes);
            if (bracket.Gap <= tolerance || !double.IsFinite(point.Sinr))
            {
                break;
            }

            var loads = problem.Limits.Loads(amplitudes);
            slacks ??= Vectors.From(loads.Length, _ => Math.Max(Vectors.Max(loads) - 1, 1e-3));
            (point, slacks) = Step(problem, point, powers, loads, slacks, tolerance);
        }

        return bracket;
    }

    private static (DualPoint Point, double[] Slacks) Step(PowerProblem problem, DualPoint point, double[] powers, double[] loads, double[] slacks, double tolerance)
    {
        var mu = point.Certificate.Mu;
        var weights = Vectors.From(mu.Length, g => mu[g] * problem.Limits.Budget[g]);
        var gradient = Vectors.From(mu.Length, g => weights[g] * (1 - loads[g]));
        var response = PriceCurvature.LambdaResponse(problem, point, weights);
        var system = new BarrierSystem(PriceCurvature.Hessian(problem, point.Certificate, powers, response), weights, slacks, gradient);
        var barrier = system.NextBarrier(Vectors.Max(loads) - 1, tolerance);
        var (step, slackStep) = system.Step(barrier);

        var logLambdaStep = new double[problem.Users];
        response.AddWeightedRows(step, logLambdaStep);
        var scale = point.Sinr / Vectors.Dot(point.Certificate.Lambda, powers);
        var slope = scale * (Vectors.Dot(gradient, step) - (barrier * Vectors.Sum(step)));
        var trial = point;
        for (var (halvings, length) = (0, BarrierSystem.Longest(step)); halvings < MostHalvings; halvings++, length /= 2)
        {
            var t = length;
            trial = point.Move(user => Math.Exp(Math.Clamp(t * logLambdaStep[user], -LongestLogStep, LongestLogStep)), Vectors.From(mu.Length, g => mu[g] * (1 + (t * step[g])))).EvenOut();
            if (Merit(trial) <= Merit(point) + (SufficientDecrease * length * slope) + MeritNoise)
            {
                break;
            }
        }

        var slackLength = BarrierSystem.Longest(slackStep);
        return (trial, Vectors.From(slacks.Length, g => slacks[g] * (1 + (slackLength * slackStep[g]))));

        double Merit(DualPoint at) => Math.Log(at.Sinr) - (scale * barrier * Vectors.Sum(Array.ConvertAll(at.Certificate.Mu, Math.Log)));
    }
}
