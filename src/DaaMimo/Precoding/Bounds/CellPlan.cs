using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Bounds;

/// <summary>What drawing one array's channels to the receivers takes.</summary>
/// <param name="Listening">The receivers as a group that forms no beams.</param>
/// <param name="ResidualRoots">For each receiver.</param>
internal sealed record ArrayPlan(ArrayEstimator Estimator, GroupChannels Listening, Matrix[] ResidualRoots);

/// <summary>The statistics that <see cref="BlockGains"/> draws one cell from. All threads share them.</summary>
internal sealed class CellPlan : IDisposable
{
    public CellPlan(Network network, Precoder precoder, PrecodingGroup[] groups, int[] receivers, Workers workers)
    {
        Receivers = receivers;
        Users = [.. groups.SelectMany(group => group.Users.Take(group.Served)).Distinct().Order()];
        var groupsOfArray = groups.SelectMany(group => group.Arrays, (group, array) => (group, array))
            .GroupBy(pair => pair.array, pair => pair.group)
            .ToArray();
        Arrays = new ArrayPlan[groupsOfArray.Length];
        workers.For(Arrays.Length, double.MaxValue, i =>
        {
            var (array, pilotOf) = (groupsOfArray[i].Key, network.Links.PilotOf);
            var heard = groupsOfArray[i].SelectMany(group => group.Users).Concat(receivers);
            var estimator = new ArrayEstimator(network, array, heard.Select(user => pilotOf[user]).ToHashSet());
            var listening = new GroupChannels(network, precoder, new([array], receivers, 0, 0), [estimator]);
            Arrays[i] = new(estimator, listening, Array.ConvertAll(receivers, estimator.ResidualRoot));
        });

        // The beams need only the suppressed users' estimates, unless those hold other users' random phases.
        var needsAll = network.Channel is { EstimatesAreMeans: false, HasLinesOfSight: true };
        var estimatorOf = Arrays.ToDictionary(array => array.Estimator.Array, array => array.Estimator);
        Groups = Array.ConvertAll(groups, group => new GroupChannels(
            network,
            precoder,
            needsAll ? group : group with { Users = group.Users[..group.Suppressed] },
            Array.ConvertAll(group.Arrays, array => estimatorOf[array])));
    }

    /// <summary>Those that the cell serves, in order.</summary>
    public int[] Users { get; }

    public int[] Receivers { get; }

    public ArrayPlan[] Arrays { get; }

    public GroupChannels[] Groups { get; }

    public void Dispose() => Array.ForEach(Arrays, array => array.Estimator.Dispose());
}
