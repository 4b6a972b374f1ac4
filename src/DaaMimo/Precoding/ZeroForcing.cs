using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>An array cannot zero-force. In the cause, {0} and {1} stand for the numbers of these users.</summary>
internal sealed class ZeroForcingException(int array, string cause, params int[] users)
    : Exception($"array {array + 1} {cause}")
{
    public int[] Users => users;
}

/// <summary>What zero-forcing needs of a network.</summary>
internal static class ZeroForcing
{
    /// <summary>Below this, in ĤᴴĤ scaled to a unit diagonal, the estimates are as good as dependent.</summary>
    public const double MinPivot = 1e-12;

    // With fewer, ‖w‖² has no finite variance even on uncorrelated channels.
    private const int SpareAntennas = 2;

    public static void Require(Network network, Precoder precoder, PrecodingGroup[] groups)
    {
        foreach (var group in precoder.Scheme == Scheme.Zf ? groups : [])
        {
            var (array, served) = (group.Arrays[0], group.Users[..group.Served]);
            int antennas = network.Equipment.Antennas[array], needed = served.Length + SpareAntennas;
            if (antennas < needed)
            {
                throw new ZeroForcingException(
                    array, $"has {antennas} antennas, but needs {needed}: two more than the users that it serves");
            }

            var byPilot = served.GroupBy(user => network.Links.PilotOf[user]);
            if (byPilot.FirstOrDefault(users => users.Count() > 1) is { } sharing)
            {
                const string Cause = "serves users {0} and {1} on one pilot, so it cannot tell them apart";
                throw new ZeroForcingException(array, Cause, [.. sharing]);
            }
        }
    }
}
