namespace DaaMimo.PowerControl.Duals;

/// <summary>Dual variables: λ for interference at each user and μ for each group's power.</summary>
internal class Prices
{
    /// <param name="baseCost">What a unit of power costs besides: 1 if power is what is minimised, and else 0.</param>
    /// <param name="nearby">Similar prices, to start from.</param>
    public Prices(PowerProblem problem, double[] lambda, double[] mu, double baseCost, Prices? nearby = null)
    {
        Lambda = lambda;
        Mu = mu;
        Directions = new(problem, lambda, problem.Limits.BeamPrices(mu, baseCost), nearby?.Directions);
        Ratios = Vectors.From(lambda.Length, user => lambda[user] / Directions.Cost[user]);
        LowestRatio = Vectors.Min(Ratios);
        HighestRatio = Vectors.Min(lambda) >= 0 && Vectors.Min(mu) >= 0 ? Vectors.Max(Ratios) : double.NaN;
    }

    public double[] Lambda { get; }

    public double[] Mu { get; }

    /// <summary>The cheapest at these prices.</summary>
    public Directions Directions { get; }

    /// <summary>λ_v/h_v for each user.</summary>
    public double[] Ratios { get; }

    public double LowestRatio { get; }

    /// <summary>NaN if a price is negative, since such prices prove nothing.</summary>
    public double HighestRatio { get; }

    /// <summary>p_v: the part of h_v that pays for power.</summary>
    public double[] PowerPrices(PowerProblem problem) =>
        problem.CostByUser(Directions.Amplitudes, Directions.PowerCosts);
}
