using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>What one policy achieves in one drop. Lists run over the users of the whole network.</summary>
public sealed class PolicyResult
{
    private readonly double[] _se, _sinr;

    internal PolicyResult(Policy policy, Status status, double? gap, double peakLoad, double dataShare, ReceivedPowers received, double[] nu, double[] powerShares)
    {
        (Kind, Outcome, Gap, PeakLoad, DataShare, Received, Nu, PowerShares) = (policy, status, gap, peakLoad, dataShare, received, nu, powerShares);
        _sinr = received.Sinrs();
        _se = Array.ConvertAll(_sinr, sinr => SpectralEfficiency.Of(sinr, dataShare));
    }

    /// <summary>The policy's name, such as <c>max-min</c>.</summary>
    public string Policy => Names.Of(Kind);

    /// <summary><c>exact</c>, <c>optimal</c>, <c>local</c>, <c>over-limit</c> or <c>uncertified</c>.</summary>
    public string Status => Names.Of(Outcome);

    /// <summary>For <c>max-min</c>, the proven bound on the least SINR over the one reached, less 1.</summary>
    public double? Gap { get; }

    /// <summary>The most that any cell or array spends, over what it may.</summary>
    public double PeakLoad { get; }

    /// <summary>Each user's spectral efficiency, in bit/s/Hz.</summary>
    public IReadOnlyList<double> Se => _se;

    /// <summary>Each user's SINR, linear.</summary>
    public IReadOnlyList<double> Sinr => _sinr;

    /// <summary>The sum of <see cref="Se"/>.</summary>
    public double SumSe => Vectors.Sum(_se);

    internal double MinSe => Vectors.Min(_se);

    internal Policy Kind { get; }

    internal Status Outcome { get; }

    internal double DataShare { get; }

    internal ReceivedPowers Received { get; }

    /// <summary>ν for each link of the drop's layout.</summary>
    internal double[] Nu { get; }

    /// <summary>ν²·χ for each link of the drop's layout.</summary>
    internal double[] PowerShares { get; }
}
