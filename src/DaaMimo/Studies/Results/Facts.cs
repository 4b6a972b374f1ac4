using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;

namespace DaaMimo.Studies.Results;

/// <summary>One policy's powers, while the drop's beams are still there.</summary>
/// <param name="BoundSe">The served users' SEs under a sampled bound, from all blocks and from half of them.</param>
internal sealed record Solved(
    PreparedDrop Drop, PrecodedBeams Precoded, Allocation Allocation, (double[] Whole, double[] Half)? BoundSe)
{
    public Network Network => Drop.FullNetwork;

    public double[] X => Allocation.Amplitudes;

    public ReceivedPowers Received => field ??= Precoded.Beams.Receive(X);

    /// <summary>The root mean square over the served users of the SE's standard error from sampling.</summary>
    public double? SeStderr()
    {
        if ((BoundSe ?? HardeningSe()) is not var (whole, half))
        {
            return null;
        }

        var changes = Vectors.From(whole.Length, user => half[user] - whole[user]);
        return Vectors.Norm(changes) / Math.Sqrt(changes.Length) * (Precoded.Sample?.ErrorFactor ?? 1);
    }

    /// <summary>Over the reference power.</summary>
    public double PowerOf(int link) => Precoded.Share[link] * X[Precoded.BeamOf(link)] * X[Precoded.BeamOf(link)];

    public double[] ForEachLink(Func<int, double> value) =>
        Array.ConvertAll(Drop.ListedLinks, row => row.Link < 0 ? 0 : value(row.Link));

    private (double[], double[])? HardeningSe() =>
        Precoded.Sample is { } sample ? (SeOf(Received), SeOf(sample.Half.Beams.Receive(X))) : null;

    private double[] SeOf(ReceivedPowers received) =>
        Array.ConvertAll(received.Sinrs(), sinr => SpectralEfficiency.Of(sinr, Network.Radio.PreLog));
}

/// <summary>Numbers that are kept of one policy in one drop. They are empty where they do not apply.</summary>
/// <param name="Tag">Its number in a checkpoint, which never changes.</param>
/// <param name="IsWhole">Whether a checkpoint stores integers.</param>
/// <param name="NeedsLinks">Whether it is kept only where links are listed.</param>
internal sealed record Fact(int Tag, Func<Solved, double[]> Of, bool IsWhole = false, bool NeedsLinks = false);

/// <summary>What every <see cref="Quantity"/> follows from, beside the network. Numbers count from 0.</summary>
internal static class Facts
{
    /// <summary>By their stored numbers, which never change.</summary>
    public static readonly Status[] Statuses =
    [
        Status.Exact, Status.Optimal, Status.Local, Status.OverLimit, Status.Uncertified,
        Status.Sampled, Status.Infeasible,
    ];

    public static readonly List<Fact> All = [];

    public static readonly Fact
        UserCells = Whole(1, s => s.Network.ByUser.Select(user => user.Site.Cell)),
        UserPilots = Whole(2, s => s.Network.ByUser.Select(user => user.Pilot)),
        LinkUsers = Whole(3, s => s.Drop.ListedLinks.Select(link => link.User), needsLinks: true),
        LinkArrays = Whole(4, s => s.Drop.ListedLinks.Select(link => link.Array), needsLinks: true),
        StatusNumber = Whole(5, s => [Statuses.IndexOf(s.Allocation.Status)]),
        PeakLoad = One(6, s => Math.Max(0, s.Precoded.Limits.PeakLoad(s.X))),
        PreLog = One(7, s => s.Network.Radio.PreLog),
        Signal = Real(8, s => s.Drop.ForEverybody(s.Received.Signal)),
        Noncoherent = Real(9, s => s.Drop.ForEverybody(s.Received.Noncoherent)),
        Coherent = Real(10, s => s.Drop.ForEverybody(s.Received.Coherent)),
        Gap = One(11, s => s.Allocation.Gap),
        Nu = ByLink(12, s => s.Drop.Plan.Precoder.HasClosedForm ? s.ForEachLink(e => s.Precoded.Nu(e, s.X[e])) : []),
        PowerShares = ByLink(13, s => s.ForEachLink(link => s.PowerOf(link) / s.Network.CellPowerOf(link))),
        SeStderr = One(14, s => s.SeStderr()),
        UnsteadyArray = Whole(15, s => s.Precoded.Sample?.UnsteadyArray is { } array ? [array] : []),
        Unserved = Whole(16, s => s.Network.Unserved),
        PositionsM = Real(17, s => PositionsOf(s.Network)),
        LinkGainsDb = ByLink(18, s => [.. s.Drop.ListedLinks.Select(link => s.Network.GainDb(link.Array, link.User))]),
        PowersW = ByLink(19, s => s.ForEachLink(link => s.PowerOf(link) * s.Network.Equipment.ReferenceW)),
        TotalPowerW = One(20, s => Vectors.Dot(s.X, s.X) * s.Network.Equipment.ReferenceW),
        BoundSe = Real(21, s => s.BoundSe is var (se, _) ? s.Drop.ForEverybody(se) : []),
        UserSensitivities = Real(22, s => s.Allocation.Sensitivity is { } own ? s.Drop.ForEverybody(own.ByUser) : []),
        ArraySensitivities = ByLink(23, SensitivitiesByArray),
        SwitchedOff = Whole(24, s => s.Allocation.SwitchedOff);

    /// <summary>Each user's x and y in turn, if there are positions.</summary>
    public static double[] PositionsOf(Network network) => !network.Deployment.HasPositions ? []
        : [.. network.ByUser.SelectMany(user => new[] { user.Site.Position.X, user.Site.Position.Y })];

    private static double[] SensitivitiesByArray(Solved s)
    {
        if (s.Allocation.Sensitivity is not { } sensitivity)
        {
            return [];
        }

        var byLimit = Vectors.SumBy(s.Precoded.LimitNumbers, s.Network.Equipment.Limits.Length, sensitivity.ByLimit);
        return Vectors.From(s.Network.Arrays, array => byLimit[s.Network.LimitOf(array)]);
    }

    private static Fact Whole(int tag, Func<Solved, IEnumerable<int>> of, bool needsLinks = false) =>
        Add(new(tag, s => [.. of(s)], IsWhole: true, needsLinks));

    private static Fact Real(int tag, Func<Solved, double[]> of) => Add(new(tag, of));

    private static Fact One(int tag, Func<Solved, double?> of) => Real(tag, s => of(s) is { } value ? [value] : []);

    private static Fact ByLink(int tag, Func<Solved, double[]> of) => Add(new(tag, of, NeedsLinks: true));

    private static Fact Add(Fact fact)
    {
        All.Add(fact);
        return fact;
    }
}
