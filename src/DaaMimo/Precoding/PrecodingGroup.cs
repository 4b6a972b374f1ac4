using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>Arrays that form beams together: one under a local scheme, and a whole cluster under a joint one.</summary>
/// <param name="Users">
/// Those whose estimates the beams depend on: first the <paramref name="Served"/> that the beams are for, then the rest
/// of the <paramref name="Suppressed"/> that enter the precoder, then the others on their pilots.
/// </param>
internal sealed record PrecodingGroup(int[] Arrays, int[] Users, int Served, int Suppressed)
{
    public static PrecodingGroup[] All(Network network, Precoder precoder)
    {
        var links = network.Links;
        var usersOfArray = links.ArrayOf.Index().ToLookup(link => link.Item, link => links.UserOf[link.Index]);
        var usersOfPilot = Enumerable.Range(0, links.Users).ToLookup(user => network.Links.PilotOf[user]);
        return precoder.IsJoint
            ? [.. UsersByCluster(links).Select(users => Form(links.ClusterOf(users.First()), [.. users]))]
            : [.. usersOfArray.OrderBy(array => array.Key).Select(array => Form([array.Key], [.. array]))];

        PrecodingGroup Form(int[] arrays, int[] served)
        {
            var others = precoder.Suppresses == Suppression.Everybody
                ? Enumerable.Range(0, links.Users)
                : arrays.SelectMany(array => usersOfArray[array]);
            int[] suppressed = [.. served.Union(others)];
            var pilots = suppressed.Select(user => network.Links.PilotOf[user]).Distinct();
            var onTheirPilots = pilots.SelectMany(pilot => usersOfPilot[pilot]);
            return new(arrays, [.. suppressed.Union(onTheirPilots)], served.Length, suppressed.Length);
        }
    }

    public int Antennas(Network network) => Arrays.Sum(array => network.Equipment.Antennas[array]);

    /// <summary>The pilots of <see cref="Users"/>, each once.</summary>
    public int[] Pilots(Network network) => [.. Users.Select(user => network.Links.PilotOf[user]).Distinct()];

    private static IEnumerable<IEnumerable<int>> UsersByCluster(Links links) =>
        Enumerable.Range(0, links.Users).GroupBy(user => string.Join(' ', links.ClusterOf(user)));
}
