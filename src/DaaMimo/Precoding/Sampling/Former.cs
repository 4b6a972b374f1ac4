using DaaMimo.Numerics.Batches;
using DaaMimo.Scenarios;

namespace DaaMimo.Precoding.Sampling;

/// <summary>Turns a batch of a team's estimates into its beams, at any scale.</summary>
internal abstract class Former
{
    /// <summary>W, by antenna and served user.</summary>
    public abstract Batch Beams { get; }

    /// <summary>The cheapest way to form this precoder's beams.</summary>
    public static Former For(Precoder precoder, TeamChannels channels, Batch estimates, BatchMemory memory)
    {
        var weighed = estimates.ColumnRange(0, channels.Team.Weighed);
        return precoder.Suppresses == Suppression.Nobody ? new MaximumRatio(weighed, memory)
            : precoder.Scheme == Scheme.Zf ? new ZeroForcingFormer(channels.Team.Arrays[0], weighed, memory)
            : IsCheaperByUsers(channels) ? new UserSideFormer(channels, precoder.AllowsForErrors, weighed, memory)
            : new AntennaSideFormer(channels, precoder.AllowsForErrors, weighed, memory);
    }

    public abstract void Form();

    // Complex products in the Gram matrix, the factorisation and the solves.
    private static bool IsCheaperByUsers(TeamChannels channels)
    {
        double antennas = channels.Antennas, users = channels.Team.Weighed, beams = channels.Team.Served;
        var applyingFloors = users * channels.Estimators.Sum(estimator => (double)estimator.Size * estimator.Antennas) / 2;
        return Cost(users, antennas) + applyingFloors + (antennas * users * beams) < Cost(antennas, users);

        double Cost(double size, double depth) => size * size * ((depth / 2) + (size / 6) + beams);
    }
}
