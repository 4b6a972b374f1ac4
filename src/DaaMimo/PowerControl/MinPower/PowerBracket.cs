using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>
/// Bounds on the least power for SINRs of 1. The upper one is the power of amplitudes that reach it within the
/// limits. The lower one is Σλ − Σ μ_g·P_g, for prices whose every ratio λ_v/h_v is at most 1.
/// Nothing else can move them.
/// </summary>
internal sealed class PowerBracket
{
    private readonly PowerProblem _problem;
    private readonly double[] _interiorLoads;

    /// <param name="feasible">Amplitudes within the limits that give everybody at least 1.</param>
    public PowerBracket(PowerProblem problem, double[] feasible)
    {
        _problem = problem;
        Amplitudes = feasible;
        Start = Coupling.Of(problem, feasible, 1 + Tolerances.TargetMargin);
        Interior = Start.Amplitudes();
        _interiorLoads = problem.Limits.Loads(Interior);
        Keep(Interior);
    }

    /// <summary>Directions in which the target can be met.</summary>
    public Coupling Start { get; }

    /// <summary>Amplitudes that just meet the target, with room in every limit.</summary>
    private double[] Interior { get; }

    public double[] Amplitudes { get; private set; }

    public double Upper => Vectors.Dot(Amplitudes, Amplitudes);

    public double Lower { get; private set; }

    /// <summary>The prices behind the lower bound.</summary>
    public Prices? Proof { get; private set; }

    /// <summary>Ends that cross by rounding count as that far apart.</summary>
    public double Gap => Math.Abs((Upper / Lower) - 1);

    public bool IsClosed => Gap <= _problem.Options.Tolerance;

    /// <summary>Takes amplitudes that meet the target. By convexity, mixing in the interior mends overloads.</summary>
    public void Offer(double[] amplitudes)
    {
        var loads = _problem.Limits.Loads(amplitudes);
        var share = Vectors.Max([.. loads.Zip(_interiorLoads, (own, low) => own > 1 ? (own - 1) / (own - low) : 0)]);
        Keep(_problem.Mix(amplitudes, Interior, share));
    }

    /// <summary>Takes the directions and the limits' prices of a solver's iterate. True if the gap closes.</summary>
    public bool Narrow(double[] amplitudes, double[] mu)
    {
        Offer(Coupling.Of(_problem, amplitudes, Start.Sinr).Amplitudes());
        var best = Coupling.Of(_problem, Amplitudes, Start.Sinr);
        var accuracy = Tolerances.AccuracyOverGap * _problem.Options.Tolerance * Upper;
        var point = PricedPoint.Find(_problem, best, nearby: null, mu, accuracy);
        Offer(point.Coupling.Amplitudes());
        point.Prove(this);
        return IsClosed;
    }

    /// <summary>Lowers each user's power until it has the target and no more.</summary>
    public void Tighten() => Keep(Coupling.Of(_problem, Amplitudes, Start.Sinr).Amplitudes());

    /// <summary>False if the prices prove nothing.</summary>
    public bool Prove(Prices prices)
    {
        var holds = prices.HighestRatio <= 1;
        var dual = Vectors.Sum(prices.Lambda) - Vectors.Dot(prices.Mu, _problem.Limits.Budget);
        if (holds && dual > Lower)
        {
            (Lower, Proof) = (dual, prices);
        }

        return holds;
    }

    private void Keep(double[] amplitudes)
    {
        if (Vectors.Dot(amplitudes, amplitudes) < Upper && Vectors.Min(amplitudes) >= 0
            && _problem.Limits.PeakLoad(amplitudes) <= 1 + Tolerances.Load
            && Vectors.Min(_problem.Beams.Receive(amplitudes).Sinrs()) >= 1)
        {
            Amplitudes = amplitudes;
        }
    }
}
