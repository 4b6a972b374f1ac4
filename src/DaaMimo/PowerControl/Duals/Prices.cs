namespace DaaMimo.PowerControl.Duals;

/// <summary>Prices λ for interference at each user and μ for each group's power, with the directions that are cheapest at them.</summary>
internal class Prices
{
    /// <param name="problem">The drop.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="mu">μ.</param>
    /// <param name="baseCost">What a unit of power costs besides: 1 if power is what is minimised, and else 0.</param>
    /// <param name="nearby">Similar prices, to start from.</param>
    public Prices(PowerProblem problem, double[] lambda, double[] mu, double baseCost, Prices? nearby = null)
    {
        (Lambda, Mu, Directions) = (lambda, mu, new(problem, lambda, problem.Limits.BeamPrices(mu, baseCost), nearby?.Directions));
        Ratios = Vectors.From(lambda.Length, user => lambda[user] / Directions.Cost[user]);
    }

    public double[] Lambda { get; }

    public double[] Mu { get; }

    public Directions Directions { get; }

    /// <summary>λ_v/h_v for each user.</summary>
    public double[] Ratios { get; }

    /// <summary>The highest ratio; NaN if a price is negative, since such prices prove nothing.</summary>
    public double HighestRatio => Vectors.Min(Lambda) >= 0 && Vectors.Min(Mu) >= 0 ? Vectors.Max(Ratios) : double.NaN;

    /// <summary>p_v: the part of h_v that pays for power.</summary>
    public double[] PowerPrices(PowerProblem problem) => problem.CostByUser(Directions.Amplitudes, Directions.PowerCosts);
}
