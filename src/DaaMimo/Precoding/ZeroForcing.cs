using DaaMimo.Networks;
using DaaMimo.Scenarios;

namespace DaaMimo.Precoding;

/// <summary>An array cannot zero-force. The message names it and says why.</summary>
internal sealed class ZeroForcingException(int array, string cause) : Exception($"array {array + 1} {cause}");

/// <summary>What zero-forcing needs of a network.</summary>
internal static class ZeroForcing
{
    /// <summary>Below this, in ĤᴴĤ scaled to a unit diagonal, the estimates are as good as dependent.</summary>
    public const double LeastPivot = 1e-12;

    // With fewer, ‖w‖² has no finite variance even on uncorrelated channels.
    private const int SpareAntennas = 2;

    public static void Require(Network network, Precoder precoder, Team[] teams)
    {
        foreach (var team in precoder.Scheme == Scheme.Zf ? teams : [])
        {
            var (array, served) = (team.Arrays[0], team.Users[..team.Served]);
            if (network.Equipment.Antennas[array] is var antennas && antennas < served.Length + SpareAntennas)
            {
                throw new ZeroForcingException(
                    array, $"has {antennas} antennas, but needs {served.Length + SpareAntennas}: two more than the users that it serves");
            }

            if (served.GroupBy(user => network.Pilots[user]).FirstOrDefault(onPilot => onPilot.Count() > 1) is { } sharing)
            {
                var two = string.Join(" and ", sharing.Take(2).Select(user => network.UserNumbers[user] + 1));
                throw new ZeroForcingException(array, $"serves users {two} on one pilot, so it cannot tell them apart");
            }
        }
    }
}
