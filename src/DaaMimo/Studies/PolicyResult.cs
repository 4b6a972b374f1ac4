using DaaMimo.Checks;
using DaaMimo.PowerControl;

namespace DaaMimo.Studies;

/// <summary>What one policy achieves in one drop. Lists run over the users of the whole network.</summary>
public sealed class PolicyResult
{
    private readonly double[] _se, _sinr;
    private readonly Warning? _caveat;

    internal PolicyResult(PolicyRecord details, Warning? caveat = null)
    {
        Details = details;
        _caveat = caveat;
        _sinr = details.Received.Sinrs();
        _se = Array.ConvertAll(_sinr, sinr => SpectralEfficiency.Of(sinr, details.DataShare));
    }

    /// <summary>The policy's name, such as <c>max-min</c>.</summary>
    public string Policy => field ??= Names.Of(Details.Policy);

    /// <summary>
    /// <c>exact</c>, <c>sampled</c>, <c>optimal</c>, <c>local</c>, <c>infeasible</c>, <c>over-limit</c> or <c>uncertified</c>.
    /// </summary>
    public string Status => field ??= Names.Of(Details.Status);

    /// <summary>For <c>max-min</c> and <c>min-power</c>, how far the result may be from the optimum, as a share of it.</summary>
    public double? Gap => Details.Gap;

    /// <summary>The most that any cell or array spends, over what it may.</summary>
    public double PeakLoad => Details.PeakLoad;

    /// <summary>What all arrays spend, in watts.</summary>
    public double? TotalPowerW => Details.TotalPowerW;

    /// <summary>Each user's spectral efficiency, in bit/s/Hz.</summary>
    public IReadOnlyList<double> Se => _se;

    /// <summary>The standard error of a user's SE from sampling, as a root mean square over users. Null for the closed form.</summary>
    public double? SeStderr => Details.SeStderr;

    /// <summary>Each user's SINR, linear.</summary>
    public IReadOnlyList<double> Sinr => _sinr;

    /// <summary>The sum of <see cref="Se"/>.</summary>
    public double SumSe => Vectors.Sum(_se);

    internal double MinSe => Vectors.Min(_se);

    internal PolicyRecord Details { get; }

    internal PolicyOutcome Outcome =>
        new(Details.Policy, Details.Status, PeakLoad, SumSe / _se.Length, SeStderr, _caveat);
}
