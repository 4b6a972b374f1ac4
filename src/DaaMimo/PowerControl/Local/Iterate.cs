using DaaMimo.Channels;
using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.Local;

/// <summary>Amplitudes with their objective f and, on demand, its slopes.</summary>
internal sealed class Iterate
{
    private readonly PowerProblem _problem;
    private readonly IUtility _utility;
    private Slopes? _slopes;

    public Iterate(PowerProblem problem, IUtility utility, double[] amplitudes)
    {
        (_problem, _utility, Amplitudes, Received) = (problem, utility, amplitudes, problem.Coefficients.Receive(amplitudes));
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

    /// <summary>Σ_g √P_g·‖max(∇_g f, 0)‖ − ∇f·x: the most that the linearised f could gain, and zero at a local maximum.</summary>
    public double OptimalityGap()
    {
        var rising = Array.ConvertAll(Gradient, slope => Math.Max(slope, 0));
        var (squares, budget) = (_problem.Limits.Loads(rising), _problem.Limits.Budget);
        return 2 * (Vectors.Dot(budget, Array.ConvertAll(squares, Math.Sqrt)) - Vectors.Dot(Gradient, Amplitudes));
    }

    public bool IsStationary(double tolerance) => OptimalityGap() <= tolerance * Scale;

    /// <summary>μ_g: what a unit of each group's power is worth.</summary>
    public double[] GroupPrices() => Array.ConvertAll(_problem.Limits.PerBudget(Gradient, Amplitudes), price => Math.Max(price, 0));

    /// <summary>A diagonal guess at −∇²f/2: the diagonal of the weighted-MMSE matrix, raised where a user's own signal curves f more.</summary>
    public double[] Metric()
    {
        double[] metric = [.. (_slopes ??= Differentiate()).Diagonal], prices = GroupPrices();
        for (var user = 0; user < _problem.Users; user++)
        {
            var (first, end, held) = (_problem.Links.First(user), _problem.Links.First(user + 1), 0.0);
            for (var link = first; link < end; link++)
            {
                metric[link] += prices[_problem.Limits.GroupOf[link]] + (1e-30 * Scale);
                held += metric[link] * Amplitudes[link] * Amplitudes[link];
            }

            if (Lambda[user] * Received.Disturbance(user) / held is > 1 and < double.PositiveInfinity and var excess)
            {
                Vectors.Scale(metric.AsSpan(first..end), excess, metric.AsSpan(first..end));
            }
        }

        return metric;
    }

    public Iterate At(double[] amplitudes) => new(_problem, _utility, amplitudes);

    // ∇_v f/2 = U′·(a_v·x_v)/I_v·a_v − (diag(B·λ) + C_v·diag(λ)·C_vᵀ)·x_v.
    private Slopes Differentiate()
    {
        var (coefficients, links) = (_problem.Coefficients, _problem.Links);
        var worth = Vectors.From(links.Users, user => _utility.Slope(Received.Sinr(user)) / Received.Disturbance(user));
        var slopes = new Slopes(new double[links.Count], new double[links.Count], Vectors.From(links.Users, user => worth[user] * Received.Sinr(user)));
        coefficients.Noncoherent.Multiply(slopes.Lambda, slopes.Diagonal);
        for (var user = 0; user < links.Users; user++)
        {
            var (leakage, sharers, pull) = (coefficients.Leakage(user, Amplitudes), links.Sharers[user], worth[user] * Math.Sqrt(Received.Signal[user]));
            for (int i = 0, link = links.First(user); i < links.CountOf(user); i++, link++)
            {
                var coherent = coefficients.Coherent[user].Row(i);
                double slope = (pull * coefficients.Signal[link]) - (slopes.Diagonal[link] * Amplitudes[link]), curvature = 0;
                for (var k = 0; k < coherent.Length; k++)
                {
                    var priced = slopes.Lambda[sharers[k]] * coherent[k];
                    slope -= priced * leakage[k];
                    curvature += priced * coherent[k];
                }

                slopes.Gradient[link] = slope;
                slopes.Diagonal[link] += curvature;
            }
        }

        return slopes;
    }

    private sealed record Slopes(double[] Gradient, double[] Diagonal, double[] Lambda);
}
