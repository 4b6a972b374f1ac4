using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Optimal;

/// <summary>The beams that are cheapest at some prices, from one pass over the blocks.</summary>
/// <param name="Precoder">What forms these beams again.</param>
/// <param name="Sample">Null in a pass that measures no residuals.</param>
/// <param name="Residuals">By user, a bound on how far rounding has left λ·q below that of the exact minimiser.</param>
internal sealed record Pass(Precoder Precoder, PrecodedBeams Beams, Sample? Sample, double[] Residuals);

/// <summary>Makes passes over one network's blocks. It keeps every array's estimator, but no block.</summary>
internal sealed class PricedSampler : IDisposable
{
    // A residual is itself rounded, and a local beam's two kinds may add in amplitude.
    private const double ResidualMargin = 8;

    private readonly Network _network;
    private readonly Workers _workers;
    private readonly PrecodingGroup[] _groups;
    private readonly ArrayEstimator?[] _estimators;

    public PricedSampler(Network network, Precoder precoder, Workers workers)
    {
        _network = network;
        _workers = workers;
        _groups = PrecodingGroup.All(network, precoder);
        _estimators = new ArrayEstimator[network.Arrays];
        int[] arrays = [.. network.Links.ArrayOf.Distinct()];
        var pilots = network.Links.PilotOf.ToHashSet();
        workers.For(arrays.Length, double.MaxValue, i => _estimators[arrays[i]] = new(network, arrays[i], pilots));
    }

    /// <param name="precoder">With prices, but no team weights yet.</param>
    public Pass Run(Precoder precoder)
    {
        var sampler = new GroupSampler(precoder.Realizations, _groups.Length, _workers);
        var team = precoder.IsJoint ? null : FormTeams(precoder, sampler);
        var prices = precoder.Prices! with { TeamWeights = team?.Weights(_workers) };
        precoder = precoder with { Prices = prices };

        var whole = new PrecodedBeams(_network, precoder.IsJoint, Arena.Heap);
        var half = precoder.MeasuresResiduals ? new PrecodedBeams(_network, precoder.IsJoint, Arena.Heap) : null;
        var byBeam = new double[whole.Beams.Count];
        ForEachGroup(group =>
        {
            var channels = ChannelsOf(group, precoder);
            var moments = sampler.Sum(channels, half);
            moments.WriteTo(whole, channels);
            foreach (var (user, residual) in group.Users.Zip(moments.Residuals))
            {
                byBeam[whole.BeamOf(_network.Links.Find(user, group.Arrays[0]))] = residual / moments.Blocks;
            }
        });

        var toPilotUnits = Math.Sqrt(Decibels.ToLinear(_network.Radio.PilotSnrDb - _network.DownlinkSnrDb));
        var residuals = half is null ? [] : Vectors.From(_network.Users, user =>
        {
            var ofWeights = team?.Residual(user, prices, (link, receiver) =>
                Math.Sqrt(prices.Lambda[receiver]) * toPilotUnits * whole.FormedMean(link, receiver));
            return ResidualMargin * (Vectors.Sum(byBeam.AsSpan(whole.Beams.Of(user))) + (ofWeights ?? 0));
        });
        var sample = half is null ? null : new Sample(ByUser(half), sampler.ErrorFactor, UnsteadyArray: null);
        return new(precoder, ByUser(whole), sample, residuals);

        PrecodedBeams ByUser(PrecodedBeams beams) => team is null ? beams : beams.SumOverClusters();
    }

    public void Dispose() => Array.ForEach(_estimators, estimator => estimator?.Dispose());

    private TeamMmse FormTeams(Precoder precoder, GroupSampler sampler)
    {
        var team = new TeamMmse(_network, precoder.Prices!.Lambda);
        var unmeasured = precoder with { MeasuresResiduals = false };
        ForEachGroup(group =>
        {
            var channels = ChannelsOf(group with { Served = group.Formed }, unmeasured);
            team.AddArray(group, sampler.Sum(channels, half: null, gainsOnly: true));
        });
        return team;
    }

    private void ForEachGroup(Action<PrecodingGroup> body) =>
        _workers.For(_groups.Length, double.MaxValue, i => body(_groups[i]));

    private GroupChannels ChannelsOf(PrecodingGroup group, Precoder precoder) =>
        new(_network, precoder, group, Array.ConvertAll(group.Arrays, array => _estimators[array]!));
}
