using DaaMimo.PowerControl;
using DaaMimo.Precoding;

namespace DaaMimo.Studies;

/// <summary>All that is kept of one policy in one drop.</summary>
/// <param name="DataShare">What turns log₂(1 + SINR) into an SE.</param>
internal sealed record PolicyRecord(Policy Policy, Status Status, double PeakLoad, double DataShare, ReceivedPowers Received)
{
    public double? Gap { get; init; }

    /// <summary>The root mean square over users of the SE's standard error from sampling.</summary>
    public double? SeStderr { get; init; }

    /// <summary>ν for each link of the drop's layout. Empty outside the closed form.</summary>
    public double[] Nu { get; init; } = [];

    /// <summary>For each link of the drop's layout, its share of its cell's power.</summary>
    public double[] PowerShares { get; init; } = [];

    /// <summary>For each link of the drop's layout.</summary>
    public double[] PowersW { get; init; } = [];

    /// <summary>Null if it was kept by release 1.0, without its links.</summary>
    public double? TotalPowerW { get; init; }

    public static PolicyRecord Of(PreparedDrop drop, Policy policy, Allocation allocation, ListedLink[] links)
    {
        var (x, beams, network) = (allocation.Amplitudes, drop.Beams, drop.Network);
        var received = beams.Receive(x);
        var (terms, referenceW) = (new PaperTerms(network, beams), network.Equipment.ReferenceW);
        var byEveryone = new ReceivedPowers(
            ForEachUser(received.Signal), ForEachUser(received.Noncoherent), ForEachUser(received.Coherent));
        var dataShare = network.Radio.PreLog;
        return new(policy, allocation.Status, drop.Problem.Limits.PeakLoad(x), dataShare, byEveryone)
        {
            Gap = allocation.Gap,
            SeStderr = drop.Sample is { } sample
                ? Stderr(received, sample.Half.Receive(x), dataShare) * sample.ErrorFactor
                : null,
            Nu = drop.Sample is null ? ForEachLink(link => terms.Nu(link, x[link])) : [],
            PowerShares = ForEachLink(link => Power(link) / network.CellPowerOf(link)),
            PowersW = ForEachLink(link => Power(link) * referenceW),
            TotalPowerW = Vectors.Dot(x, x) * referenceW,
        };

        double Power(int link) => beams.Share[link] * x[beams.BeamOf(link)] * x[beams.BeamOf(link)];

        double[] ForEachLink(Func<int, double> value) => Array.ConvertAll(links, listed => listed.Link < 0 ? 0 : value(listed.Link));

        double[] ForEachUser(double[] ofServed) => drop.Served.ForEverybody(ofServed);
    }

    private static double Stderr(ReceivedPowers whole, ReceivedPowers half, double dataShare)
    {
        var changes = Vectors.From(whole.Signal.Length, user =>
            SpectralEfficiency.Of(half.Sinr(user), dataShare) - SpectralEfficiency.Of(whole.Sinr(user), dataShare));
        return Vectors.Norm(changes) / Math.Sqrt(changes.Length);
    }
}
