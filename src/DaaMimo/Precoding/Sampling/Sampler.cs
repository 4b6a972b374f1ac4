namespace DaaMimo.Precoding.Sampling;

/// <summary>Beams whose moments are Monte Carlo averages over coherence blocks.</summary>
internal static class Sampler
{
    /// <param name="prices">Under an optimal scheme.</param>
    public static PrecodedBeams Compute(Plan plan, Workers workers, PrecoderPrices? prices = null)
    {
        ZeroForcing.Require(plan);
        var (network, precoder) = (plan.Network, plan.Precoder);
        var sampler = new GroupSampler(precoder.Realizations, plan.Groups.Length, workers);
        PrecodedBeams whole = new(network, precoder.IsJoint, Arena.Heap);
        PrecodedBeams half = new(network, precoder.IsJoint, Arena.Heap);
        var isUnsteady = new bool[network.Arrays];
        var neighbourhoods = plan.Neighbourhoods;
        workers.For(neighbourhoods.Length, double.MaxValue, i =>
        {
            using var estimators = new Estimators(plan, neighbourhoods[i], workers);
            var groups = neighbourhoods[i];
            workers.For(groups.Length, double.MaxValue, j => Sample(estimators.Of(groups[j], prices)));
        });
        var unsteady = Array.IndexOf(isUnsteady, true);
        whole.Sample = new(half, sampler.ErrorFactor, unsteady < 0 ? null : unsteady);
        return whole;

        void Sample(GroupChannels channels)
        {
            var total = sampler.Sum(channels, half);
            total.WriteTo(whole, channels);

            // A sample of finite variance is worth a fixed share of its blocks, and one of infinite mean hardly grows.
            var minBlocks = Enumerable.Range(0, channels.Group.Served).Min(total.EffectiveBlocks);
            isUnsteady[channels.Group.Arrays[0]] = minBlocks < Math.Sqrt(total.Blocks)
                && precoder is { IsZeroForcing: true, Normalization: Normalization.Average };
        }
    }
}
