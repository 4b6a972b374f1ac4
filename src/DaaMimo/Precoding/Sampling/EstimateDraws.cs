using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Draws what a team's arrays hear of each pilot, and from that the estimates. The errors are independent of both, so
/// they need not be drawn.
/// </summary>
internal sealed class EstimateDraws
{
    private readonly BatchNormals _normals;
    private readonly Batch _heard;
    private readonly int[] _pilotColumns;
    private readonly (Batch Heard, BatchMaps Roots, Batch Estimates)[] _arrays;

    public EstimateDraws(TeamChannels channels, BatchMemory memory)
    {
        var (network, team) = (channels.Network, channels.Team);
        var pilots = team.Pilots(network);
        _pilotColumns = Array.ConvertAll(team.Users, user => Array.IndexOf(pilots, network.Pilots[user]));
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
        _heard = memory.NewBatch(channels.Antennas, pilots.Length);
        Estimates = memory.NewBatch(channels.Antennas, team.Users.Length);
        var roots = channels.Estimators.Select(estimator => new BatchMaps(team.Users.Length, i => estimator.Root(team.Users[i]), memory));
        _arrays = [.. roots.Select((maps, i) => (channels.RowsOf(i, _heard), maps, channels.RowsOf(i, Estimates)))];
    }

    /// <summary>Ĥ, by antenna and the team's user.</summary>
    public Batch Estimates { get; }

    /// <summary>The random bits behind what each antenna of an array hears of a pilot.</summary>
    public static void WriteKeys(Network network, int array, int pilot, Span<ulong> keys)
    {
        var random = network.Deployment.Draws.ForSampling(network.Deployment.Arrays[array], pilot);
        for (var antenna = 0; antenna < keys.Length; antenna++)
        {
            keys[antenna] = random.NextBits();
        }
    }

    /// <summary>Draws a batch of blocks, from the one with this number on.</summary>
    public void Draw(int firstBlock)
    {
        _normals.Fill(_heard, firstBlock);
        foreach (var (heard, roots, estimates) in _arrays)
        {
            roots.Apply(estimates, heard, _pilotColumns);
        }
    }
}
