using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The proof of optimality. For any prices λ, μ ≥ 0 with Σλ = Σ μ_g·P_g, no allocation within the limits gives every
/// user more than max λ_v/h_v: weight each SINR constraint by λ, add the limits weighted by μ, and collect each user's terms.
/// The prices are scaled so that both sums are 1.
/// </summary>
internal sealed class Certificate : Prices
{
    public Certificate(PowerProblem problem, double[] lambda, double[] mu, Certificate? nearby = null)
        : base(problem, Over(lambda, Vectors.Sum(lambda)), Over(mu, Vectors.Dot(mu, problem.Limits.Budget)), baseCost: 0, nearby) =>
        (UpperBound, MinRatio) = (HighestRatio, Vectors.Min(Ratios));

    /// <summary>NaN if the prices prove nothing.</summary>
    public double UpperBound { get; }

    public double MinRatio { get; }

    /// <summary>The prices that would be right with no interference and equal limits.</summary>
    public static Certificate Initial(PowerProblem problem)
    {
        var (beams, signal) = (problem.Beams, problem.Beams.Signal);
        var lambda = Vectors.From(problem.Users, user => 1 / Vectors.Dot(signal.AsSpan(beams.Of(user)), signal.AsSpan(beams.Of(user))));
        return new(problem, lambda, Array.ConvertAll(problem.Limits.Budget, budget => 1 / budget));
    }

    private static double[] Over(double[] prices, double sum)
    {
        var scaled = new double[prices.Length];
        Vectors.Scale(scaled, 1 / sum, prices);
        return scaled;
    }
}
