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
        var estimators = precoder.IsOptimal
            ? EstimatorBytes(network, groups) + SearchBytes(network, precoder, groups)
            : Sampler.Neighbourhoods(network, precoder, groups).Max(near => EstimatorBytes(network, near));
        var batches = groups.Max(group => BatchBytes(network, group));
        return new(estimators + batches, groups.MaxBy(group => group.Antennas(network))!);
    }

    /// <summary>A sampled SE bound holds all arrays of a cell at once, with their channels to the receivers.</summary>
    public static double OfBound(Network network, Precoder precoder, PrecodingGroup[] groups, bool toAll, int policies)
    {
        var blocks = Math.Min(precoder.Realizations, Bounds.SampledBound.BlocksAtOnce);
        var cells = groups.GroupBy(group => network.Deployment.Users[group.Users[0]].Cell);
        return (4.0 * sizeof(double) * policies * network.Users * blocks) + cells.Max(cell =>
        {
            double served = network.Deployment.UsersOfCell[cell.Key].Length, receivers = toAll ? network.Users : served;
            var sizes = cell.SelectMany(group => group.Arrays).Distinct().Select(array => Size(network, array));
            var channels = sizes.Sum(m => (sizeof(double) * 5 * m * m) + (BatchFactory.BytesOfEntry * 5 * m));
            var gains = BatchFactory.BytesOfEntry * served * (1 + (2 * policies));
            var beams = EstimatorBytes(network, [.. cell]) + cell.Sum(group => BatchBytes(network, group));
            return (receivers * (channels + gains)) + beams;
        });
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

    // The best pass and the latest, each with its half, the solver's matrices, and each array's team responses.
    private static double SearchBytes(Network network, Precoder precoder, PrecodingGroup[] groups)
    {
        double users = network.Users, parts = network.Channel.HasComplexMeanGains ? 2 : 1;
        var team = parts * (1 + network.CoherentlyReached(0).Count());
        var responses = precoder.IsJoint ? 0 : groups.Sum(group => 2 * parts * group.Formed * team);
        return sizeof(double) * ((4 * users * (users + team)) + (6 * users * users) + responses);
    }

    private static double BatchBytes(Network network, PrecodingGroup group)
    {
        double antennas = group.Antennas(network), beams = group.Formed, side = Math.Min(antennas, group.Suppressed);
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
