using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.Studies;

/// <summary>All that is kept of one policy in one drop.</summary>
/// <param name="PreLog">SE / log₂(1 + SINR).</param>
internal sealed record PolicyRecord(
    Policy Policy, Status Status, double PeakLoad, double PreLog, ReceivedPowers Received)
{
    public double? Gap { get; init; }

    /// <summary>The root mean square over users of the SE's standard error from sampling.</summary>
    public double? SeStderr { get; init; }

    /// <summary>Each user's SE under another bound. Empty under the hardening bound, where the SINR gives it.</summary>
    public double[] Se { get; init; } = [];

    /// <summary>ν for each link of the drop's layout. Empty outside the closed form.</summary>
    public double[] Nu { get; init; } = [];

    /// <summary>For each link of the drop's layout, its share of its cell's power.</summary>
    public double[] PowerShares { get; init; } = [];

    /// <summary>For each link of the drop's layout.</summary>
    public double[] PowersW { get; init; } = [];

    /// <summary>Null if it was kept by release 1.0, without its links.</summary>
    public double? TotalPowerW { get; init; }

    /// <summary>By user. Empty but for unweighted, coherent max-min.</summary>
    public double[] UserSensitivities { get; init; } = [];

    /// <summary>The same by array, where links are listed.</summary>
    public double[] ArraySensitivities { get; init; } = [];

    /// <inheritdoc cref="Allocation.SwitchedOff"/>
    public int[] SwitchedOff { get; init; } = [];

    public static PolicyRecord Of(PreparedDrop drop, Policy policy, Allocation allocation, ListedLink[] links)
    {
        var x = allocation.Amplitudes;
        var (network, precoded, served) = (drop.Network, drop.Precoded, drop.Served);
        var received = drop.Beams.Receive(x);
        var byEverybody = new ReceivedPowers(
            served.ForEverybody(received.Signal),
            served.ForEverybody(received.Noncoherent),
            served.ForEverybody(received.Coherent));
        var preLog = network.Radio.PreLog;
        var sensitivity = policy == Policy.MaxMin && drop.Beams.AddCoherently && allocation.Prices is { } prices
            ? Sensitivity.Of(drop.Problem, x, prices)
            : null;
        return new(policy, allocation.Status, drop.Problem.Limits.PeakLoad(x), preLog, byEverybody)
        {
            Gap = allocation.Gap,
            SeStderr = drop.Sample is var (half, factor, _)
                ? Stderr(received, half.Beams.Receive(x), preLog) * factor
                : null,
            Nu = drop.Sample is null ? ForEachLink(link => precoded.Nu(link, x[link])) : [],
            PowerShares = ForEachLink(link => Power(link) / network.CellPowerOf(link)),
            PowersW = ForEachLink(link => Power(link) * network.Equipment.ReferenceW),
            TotalPowerW = Vectors.Dot(x, x) * network.Equipment.ReferenceW,
            SwitchedOff = allocation.SwitchedOff,
            UserSensitivities = sensitivity is null ? [] : served.ForEverybody(sensitivity.ByUser),
            ArraySensitivities = sensitivity is null || links is [] ? [] : Array.ConvertAll(
                precoded.LimitOfEachArray(drop.Scenario.Get(Keys.Limit)), limit => limit < 0 ? 0 : sensitivity.ByLimit[limit]),
        };

        double Power(int link) => precoded.Share[link] * x[precoded.BeamOf(link)] * x[precoded.BeamOf(link)];
        double[] ForEachLink(Func<int, double> value) => [.. links.Select(row => row.Link < 0 ? 0 : value(row.Link))];
    }

    public bool IsActive(int array, ArrayUse[] arrays) => arrays[array].Users is not [] && !SwitchedOff.Contains(array);

    /// <param name="se">Of the served users, from all blocks.</param>
    /// <param name="half">The same from half of the blocks, and from half of those behind the moments.</param>
    public PolicyRecord UnderBound(PreparedDrop drop, double[] se, double[] half) => this with
    {
        Se = drop.Served.ForEverybody(se),
        SeStderr = Vectors.Norm(Vectors.From(se.Length, user => half[user] - se[user])) / Math.Sqrt(se.Length)
            * (drop.Sample?.ErrorFactor ?? 1),
        Status = Status == Status.Exact ? Status.Sampled : Status,
    };

    private static double Stderr(ReceivedPowers whole, ReceivedPowers half, double preLog)
    {
        var changes = Vectors.From(whole.Signal.Length, user =>
            SpectralEfficiency.Of(half.Sinr(user), preLog) - SpectralEfficiency.Of(whole.Sinr(user), preLog));
        return Vectors.Norm(changes) / Math.Sqrt(changes.Length);
    }
}
