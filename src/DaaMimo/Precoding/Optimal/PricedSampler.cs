using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Precoding.Optimal;

/// <summary>The beams that are cheapest at some prices, from one pass over the blocks.</summary>
/// <param name="Residuals">
/// By user, a bound on how far rounding has left λ·q below that of the exact minimiser. Empty except for the proof.
/// </param>
internal sealed record Pass(PrecodedBeams Precoded, double[] Residuals);

/// <summary>Makes passes over one network's blocks. It keeps every array's estimator, but no block.</summary>
internal sealed class PricedSampler(Plan plan, Workers workers) : IDisposable
{
    // A residual is itself rounded, and a local beam's two kinds may add in amplitude.
    private const double ResidualMargin = 8;

    private readonly Estimators _estimators = new(plan, plan.Groups, workers);

    /// <param name="prices">With no team weights yet.</param>
    public Pass Run(PrecoderPrices prices, int blocks, bool isForProof)
    {
        var (network, isJoint) = (plan.Network, plan.Precoder.IsJoint);
        var sampler = new GroupSampler(blocks, plan.Groups.Length, workers);
        var team = isJoint ? null : new TeamMmse(network, prices.Lambda);
        if (team is not null)
        {
            ForEachGroup(group =>
            {
                var channels = _estimators.Of(group with { Served = group.Formed }, prices, isForProof);
                team.AddArray(group, sampler.Sum(channels, half: null, gainsOnly: true));
            });
            prices = prices with { TeamWeights = team.Weights(workers) };
        }

        var whole = new PrecodedBeams(network, isJoint, Arena.Heap);
        var half = isForProof ? new PrecodedBeams(network, isJoint, Arena.Heap) : null;
        var byBeam = new double[whole.Beams.Count];
        ForEachGroup(group =>
        {
            var channels = _estimators.Of(group, prices, isForProof);
            var moments = sampler.Sum(channels, half);
            moments.WriteTo(whole, channels);
            foreach (var (user, residual) in group.Users.Zip(moments.Residuals))
            {
                byBeam[whole.BeamOf(network.Links.Find(user, group.Arrays[0]))] = residual / moments.Blocks;
            }
        });

        var precoded = ByUser(whole);
        (precoded.Prices, precoded.Sample) = (prices, half is null ? null : new(ByUser(half), sampler.ErrorFactor));
        return new(precoded, isForProof ? Vectors.From(network.Users, Residual) : []);

        PrecodedBeams ByUser(PrecodedBeams beams) => team is null ? beams : beams.SumOverClusters();

        double Residual(int user)
        {
            var ofWeights = team?.Residual(user, prices, whole.RawMean);
            return ResidualMargin * (Vectors.Sum(byBeam.AsSpan(whole.Beams.Of(user))) + (ofWeights ?? 0));
        }
    }

    public void Dispose() => _estimators.Dispose();

    private void ForEachGroup(Action<PrecodingGroup> body) =>
        workers.For(plan.Groups.Length, double.MaxValue, i => body(plan.Groups[i]));
}
