using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>
/// What is known of the least power. The upper end is that of amplitudes which meet the target within the limits. The lower
/// end is Σλ − Σ μ_g·P_g, for prices whose every ratio λ_v/h_v is at most γ. Nothing else can move them.
/// </summary>
internal sealed class PowerBracket
{
    // Allocations aim this far above the target, so that rounding leaves nobody short of it.
    private const double Margin = 1e-12;

    private readonly PowerProblem _problem;
    private readonly double[] _roomyLoads;

    /// <param name="problem">The drop.</param>
    /// <param name="target">γ.</param>
    /// <param name="reaching">Amplitudes within the limits that give everybody at least γ.</param>
    public PowerBracket(PowerProblem problem, double target, double[] reaching)
    {
        (_problem, Target, Amplitudes) = (problem, target, reaching);
        Start = Coupling.Of(problem, reaching, target * (1 + Margin));
        Roomy = Start.Amplitudes();
        _roomyLoads = problem.Limits.Loads(Roomy);
        Keep(Roomy);
    }

    public double Target { get; }

    /// <summary>Directions in which the target can be met.</summary>
    public Coupling Start { get; }

    /// <summary>Amplitudes that just meet the target, with room in every limit.</summary>
    public double[] Roomy { get; }

    public double[] Amplitudes { get; private set; }

    public double Upper => Vectors.Dot(Amplitudes, Amplitudes);

    public double Lower { get; private set; }

    /// <summary>Ends that cross by rounding count as that far apart.</summary>
    public double Gap => Math.Abs((Upper / Lower) - 1);

    /// <summary>
    /// Takes amplitudes that meet the target. The feasible set is convex, so a little of the roomy ones mends an
    /// overload.
    /// </summary>
    public void Offer(double[] amplitudes)
    {
        var loads = _problem.Limits.Loads(amplitudes);
        var share = Vectors.Max(Vectors.From(loads.Length, g => loads[g] > 1 ? (loads[g] - 1) / (loads[g] - _roomyLoads[g]) : 0));
        var mixed = new double[amplitudes.Length];
        Vectors.Combine(mixed, 1 - share, amplitudes, share, Roomy);
        Keep(mixed);
    }

    /// <summary>Lowers each user's power until it has the target and no more.</summary>
    public void Tighten() => Keep(Coupling.Of(_problem, Amplitudes, Start.Sinr).Amplitudes());

    /// <summary>False if the prices prove nothing.</summary>
    public bool Prove(Prices prices)
    {
        var holds = prices.HighestRatio <= Target;
        Lower = holds ? Math.Max(Lower, Vectors.Sum(prices.Lambda) - Vectors.Dot(prices.Mu, _problem.Limits.Budget)) : Lower;
        return holds;
    }

    private void Keep(double[] amplitudes)
    {
        if (Vectors.Dot(amplitudes, amplitudes) < Upper && Vectors.Min(amplitudes) >= 0 && _problem.Limits.PeakLoad(amplitudes) <= 1 + 1e-12
            && Vectors.Min(_problem.Beams.Receive(amplitudes).Sinrs()) >= Target)
        {
            Amplitudes = amplitudes;
        }
    }
}
