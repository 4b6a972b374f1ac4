using DaaMimo.Precoding;

namespace DaaMimo.PowerControl.Local;

/// <summary>Amplitudes with their objective f and, on demand, its slopes.</summary>
internal sealed class Iterate
{
    // The curvature, as a share of f's scale, that turns maximising a linear function into a projection.
    private const double Regularisation = 1e-14;

    private readonly PowerProblem _problem;
    private readonly IUtility _utility;
    private Slopes? _slopes;

    public Iterate(PowerProblem problem, IUtility utility, double[] amplitudes)
    {
        (_problem, _utility, Amplitudes, Received) = (problem, utility, amplitudes, problem.Beams.Receive(amplitudes));
        for (var user = 0; user < problem.Users; user++)
        {
            Objective += utility.Value(Received.Sinr(user));
        }
    }

    public double[] Amplitudes { get; }

    public ReceivedPowers Received { get; }

    public double Objective { get; }

    /// <summary>What the tolerance is relative to.</summary>
    public double Scale => _utility.Scale(Objective, _problem.Users);

    /// <summary>∇f/2.</summary>
    public double[] Gradient => (_slopes ??= Differentiate()).Gradient;

    /// <summary>λ_u = U′·SINR_u/I_u: what a unit of interference at each user costs.</summary>
    public double[] Lambda => (_slopes ??= Differentiate()).Lambda;

    /// <summary>μ of the step that led here, if one did.</summary>
    public double[]? StepPrices { get; private init; }

    /// <summary>The most that the linearised f could gain within the limits, which is zero at a local maximum.</summary>
    public double OptimalityGap()
    {
        if (_problem.Limits.Overlap)
        {
            var allowance = Regularisation * Scale * _problem.Limits.PowerOfAllCells / 2;
            return 2 * (LinearisedTop().UpperBound + allowance - Vectors.Dot(Gradient, Amplitudes));
        }

        // Each group by itself: Σ_g √P_g·‖max(∇_g f, 0)‖ − ∇f·x.
        var rising = Array.ConvertAll(Gradient, slope => Math.Max(slope, 0));
        var (squares, budget) = (_problem.Limits.Loads(rising), _problem.Limits.Budget);
        return 2 * (Vectors.Dot(budget, Array.ConvertAll(squares, Math.Sqrt)) - Vectors.Dot(Gradient, Amplitudes));
    }

    public bool IsStationary(double tolerance) => OptimalityGap() <= tolerance * Scale;

    /// <summary>μ_g: what a unit of each group's power is worth.</summary>
    public double[] GroupPrices() => _problem.Limits.Overlap
        ? StepPrices ?? LinearisedTop().Prices
        : Array.ConvertAll(_problem.Limits.PerBudget(Gradient, Amplitudes), price => Math.Max(price, 0));

    /// <summary>
    /// A diagonal guess at −∇²f/2: the diagonal of the weighted-MMSE matrix, raised where a user's own signal curves f
    /// more.
    /// </summary>
    public double[] Metric()
    {
        double[] metric = [.. (_slopes ??= Differentiate()).Diagonal], prices = _problem.Limits.BeamPrices(GroupPrices());
        for (var user = 0; user < _problem.Users; user++)
        {
            var (first, end, held) = (_problem.Beams.First(user), _problem.Beams.First(user + 1), 0.0);
            for (var beam = first; beam < end; beam++)
            {
                metric[beam] += prices[beam] + (1e-30 * Scale);
                held += metric[beam] * Amplitudes[beam] * Amplitudes[beam];
            }

            if (Lambda[user] * Received.Disturbance(user) / held is > 1 and < double.PositiveInfinity and var excess)
            {
                Vectors.Scale(metric.AsSpan(first..end), excess, metric.AsSpan(first..end));
            }
        }

        return metric;
    }

    public Iterate At(double[] amplitudes, double[]? stepPrices = null) =>
        new(_problem, _utility, amplitudes) { StepPrices = stepPrices ?? StepPrices };

    private Projection LinearisedTop() =>
        new(_problem.Limits, Gradient, Vectors.From(Amplitudes.Length, _ => Regularisation * Scale), StepPrices);

    // ∇_v f/2 = U′·(a_v·x_v)/I_v·a_v − (diag(B·λ) + C_v·diag(λ)·C_vᵀ)·x_v.
    private Slopes Differentiate()
    {
        var beams = _problem.Beams;
        var worth = Vectors.From(beams.Users, user => _utility.Slope(Received.Sinr(user)) / Received.Disturbance(user));
        var lambda = Vectors.From(beams.Users, user => worth[user] * Received.Sinr(user));
        var slopes = new Slopes(new double[beams.Count], new double[beams.Count], lambda);
        beams.Noncoherent.Multiply(slopes.Lambda, slopes.Diagonal);
        for (var user = 0; user < beams.Users; user++)
        {
            var (leakage, sharers) = (beams.Leakage(user, Amplitudes), beams.Sharers[user]);
            var pull = worth[user] * Math.Sqrt(Received.Signal[user]);
            for (int i = 0, beam = beams.First(user); i < beams.CountOf(user); i++, beam++)
            {
                var coherent = beams.Coherent[user].Row(i);
                double slope = (pull * beams.Signal[beam]) - (slopes.Diagonal[beam] * Amplitudes[beam]), curvature = 0;
                for (var k = 0; k < coherent.Length; k++)
                {
                    var priced = slopes.Lambda[sharers[k]] * coherent[k];
                    slope -= priced * leakage[k];
                    curvature += priced * coherent[k];
                }

                slopes.Gradient[beam] = slope;
                slopes.Diagonal[beam] += curvature;
            }
        }

        return slopes;
    }

    private sealed record Slopes(double[] Gradient, double[] Diagonal, double[] Lambda);
}
