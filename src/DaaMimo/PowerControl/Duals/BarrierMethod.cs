namespace DaaMimo.PowerControl.Duals;

/// <summary>A dual function of the power prices μ, at one μ, with λ at its best for that μ.</summary>
internal interface IDualPoint<TPoint>
{
    /// <summary>Whether a common scaling of μ changes nothing. Steps then keep Σ μ·P.</summary>
    bool IsScaleFree { get; }

    Prices Prices { get; }

    /// <summary>What is minimised.</summary>
    double Objective { get; }

    /// <summary>d log λ_u / d log μ_g, by group and user.</summary>
    Matrix LambdaResponse(double[] weights, Arena arena);

    /// <param name="logLambdaChange">The linear prediction, to start from.</param>
    /// <param name="accuracy">To which λ is found.</param>
    TPoint Move(double[] mu, double[] logLambdaChange, double accuracy);
}

/// <summary>The units of one step, and how exactly its trial points are found.</summary>
/// <param name="Power">The unit of the weights μ·P.</param>
/// <param name="Objective">The change of the objective that a unit of weight stands for.</param>
/// <param name="Noise">The error of the objective at that <paramref name="Accuracy"/>.</param>
internal sealed record StepScale(double Power, double Objective, double Accuracy, double Noise);

/// <summary>
/// A primal-dual barrier method on the power prices μ, which drives the loads to at most 1. With the weights w = μ·P,
/// it aims at w·slack = barrier for each group, and takes Newton steps in the relative changes of both.
/// </summary>
internal sealed class BarrierMethod(PowerProblem problem, double firstSlack, double tolerance)
{
    private const int MaxHalvings = 30;

    private readonly int _groups = problem.Limits.Count;
    private double[] _slacks = Vectors.From(problem.Limits.Count, _ => firstSlack);

    /// <summary>The next point, or null if rounding has made the Newton system indefinite.</summary>
    public TPoint? Step<TPoint>(TPoint point, double[] signalPowers, double[] loads, StepScale scale)
        where TPoint : class, IDualPoint<TPoint>
    {
        var mu = point.Prices.Mu;
        var weights = Vectors.From(_groups, g => mu[g] * problem.Limits.Budget[g] / scale.Power);
        var gradient = Vectors.From(_groups, g => weights[g] * (1 - loads[g]));
        var scaledPowers = Array.ConvertAll(signalPowers, power => power / scale.Power);

        using var arena = new Arena();
        var response = point.LambdaResponse(weights, arena);
        var hessian = PriceCurvature.Hessian(problem, point.Prices, scaledPowers, response, arena);
        var system = new NewtonSystem(weights, _slacks, gradient, arena.Zeros(_groups, _groups));
        if (!system.TryFactor(hessian, point.IsScaleFree))
        {
            return null;
        }

        var barrier = NextBarrier(system, weights, overload: (Vectors.Max(loads) - 1) * Vectors.Sum(weights));
        var (step, slackStep) = system.Solve(barrier);
        _slacks = Moved(_slacks, Longest(slackStep), slackStep);
        var logLambdaStep = new double[problem.Users];
        response.AddWeightedRows(step, logLambdaStep);

        var slope = scale.Objective * (Vectors.Dot(gradient, step) - (barrier * Vectors.Sum(step)));
        var trial = point;
        for (var (halvings, length) = (0, Longest(step)); halvings < MaxHalvings; halvings++, length /= 2)
        {
            trial = point.Move(Moved(mu, length, step), Vectors.Times(length, logLambdaStep), scale.Accuracy);
            if (Merit(trial) <= Merit(point) + (Tolerances.SufficientDecrease * length * slope) + scale.Noise)
            {
                break;
            }
        }

        return trial;

        double Merit(TPoint at) => at.Objective - (scale.Objective * barrier * at.Prices.Mu.Sum(Math.Log));
    }

    /// <summary>The longest step, at most 1, that keeps a positive vector positive.</summary>
    private static double Longest(double[] relativeStep) =>
        Math.Min(1, 0.995 / Math.Max(-Vectors.Min(relativeStep), 1e-300));

    private static double[] Moved(double[] values, double length, double[] relativeStep) =>
        Vectors.From(values.Length, g => values[g] * (1 + (length * relativeStep[g])));

    /// <summary>Mehrotra's rule: the further a step with no barrier gets, the lower the next barrier.</summary>
    private double NextBarrier(NewtonSystem system, double[] weights, double overload)
    {
        var (step, slackStep) = system.Solve(barrier: 0);
        var mean = Vectors.Dot(weights, _slacks) / _groups;
        var slacks = Moved(_slacks, Longest(slackStep), slackStep);
        var predicted = Vectors.Dot(Moved(weights, Longest(step), step), slacks) / _groups;

        // It must not run ahead of the loads, nor fall far below what the tolerance needs.
        var floor = Math.Max(Math.Min(mean, 0.01 * overload / _groups), 0.01 * tolerance / _groups);
        return Math.Max(Math.Clamp(Math.Pow(predicted / mean, 2), 1e-3, 0.5) * mean, floor);
    }

    /// <summary>(Hessian + diag(w·slack))·step = barrier − gradient, perhaps subject to w·step = 0.</summary>
    private sealed class NewtonSystem(double[] weights, double[] slacks, double[] gradient, Matrix factor)
    {
        private double[]? _normal;

        public bool TryFactor(Matrix hessian, bool keepsTheSum)
        {
            var diagonal = Vectors.From(weights.Length, g => Math.Abs(hessian[g, g]) + (weights[g] * slacks[g]));

            // The Hessian is then singular along a common scaling of μ. Adding w·wᵀ mends that, and changes no step.
            var multiple = keepsTheSum ? 1 / weights.Select((w, g) => w * w / diagonal[g]).Sum() : 0;
            var isFactored = Loading.BarrierStep.Try(loading =>
            {
                for (var g = 0; g < weights.Length; g++)
                {
                    Vectors.Combine(factor.Row(g), 1, hessian.Row(g), multiple * weights[g], weights);
                    factor[g, g] += (weights[g] * slacks[g]) + (loading * diagonal[g]);
                }

                return Cholesky.Factor(factor);
            }) is not null;
            if (isFactored && keepsTheSum)
            {
                Cholesky.Solve(factor, _normal = [.. weights]);
            }

            return isFactored;
        }

        /// <summary>The relative changes of the weights and of the slacks.</summary>
        public (double[] Weights, double[] Slacks) Solve(double barrier)
        {
            var step = Array.ConvertAll(gradient, slope => barrier - slope);
            Cholesky.Solve(factor, step);
            if (_normal is not null)
            {
                Vectors.AddScaled(step, -Vectors.Dot(weights, step) / Vectors.Dot(weights, _normal), _normal);
            }

            return (step, Vectors.From(step.Length, g => (barrier / (weights[g] * slacks[g])) - 1 - step[g]));
        }
    }
}
