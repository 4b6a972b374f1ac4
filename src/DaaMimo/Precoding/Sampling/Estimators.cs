using DaaMimo.Channels;

namespace DaaMimo.Precoding.Sampling;

/// <summary>The estimator of each array of some groups, for all pilots that those groups listen to.</summary>
internal sealed class Estimators : IDisposable
{
    private readonly Plan _plan;
    private readonly Dictionary<int, ArrayEstimator> _ofArray;

    public Estimators(Plan plan, IEnumerable<PrecodingGroup> groups, Workers workers)
    {
        _plan = plan;
        var heard = groups.Select(group => (group.Arrays, Pilots: group.Pilots(plan.Network)))
            .SelectMany(group => group.Arrays, (group, array) => (Array: array, group.Pilots))
            .GroupBy(pair => pair.Array, pair => pair.Pilots)
            .ToArray();
        var all = new ArrayEstimator[heard.Length];
        workers.For(all.Length, double.MaxValue, i =>
            all[i] = new(plan.Network, plan.Covariances, heard[i].Key, heard[i].SelectMany(own => own).ToHashSet()));
        _ofArray = all.ToDictionary(estimator => estimator.Array);
    }

    public GroupChannels Of(PrecodingGroup group, PrecoderPrices? prices = null, bool isForProof = false) =>
        new(_plan, group, Array.ConvertAll(group.Arrays, array => _ofArray[array]), prices, isForProof);

    public void Dispose() => _ofArray.Values.ToList().ForEach(estimator => estimator.Dispose());
}
