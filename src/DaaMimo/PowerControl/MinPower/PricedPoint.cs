using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>
/// For one μ, the cheapest way to meet the target if limits may be passed at that price. Directions and λ are improved in
/// turn. That is Newton's method on λ_v = γ·h_v(λ), and it falls steadily to the solution.
/// </summary>
internal sealed class PricedPoint
{
    private const int MaxRounds = 50, MaxProofs = 12;

    // Ratios this near to γ are all rounding.
    private const double MinSpread = 1e-14;

    private readonly PowerProblem _problem;

    private PricedPoint(PowerProblem problem, Prices prices, Coupling coupling)
    {
        (_problem, Prices, Coupling, Lambda) = (problem, prices, coupling, coupling.Lambda(prices.Mu));
        Value = Vectors.Sum(Lambda) - Vectors.Dot(prices.Mu, problem.Limits.Budget);
    }

    public Prices Prices { get; }

    public Coupling Coupling { get; }

    /// <summary>The dual function Σλ − Σ μ_g·P_g, a little overstated until the directions have settled.</summary>
    public double Value { get; }

    private double[] Lambda { get; }

    /// <param name="problem">The drop.</param>
    /// <param name="from">Directions in which the target can be met.</param>
    /// <param name="nearby">Similar prices, if any.</param>
    /// <param name="mu">μ.</param>
    /// <param name="accuracy">It stops once a round saves less than this power.</param>
    public static PricedPoint Find(PowerProblem problem, Coupling from, Prices? nearby, double[] mu, double accuracy)
    {
        var point = Improve(problem, from.Lambda(mu), mu, from.Sinr, nearby);
        for (var round = 1; round < MaxRounds && Vectors.Sum(point.Prices.Lambda) - Vectors.Sum(point.Lambda) > accuracy; round++)
        {
            point = Improve(problem, point.Lambda, mu, from.Sinr, point.Prices);
        }

        return point;
    }

    public PricedPoint Move(double[] mu, double accuracy) => Find(_problem, Coupling, Prices, mu, accuracy);

    /// <summary>
    /// λ is approached from above, but a proof needs it from below. So each is lowered by twice what it is still too
    /// high.
    /// </summary>
    public void Prove(PowerBracket bracket)
    {
        var (prices, coupling) = (new Prices(_problem, Lambda, Prices.Mu, baseCost: 1, Prices), Coupling);
        for (var (round, margin) = (0, MinSpread); !bracket.Prove(prices) && round < MaxProofs; round++, margin *= 4)
        {
            var (lambda, ratios, allowance) = (prices.Lambda, prices.Ratios, margin);
            coupling = round == 0 ? coupling : Coupling.Of(_problem, prices, coupling.Sinr);
            var excess = Vectors.From(lambda.Length, user => lambda[user] * (Math.Max(0, 1 - (bracket.Target / ratios[user])) + allowance));
            var fall = coupling.Solve(excess);
            prices = new(_problem, Vectors.From(lambda.Length, user => lambda[user] - fall[user]), Prices.Mu, baseCost: 1, prices);
        }
    }

    private static PricedPoint Improve(PowerProblem problem, double[] lambda, double[] mu, double sinr, Prices? nearby)
    {
        var prices = new Prices(problem, lambda, mu, baseCost: 1, nearby);
        return new(problem, prices, Coupling.Of(problem, prices, sinr));
    }
}
