using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>Turns a batch of a group's estimates into its beams, at any scale.</summary>
internal abstract class Beamformer
{
    /// <summary>W, by antenna and served user.</summary>
    public abstract Batch Beams { get; }

    /// <summary>The cheapest way to form this precoder's beams.</summary>
    public static Beamformer For(Precoder precoder, GroupChannels channels, Batch estimates, BatchMemory memory)
    {
        var suppressed = estimates.ColumnRange(0, channels.Group.Suppressed);
        return precoder.Suppresses == Suppression.Nobody ? new MaximumRatio(suppressed, memory)
            : precoder.Scheme == Scheme.Zf ? new ZeroForcingBeamformer(channels.Group.Arrays[0], suppressed, memory)
            : IsCheaperByUsers(channels) ? new UserSideBeamformer(channels, precoder.AllowsForErrors, suppressed, memory)
            : new AntennaSideBeamformer(channels, precoder.AllowsForErrors, suppressed, memory);
    }

    public abstract void Form();

    // Complex products in the Gram matrix, the factorisation and the solves.
    private static bool IsCheaperByUsers(GroupChannels channels)
    {
        double antennas = channels.Antennas, users = channels.Group.Suppressed, beams = channels.Group.Served;
        var applyingRegularizers = users * channels.Estimators.Sum(estimator => (double)estimator.Size * estimator.Antennas) / 2;
        return Cost(users, antennas) + applyingRegularizers + (antennas * users * beams) < Cost(antennas, users);

        double Cost(double size, double depth) => size * size * ((depth / 2) + (size / 6) + beams);
    }
}
