using DaaMimo.Channels;
using DaaMimo.Networks;

namespace DaaMimo.Precoding.Sampling;

/// <summary>What is known of the Monte Carlo error of sampled beams.</summary>
/// <param name="Half">The beams from the first half of the blocks alone.</param>
/// <param name="ErrorFactor">
/// √(blocks in that half / the others). A result's change from the whole sample to the half, times this, has the
/// variance of the result's own error.
/// </param>
/// <param name="UnsteadyArray">The first array, if any, at which a few blocks hold most of a zf beam's power.</param>
internal sealed record Sample(PrecodedBeams Half, double ErrorFactor, int? UnsteadyArray);

/// <summary>Beams whose moments are Monte Carlo averages over coherence blocks.</summary>
internal sealed class Sampler(Network network, Precoder precoder, int groupCount, Workers workers)
{
    private readonly GroupSampler _groups = new(precoder.Realizations, groupCount, workers);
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

    private Sample Describe()
    {
        var unsteady = Array.IndexOf(_isUnsteady, true);
        return new(_half, _groups.ErrorFactor, unsteady < 0 ? null : unsteady);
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
        var total = _groups.Sum(channels, _half);
        total.WriteTo(_whole, channels);

        // A sample of finite variance is worth a fixed share of its blocks, and one of infinite mean hardly grows.
        var minBlocks = Enumerable.Range(0, channels.Group.Served).Min(total.EffectiveBlocks);
        _isUnsteady[channels.Group.Arrays[0]] = minBlocks < Math.Sqrt(total.Blocks)
            && precoder is { Scheme: Scheme.Zf, Normalization: Normalization.Average };
    }
}
