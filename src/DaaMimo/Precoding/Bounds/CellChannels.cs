using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Bounds;

/// <summary>What drawing one array's channels to the receivers takes.</summary>
/// <param name="Channels">Of the receivers, as a group that forms no beams.</param>
/// <param name="ResidualRoots">For each receiver.</param>
internal sealed record Listeners(GroupChannels Channels, Matrix[] ResidualRoots);

/// <summary>The statistics that <see cref="BlockGains"/> draws one cell from. All threads share them.</summary>
internal sealed class CellChannels : IDisposable
{
    private readonly Estimators _estimators;

    public CellChannels(Plan plan, PrecoderPrices? prices, PrecodingGroup[] groups, int[] receivers, Workers workers)
    {
        Receivers = receivers;
        Users = [.. groups.SelectMany(group => group.Users.Take(group.Served)).Distinct().Order()];
        int[] arrays = [.. groups.SelectMany(group => group.Arrays).Distinct()];
        var listening = Array.ConvertAll(arrays, array => new PrecodingGroup([array], receivers, 0, 0));
        _estimators = new(plan, [.. groups, .. listening], workers);
        Arrays = new Listeners[arrays.Length];
        workers.For(Arrays.Length, double.MaxValue, i =>
        {
            var channels = _estimators.Of(listening[i]);
            Arrays[i] = new(channels, Array.ConvertAll(receivers, channels.Estimators[0].ResidualRoot));
        });

        // The beams need only the suppressed users' estimates, unless those hold other users' random phases.
        var needsAll = plan.Network.Channel is { EstimatesAreMeans: false, HasLinesOfSight: true };
        Groups = Array.ConvertAll(groups, group =>
            _estimators.Of(needsAll ? group : group with { Users = group.Users[..group.Suppressed] }, prices));
    }

    /// <summary>Those that the cell serves, in order.</summary>
    public int[] Users { get; }

    public int[] Receivers { get; }

    public Listeners[] Arrays { get; }

    public GroupChannels[] Groups { get; }

    public void Dispose() => _estimators.Dispose();
}
