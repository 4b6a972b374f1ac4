using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Draws what a group's arrays hear of each pilot, and from that the estimates. The errors are independent of both, so
/// they need not be drawn.
/// </summary>
internal sealed class EstimateDraws
{
    private readonly BatchNormals _normals;
    private readonly Batch _receivedPilot;
    private readonly int[] _pilotColumns;
    private readonly (Batch ReceivedPilot, BatchMaps Roots, Batch Estimates)[] _arrays;

    public EstimateDraws(GroupChannels channels, BatchMemory memory)
    {
        var (network, group) = (channels.Network, channels.Group);
        var pilots = group.Pilots(network);
        _pilotColumns = Array.ConvertAll(group.Users, user => Array.IndexOf(pilots, network.Pilots[user]));
        var (keys, next) = (new ulong[pilots.Length * channels.Antennas], 0);
        foreach (var pilot in pilots)
        {
            foreach (var estimator in channels.Estimators)
            {
                WriteKeys(network, estimator.Array, pilot, keys.AsSpan(next, estimator.Antennas));
                next += estimator.Antennas;
            }
        }

        _normals = new(keys, channels.Antennas, memory);
        _receivedPilot = memory.NewBatch(channels.Antennas, pilots.Length);
        Estimates = memory.NewBatch(channels.Antennas, group.Users.Length);
        var roots = channels.Estimators.Select(estimator => new BatchMaps(group.Users.Length, i => estimator.Root(group.Users[i]), memory));
        _arrays = [.. roots.Select((maps, i) => (channels.RowsOf(i, _receivedPilot), maps, channels.RowsOf(i, Estimates)))];
    }

    /// <summary>Ĥ, by antenna and the group's user.</summary>
    public Batch Estimates { get; }

    /// <summary>The random bits behind what each antenna of an array hears of a pilot.</summary>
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
