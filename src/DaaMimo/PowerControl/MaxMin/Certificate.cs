using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The proof of optimality. For any prices λ, μ ≥ 0 with Σλ = Σ μ_g·P_g, no allocation within the limits gives every
/// user more than max λ_v/h_v: weight each SINR constraint by λ, add the limits weighted by μ, and collect each user's terms.
/// </summary>
internal sealed class Certificate
{
    public Certificate(PowerProblem problem, double[] lambda, double[] mu, Certificate? nearby = null)
    {
        (Lambda, Mu) = (new double[lambda.Length], new double[mu.Length]);
        Vectors.Scale(Lambda, 1 / Vectors.Sum(lambda), lambda);
        Vectors.Scale(Mu, 1 / Vectors.Dot(mu, problem.Limits.Budget), mu);
        Directions = new(problem, Lambda, Mu, nearby?.Directions);
        Ratios = Vectors.From(lambda.Length, user => Lambda[user] / Directions.Cost[user]);
        UpperBound = Vectors.Min(Lambda) >= 0 && Vectors.Min(Mu) >= 0 ? Vectors.Max(Ratios) : double.NaN;
        LeastRatio = Vectors.Min(Ratios);
    }

    /// <summary>λ, which sums to 1.</summary>
    public double[] Lambda { get; }

    /// <summary>μ, with Σ μ_g·P_g = 1.</summary>
    public double[] Mu { get; }

    public Directions Directions { get; }

    /// <summary>λ_v/h_v for each user.</summary>
    public double[] Ratios { get; }

    /// <summary>NaN if the prices prove nothing.</summary>
    public double UpperBound { get; }

    public double LeastRatio { get; }

    /// <summary>The prices that would be right with no interference and equal limits.</summary>
    public static Certificate Initial(PowerProblem problem)
    {
        var signal = problem.Beams.Signal;
        var lambda = Vectors.From(problem.Users, user => 1 / Vectors.Dot(signal.AsSpan(problem.Beams.Of(user)), signal.AsSpan(problem.Beams.Of(user))));
        return new(problem, lambda, Array.ConvertAll(problem.Limits.Budget, budget => 1 / budget));
    }

    /// <summary>p_v = Σ μ_g·L_ge·d_e² over each user's beams: the part of h_v that pays for power.</summary>
    public double[] PowerPrices(PowerProblem problem)
    {
        var (direction, prices) = (Directions.Amplitudes, new double[problem.Users]);
        for (var beam = 0; beam < direction.Length; beam++)
        {
            prices[problem.Beams.UserOf[beam]] += Directions.PowerCosts[beam] * direction[beam] * direction[beam];
        }

        return prices;
    }
}
