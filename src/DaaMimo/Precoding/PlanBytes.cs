using DaaMimo.Channels;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding.Bounds;

namespace DaaMimo.Precoding;

// About what one thread holds. It does not depend on the realizations.
internal sealed partial class Plan
{
    public double SamplerBytes => Groups.Max(BatchBytes)
        + (precoder.IsOptimal ? EstimatorBytes(Groups) + SearchBytes() : Neighbourhoods.Max(EstimatorBytes));

    /// <summary>A sampled SE bound holds all arrays of a cell at once, with their channels to the receivers.</summary>
    public double BoundBytes(SeBound bound, int policies)
    {
        var blocks = Math.Min(precoder.Realizations, SampledBound.BlocksAtOnce);
        return (4.0 * sizeof(double) * policies * network.Users * blocks) + Cells.Max(cell =>
        {
            double served = network.Deployment.UsersOfCell[CellOf(cell[0])].Length;
            var receivers = bound == SeBound.Perfect ? network.Users : served;
            var channels = BlockSizes(cell).Sum(m => 5 * m * ((sizeof(double) * m) + BatchFactory.BytesOfEntry));
            var gains = BatchFactory.BytesOfEntry * served * (1 + (2 * policies));
            return (receivers * (channels + gains)) + EstimatorBytes(cell) + cell.Sum(BatchBytes);
        });
    }

    private IEnumerable<double> BlockSizes(PrecodingGroup[] groups) =>
        groups.SelectMany(group => group.Arrays).Distinct().Select(BlockSize);

    // Two or three blocks for each estimated user, and every user's covariance and line of sight.
    private double EstimatorBytes(PrecodingGroup[] groups)
    {
        var estimated = groups.SelectMany(group => group.Users).Distinct().Count();
        var blocks = ((network.Channel.EstimatesAreMeans ? 2 : 3) * estimated) + 6;
        Func<double, double> perUser = CovarianceModel.IsDense(network.Channel) ? m => m * m / 2 : m => 10 * (m + 1);
        return sizeof(double) * BlockSizes(groups).Sum(m => (blocks * m * m) + (perUser(m) * network.Users));
    }

    // The best pass and the latest, each with its half, the solver's matrices, and each array's team responses.
    private double SearchBytes()
    {
        double users = network.Users, parts = network.Channel.MeanGains.Parts;
        var team = parts * (1 + network.CoherentlyReached(0).Count());
        var responses = precoder.FormsTeams ? Groups.Sum(group => 2 * parts * group.Formed * team) : 0;
        return sizeof(double) * ((4 * users * (users + team)) + (6 * users * users) + responses);
    }

    private double BatchBytes(PrecodingGroup group)
    {
        double antennas = group.Antennas(network), beams = group.Formed, receivers = group.Receivers(network).Length;
        var side = IsCheaperByUsers(group) || precoder.IsZeroForcing ? group.Suppressed : antennas;
        var squares = BlockSizes([group]).Sum(size => size * size);
        var columns = (2 * group.Pilots(network).Length) + receivers + group.Suppressed + group.Suppressed + beams;
        var entries = (antennas * columns) + (side * (side + (2 * beams)));
        var sums = beams * ((squares / 2) + (3 * receivers));
        var estimators = (3 + group.Users.Length + group.Suppressed) * squares;
        var totals = (beams * (squares + (10 * network.Users))) + estimators + sums;
        return (BatchFactory.BytesOfEntry * entries) + (BatchFactory.BytesOfSum * sums) + (sizeof(double) * totals);
    }
}
