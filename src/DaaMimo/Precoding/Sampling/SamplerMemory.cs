using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>About what one thread of the sampler holds. It does not depend on the realizations.</summary>
/// <param name="Largest">The group with the most antennas.</param>
internal sealed record SamplerMemory(double Bytes, PrecodingGroup Largest)
{
    public static SamplerMemory Of(Network network, Precoder precoder, PrecodingGroup[] groups)
    {
        var estimators = Sampler.Neighbourhoods(network, precoder, groups).Max(near => EstimatorBytes(network, near));
        var batches = groups.Max(group => BatchBytes(network, group));
        return new(estimators + batches, groups.MaxBy(group => group.Antennas(network))!);
    }

    // Two or three blocks for each estimated user, and every user's covariance and line of sight.
    private static double EstimatorBytes(Network network, PrecodingGroup[] groups)
    {
        var estimated = groups.SelectMany(group => group.Users).Distinct().Count();
        var sizes = groups.SelectMany(group => group.Arrays).Distinct().Select(array => Size(network, array));
        var blocks = ((network.Channel.EstimatesAreMeans ? 2 : 3) * estimated) + 6;
        Func<double, double> perUser = CovarianceModel.IsDense(network.Channel) ? m => m * m / 2 : m => 10 * (m + 1);
        return sizeof(double) * sizes.Sum(m => (blocks * m * m) + (perUser(m) * network.Users));
    }

    private static double BatchBytes(Network network, PrecodingGroup group)
    {
        double antennas = group.Antennas(network), beams = group.Served, side = Math.Min(antennas, group.Suppressed);
        var squares = group.Arrays.Sum(array => Math.Pow(Size(network, array), 2));
        var receivers = network.Channel.HasFixedPhases ? network.Users : group.Users.Length;
        var columns = (2 * group.Pilots(network).Length) + receivers + group.Suppressed + group.Suppressed + beams;
        var entries = (antennas * columns) + (side * (side + (2 * beams)));
        var sums = beams * ((squares / 2) + (3 * receivers));
        var estimators = (3 + group.Users.Length + group.Suppressed) * squares;
        var totals = (beams * (squares + (10 * network.Users))) + estimators + sums;
        return (BatchFactory.BytesOfEntry * entries) + (BatchFactory.BytesOfSum * sums) + (sizeof(double) * totals);
    }

    private static double Size(Network network, int array) =>
        CovarianceModel.BlockSize(network.Channel, network.Equipment.Antennas[array]);
}
