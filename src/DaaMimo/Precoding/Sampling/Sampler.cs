using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Beams whose moments are averages over drawn coherence blocks. Each group's blocks are cut into parts by the sizes alone,
/// and the parts are added in order, so threads change no bit.
/// </summary>
internal sealed class Sampler
{
    // Enough parts to fill a large machine even with one group, but each long enough to pay for setting it up.
    private const int WantedParts = 64;
    private const int MinBlocksInAPart = 128;

    // Parts start at multiples of the widest batch, so that only the last has idle lanes.
    private const int BlockAlignment = 16;

    // A sum in single precision stays accurate for this many terms.
    private const int BatchesBetweenSettling = 64;

    private readonly Network _network;
    private readonly Precoder _precoder;
    private readonly Workers _workers;
    private readonly int _parts;
    private readonly Beams _whole, _half;
    private readonly bool[] _isUnsteady;

    private Sampler(Network network, Precoder precoder, int groups, Workers workers)
    {
        (_network, _precoder, _workers) = (network, precoder, workers);
        _parts = 2 * Math.Max(1, Math.Min(WantedParts / groups, precoder.Realizations / MinBlocksInAPart) / 2);
        (_whole, _half) = (new(network.Links, precoder.IsJoint), new(network.Links, precoder.IsJoint));
        _isUnsteady = new bool[network.Arrays];
    }

    public static (Beams Beams, Sample Sample) Compute(Network network, Precoder precoder, Workers workers)
    {
        var groups = PrecodingGroup.All(network, precoder);
        ZeroForcing.Require(network, precoder, groups);
        var sampler = new Sampler(network, precoder, groups.Length, workers);
        var neighbourhoods = Neighbourhoods(network, precoder, groups);
        workers.For(neighbourhoods.Length, double.MaxValue, i => sampler.SampleGroups(neighbourhoods[i]));
        return (sampler._whole, sampler.Describe());
    }

    /// <summary>Teams that may share arrays, and whose estimators are therefore held at the same time.</summary>
    public static PrecodingGroup[][] Neighbourhoods(Network network, Precoder precoder, PrecodingGroup[] groups) =>
    [
        .. groups.GroupBy(group => precoder.IsJoint ? network.Deployment.Arrays[group.Arrays[0]].Cell : group.Arrays[0])
            .Select(neighbours => neighbours.ToArray()),
    ];

    private int FirstBlock(int part) => part == _parts
        ? _precoder.Realizations
        : (int)((long)_precoder.Realizations * part / _parts) / BlockAlignment * BlockAlignment;

    private Sample Describe()
    {
        double half = FirstBlock(_parts / 2);
        var unsteady = Array.IndexOf(_isUnsteady, true);
        return new(_half, Math.Sqrt(half / (_precoder.Realizations - half)), unsteady < 0 ? null : unsteady);
    }

    private void SampleGroups(PrecodingGroup[] groups)
    {
        var pilotsOfArray = new SortedList<int, HashSet<int>>();
        foreach (var group in groups)
        {
            var pilots = group.Pilots(_network);
            foreach (var array in group.Arrays)
            {
                pilotsOfArray.TryAdd(array, []);
                pilotsOfArray[array].UnionWith(pilots);
            }
        }

        var estimators = new ArrayEstimator[pilotsOfArray.Count];
        _workers.For(estimators.Length, double.MaxValue, i =>
            estimators[i] = new(_network, pilotsOfArray.GetKeyAtIndex(i), pilotsOfArray.GetValueAtIndex(i)));
        _workers.For(groups.Length, double.MaxValue, i =>
            SampleGroup(new(_network, groups[i], Array.ConvertAll(groups[i].Arrays, EstimatorOf))));
        Array.ForEach(estimators, estimator => estimator.Dispose());

        ArrayEstimator EstimatorOf(int array) => estimators[pilotsOfArray.IndexOfKey(array)];
    }

    private void SampleGroup(GroupChannels channels)
    {
        var parts = new GroupMoments[_parts];
        var precision = SinglePrecision.Suits(_precoder, channels) ? Precision.Fastest : default;
        _workers.For(_parts, double.MaxValue, part =>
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

        // A sample of finite variance is worth a fixed share of its blocks, and one of infinite mean hardly grows at all.
        _isUnsteady[channels.Group.Arrays[0]] = _precoder is { Scheme: Scheme.Zf, Normalization: Normalization.Average }
            && Enumerable.Range(0, channels.Group.Served).Any(beam => total.EffectiveBlocks(beam) < Math.Sqrt(total.Blocks));
    }

    private GroupMoments SampleBlocks(GroupChannels channels, Precision precision, int first, int end)
    {
        using var memory = new BatchMemory(precision);
        var atOnce = precision.Count;
        var draws = new EstimateDraws(channels, memory);
        var beamformer = Beamformer.For(_precoder, channels, draws.Estimates, memory);
        var moments = new RunningMoments(channels, draws.Estimates, beamformer.Beams, memory);
        for (var block = first; block < end; block += atOnce)
        {
            draws.Draw(block);
            beamformer.Form();
            if (_precoder.Normalization == Normalization.Instant)
            {
                BatchColumns.Normalise(beamformer.Beams);
            }

            if (end - block < atOnce)
            {
                BatchColumns.ClearLanes(beamformer.Beams, firstLane: end - block);
            }

            moments.Add();
            if (end - block <= atOnce || ((block - first) / atOnce) % BatchesBetweenSettling == BatchesBetweenSettling - 1)
            {
                memory.SettleSums();
            }
        }

        return moments.Total(end - first);
    }
}
