using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>
/// For one μ, the cheapest way to meet the target if limits may be passed at that price. Directions and λ are improved
/// in turn. That is Newton's method on λ_v = γ·h_v(λ), and it falls steadily to the solution.
/// </summary>
internal sealed class PricedPoint(PowerProblem problem, Prices prices, Coupling coupling) : IDualPoint<PricedPoint>
{
    private const int MaxRounds = 50, MaxProofs = 12;

    public Prices Prices => prices;

    public Coupling Coupling => coupling;

    /// <summary>The dual function Σλ − Σ μ_g·P_g, a little overstated until the directions have settled.</summary>
    public double Value => Vectors.Sum(Lambda) - Vectors.Dot(Prices.Mu, problem.Limits.Budget);

    public double Objective => -Value;

    public bool IsScaleFree => false;

    private double[] Lambda { get; } = coupling.Lambda(prices.Mu);

    private double Saving => Vectors.Sum(Prices.Lambda) - Vectors.Sum(Lambda);

    /// <param name="from">Directions in which the target can be met.</param>
    /// <param name="nearby">Similar prices, if any.</param>
    /// <param name="accuracy">It stops once a round saves less than this power.</param>
    public static PricedPoint Find(PowerProblem problem, Coupling from, Prices? nearby, double[] mu, double accuracy)
    {
        var point = Improve(problem, from.Lambda(mu), mu, from.Sinr, nearby);
        for (var round = 1; round < MaxRounds && point.Saving > accuracy; round++)
        {
            point = Improve(problem, point.Lambda, mu, from.Sinr, point.Prices);
        }

        return point;
    }

    /// <summary>It needs no prediction, since the present directions give a better λ.</summary>
    public PricedPoint Move(double[] mu, double[] logLambdaChange, double accuracy) =>
        Find(problem, Coupling, Prices, mu, accuracy);

    public Matrix LambdaResponse(double[] weights, Arena arena)
    {
        var (limits, users) = (problem.Limits, problem.Users);
        var response = arena.Zeros(limits.Count, users);
        problem.Workers.For(limits.Count, 2.0 * limits.Count * users * users, group =>
        {
            var costs = new double[users];
            foreach (var (beam, share) in limits.Members[group])
            {
                var direction = Coupling.Directions[beam];
                costs[problem.Beams.UserOf[beam]] += Coupling.Sinr * Prices.Mu[group] * share * direction * direction;
            }

            var change = Coupling.Solve(costs);
            for (var user = 0; user < users; user++)
            {
                response[group, user] = change[user] / Prices.Lambda[user];
            }
        });
        return response;
    }

    /// <summary>λ is approached from above, but a proof needs it from below. So it is lowered by its excess.</summary>
    public void Prove(PowerBracket bracket)
    {
        var proof = new Prices(problem, Lambda, Prices.Mu, baseCost: 1, Prices);
        for (var round = 0; !bracket.Prove(proof) && round < MaxProofs; round++)
        {
            var margin = Tolerances.Rounding * Math.Pow(4, round);
            var system = round == 0 ? Coupling : Coupling.Of(problem, proof, Coupling.Sinr);
            var shares = proof.Ratios.Select(ratio => Math.Max(0, 1 - (1 / ratio)) + margin);
            var fall = system.Solve([.. proof.Lambda.Zip(shares, (lambda, share) => lambda * share)]);
            double[] lowered = [.. proof.Lambda.Zip(fall, (lambda, by) => lambda - by)];
            proof = new(problem, lowered, Prices.Mu, baseCost: 1, proof);
        }
    }

    private static PricedPoint Improve(PowerProblem problem, double[] lambda, double[] mu, double sinr, Prices? nearby)
    {
        var prices = new Prices(problem, lambda, mu, baseCost: 1, nearby);
        return new(problem, prices, Coupling.Of(problem, prices, sinr));
    }
}
