namespace DaaMimo.Precoding;

/// <summary>An array cannot zero-force.</summary>
internal sealed class ZeroForcingException(int array, string cause) : Exception($"array {array + 1} {cause}");

/// <summary>What zero-forcing needs of a network.</summary>
internal static class ZeroForcing
{
    /// <summary>Below this, in ĤᴴĤ scaled to a unit diagonal, the estimates are as good as dependent.</summary>
    public const double MinPivot = 1e-12;

    // With fewer, ‖w‖² has no finite variance even on uncorrelated channels.
    private const int SpareAntennas = 2;

    public static void Require(Plan plan)
    {
        if (!plan.Precoder.IsZeroForcing)
        {
            return;
        }

        var network = plan.Network;
        foreach (var group in plan.Groups)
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
                var users = string.Join(" and ", sharing.Take(2).Select(user => network.ByUser[user].Number + 1));
                throw new ZeroForcingException(array, $"serves users {users} on one pilot, so it cannot tell them apart");
            }
        }
    }
}
