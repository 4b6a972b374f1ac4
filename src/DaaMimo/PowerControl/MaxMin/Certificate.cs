using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The proof of optimality, by weak duality. For any prices λ, μ ≥ 0 with Σλ = Σ μ_g·P_g, no allocation within the
/// limits gives every user more than max λ_v/h_v. To see it, weight each SINR constraint by λ, add the limits weighted
/// by μ, and collect each user's terms. The prices are scaled so that both sums are 1.
/// </summary>
internal sealed class Certificate(PowerProblem problem, double[] lambda, double[] mu, Certificate? nearby = null)
    : Prices(problem, Over(lambda, Vectors.Sum(lambda)), Over(mu, Vectors.Dot(mu, problem.Limits.Budget)), 0, nearby)
{
    /// <summary>NaN if the prices prove nothing.</summary>
    public double UpperBound => HighestRatio;

    /// <summary>The prices that would be right with no interference and equal limits.</summary>
    public static Certificate Initial(PowerProblem problem)
    {
        var lambda = Vectors.From(problem.Users, user =>
        {
            var signal = problem.Beams.Signal.AsSpan(problem.Beams.Of(user));
            return 1 / Vectors.Dot(signal, signal);
        });
        return new(problem, lambda, Array.ConvertAll(problem.Limits.Budget, budget => 1 / budget));
    }

    private static double[] Over(double[] prices, double sum) => Vectors.Times(1 / sum, prices);
}
