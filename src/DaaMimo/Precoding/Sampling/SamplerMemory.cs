using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>About what one thread of the sampler holds. It does not depend on the realizations.</summary>
/// <param name="Largest">The team with the most antennas.</param>
internal sealed record SamplerMemory(double Bytes, Team Largest)
{
    public static SamplerMemory Of(Network network, Precoder precoder, Team[] teams)
    {
        var estimators = Sampler.Neighbourhoods(network, precoder, teams).Max(neighbours => EstimatorBytes(network, neighbours));
        return new(estimators + teams.Max(team => BatchBytes(network, team)), teams.MaxBy(team => team.Antennas(network))!);
    }

    // G and C for each estimated user, and every user's covariance.
    private static double EstimatorBytes(Network network, Team[] teams)
    {
        var estimated = teams.SelectMany(team => team.Users).Distinct().Count();
        var sizes = teams.SelectMany(team => team.Arrays).Distinct().Select(array => Size(network, array));
        return sizeof(double) * sizes.Sum(size => (((2 * estimated) + 2) * size * size) + (2 * (size + 1) * network.Users));
    }

    private static double BatchBytes(Network network, Team team)
    {
        double antennas = team.Antennas(network), beams = team.Served, side = Math.Min(antennas, team.Weighed);
        var squares = team.Arrays.Sum(array => Math.Pow(Size(network, array), 2));
        var columns = (2 * team.Pilots(network).Length) + team.Users.Length + team.Weighed + beams;
        var entries = (antennas * columns) + (side * (side + (2 * beams)));
        var sums = beams * ((squares / 2) + team.Users.Length);
        var totals = (beams * (squares + (10 * network.Users))) + ((3 + team.Users.Length) * squares) + sums;
        return (BatchMemory.BytesOfEntry * entries) + (BatchMemory.BytesOfSum * sums) + (sizeof(double) * totals);
    }

    private static double Size(Network network, int array) => network.Scattering.Lags(network.Equipment.Antennas[array]);
}
