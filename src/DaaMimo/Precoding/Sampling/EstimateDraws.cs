using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Draws the pilots that a group's arrays receive, and from them the channel estimates. The estimation errors are
/// independent of both, so they need not be drawn.
/// </summary>
internal sealed class EstimateDraws
{
    private readonly BatchNormals _normals;
    private readonly Batch _receivedPilot;
    private readonly int[] _pilotColumns;
    private readonly (Batch ReceivedPilot, BatchMaps Roots, Batch Estimates)[] _arrays;

    public EstimateDraws(GroupChannels channels, BatchFactory batches)
    {
        var (network, group) = (channels.Network, channels.Group);
        var pilots = group.Pilots(network);
        _pilotColumns = Array.ConvertAll(group.Users, user => Array.IndexOf(pilots, network.Pilots[user]));
        var keys = new ulong[pilots.Length * channels.Antennas];
        var next = 0;
        foreach (var pilot in pilots)
        {
            foreach (var estimator in channels.Estimators)
            {
                WriteKeys(network, estimator.Array, pilot, keys.AsSpan(next, estimator.Antennas));
                next += estimator.Antennas;
            }
        }

        _normals = new(keys, channels.Antennas, batches);
        _receivedPilot = batches.NewBatch(channels.Antennas, pilots.Length);
        Estimates = batches.NewBatch(channels.Antennas, group.Users.Length);
        _arrays = [.. channels.Estimators.Select((array, i) =>
            (channels.RowsOf(i, _receivedPilot), RootsOf(array), channels.RowsOf(i, Estimates)))];

        BatchMaps RootsOf(ArrayEstimator array) => new(group.Users.Length, i => array.Root(group.Users[i]), batches);
    }

    /// <summary>Ĥ, by antenna and the group's user.</summary>
    public Batch Estimates { get; }

    /// <summary>The random bits behind a pilot as each antenna of an array receives it.</summary>
    public static void WriteKeys(Network network, int array, int pilot, Span<ulong> keys)
    {
        var random = network.Deployment.Random.ForSampling(network.Deployment.Arrays[array], pilot);
        for (var antenna = 0; antenna < keys.Length; antenna++)
        {
            keys[antenna] = random.NextBits();
        }
    }

    /// <summary>Draws a batch of blocks, from the one with this number on.</summary>
    public void Draw(int firstBlock)
    {
        _normals.Fill(_receivedPilot, firstBlock);
        foreach (var (receivedPilot, roots, estimates) in _arrays)
        {
            roots.Apply(estimates, receivedPilot, _pilotColumns);
        }
    }
}
