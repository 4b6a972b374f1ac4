using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.PowerControl;

namespace DaaMimo.Precoding.Sampling;

/// <summary>What is known of the Monte Carlo error of sampled beams.</summary>
/// <param name="Half">The beams from the first half of the blocks alone.</param>
/// <param name="ErrorFactor">
/// √(blocks in that half / the others). A result's change from the whole sample to the half, times this, has the
/// variance of the result's own error.
/// </param>
/// <param name="UnsteadyArray">The first array, if any, at which a few blocks hold most of a zf beam's power.</param>
internal sealed record Sample(PrecodedBeams Half, double ErrorFactor, int? UnsteadyArray);

/// <summary>
/// Beams whose moments are Monte Carlo averages over coherence blocks. Each group's blocks are cut into parts by the
/// sizes alone, and the parts are added in order, so threads change no bit.
/// </summary>
internal sealed class Sampler(Network network, Precoder precoder, int groupCount, Workers workers)
{
    // Enough parts to fill a large machine even with one group, but each long enough to pay for setting it up.
    private const int WantedParts = 64;
    private const int MinBlocksPerPart = 128;

    // Parts start at multiples of the widest batch, so that only the last has idle lanes.
    private const int BlockAlignment = 16;

    // A sum in single precision stays accurate for this many terms.
    private const int BatchesBetweenSettling = 64;

    private readonly int _parts = CountParts(groupCount, precoder.Realizations);
    private readonly PrecodedBeams _whole = new(network, precoder.IsJoint, Arena.Heap);
    private readonly PrecodedBeams _half = new(network, precoder.IsJoint, Arena.Heap);
    private readonly bool[] _isUnsteady = new bool[network.Arrays];

    public static (PrecodedBeams Beams, Sample Sample) Compute(Network network, Precoder precoder, Workers workers)
    {
        var groups = PrecodingGroup.All(network, precoder);
        ZeroForcing.Require(network, precoder, groups);
        var sampler = new Sampler(network, precoder, groups.Length, workers);
        var neighbourhoods = Neighbourhoods(network, precoder, groups);
        workers.For(neighbourhoods.Length, double.MaxValue, i => sampler.SampleGroups(neighbourhoods[i]));
        return (sampler._whole, sampler.Describe());
    }

    /// <summary>Groups that may share arrays, and whose estimators are therefore held at the same time.</summary>
    public static PrecodingGroup[][] Neighbourhoods(Network network, Precoder precoder, PrecodingGroup[] groups) =>
    [
        .. groups.GroupBy(group => precoder.IsJoint ? network.Deployment.Arrays[group.Arrays[0]].Cell : group.Arrays[0])
            .Select(neighbours => neighbours.ToArray()),
    ];

    private static int CountParts(int groups, int realizations)
    {
        var maxParts = Math.Min(WantedParts / groups, realizations / MinBlocksPerPart);
        var partsPerHalf = Math.Max(1, maxParts / 2);
        return 2 * partsPerHalf; // Even, because the standard error compares the first half with the whole.
    }

    private int FirstBlock(int part) => part == _parts
        ? precoder.Realizations
        : (int)((long)precoder.Realizations * part / _parts) / BlockAlignment * BlockAlignment;

    private Sample Describe()
    {
        double half = FirstBlock(_parts / 2);
        var unsteady = Array.IndexOf(_isUnsteady, true);
        return new(_half, Math.Sqrt(half / (precoder.Realizations - half)), unsteady < 0 ? null : unsteady);
    }

    private void SampleGroups(PrecodingGroup[] groups)
    {
        var pilotsOfArray = new SortedList<int, HashSet<int>>();
        foreach (var group in groups)
        {
            var pilots = group.Pilots(network);
            foreach (var array in group.Arrays)
            {
                pilotsOfArray.TryAdd(array, []);
                pilotsOfArray[array].UnionWith(pilots);
            }
        }

        var estimators = new ArrayEstimator[pilotsOfArray.Count];
        workers.For(estimators.Length, double.MaxValue, i =>
            estimators[i] = new(network, pilotsOfArray.GetKeyAtIndex(i), pilotsOfArray.GetValueAtIndex(i)));
        workers.For(groups.Length, double.MaxValue, i =>
            SampleGroup(new(network, precoder, groups[i], Array.ConvertAll(groups[i].Arrays, EstimatorOf))));
        Array.ForEach(estimators, estimator => estimator.Dispose());

        ArrayEstimator EstimatorOf(int array) => estimators[pilotsOfArray.IndexOfKey(array)];
    }

    private void SampleGroup(GroupChannels channels)
    {
        var parts = new GroupMoments[_parts];
        var precision = channels.SuitSinglePrecision() ? Precision.Fastest : default;
        workers.For(_parts, double.MaxValue, part =>
            parts[part] = SampleBlocks(channels, precision, FirstBlock(part), FirstBlock(part + 1)));
        var total = parts[0];
        for (var part = 1; part < _parts; part++)
        {
            if (part == _parts / 2)
            {
                total.WriteTo(_half, channels);
            }

            total.Add(parts[part]);
        }

        total.WriteTo(_whole, channels);

        // A sample of finite variance is worth a fixed share of its blocks, and one of infinite mean hardly grows.
        var minBlocks = Enumerable.Range(0, channels.Group.Served).Min(total.EffectiveBlocks);
        _isUnsteady[channels.Group.Arrays[0]] = minBlocks < Math.Sqrt(total.Blocks)
            && precoder is { Scheme: Scheme.Zf, Normalization: Normalization.Average };
    }

    private GroupMoments SampleBlocks(GroupChannels channels, Precision precision, int first, int end)
    {
        using var arena = new Arena();
        var batches = new BatchFactory(arena, precision);
        var atOnce = precision.Count;
        var draws = new EstimateDraws(channels, batches);
        var beamformer = Beamformer.For(precoder, channels, draws.Estimates, batches);
        var moments = new RunningMoments(channels, draws.Means, beamformer.Beams, batches);
        for (var block = first; block < end; block += atOnce)
        {
            draws.Draw(block);
            beamformer.Form();
            if (precoder.Normalization == Normalization.Instant)
            {
                BatchColumns.Normalise(beamformer.Beams);
            }

            if (end - block < atOnce)
            {
                BatchColumns.ClearLanes(beamformer.Beams, firstLane: end - block);
            }

            moments.Add();
            var batchesDone = ((block - first) / atOnce) + 1;
            if (end - block <= atOnce || batchesDone % BatchesBetweenSettling == 0)
            {
                batches.SettleSums();
            }
        }

        return moments.Total(end - first);
    }
}
