using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>Arrays that form beams together: one under a local scheme, and a whole cluster under a joint one.</summary>
/// <param name="Users">
/// Those whose estimates the beams depend on: first the <paramref name="Served"/> that the beams are for, then the rest of the
/// <paramref name="Suppressed"/> that enter the precoder, then the others on their pilots.
/// </param>
internal sealed record PrecodingGroup(int[] Arrays, int[] Users, int Served, int Suppressed)
{
    public static PrecodingGroup[] All(Network network, Precoder precoder)
    {
        var links = network.Links;
        var usersOfArray = Enumerable.Range(0, links.Count).ToLookup(link => links.ArrayOf[link], link => links.UserOf[link]);
        var usersOfPilot = Enumerable.Range(0, links.Users).ToLookup(user => network.Pilots[user]);
        return precoder.IsJoint
            ? [.. UsersByCluster(links).Select(users => Form(links.ArrayOf[links.Of(users[0])], users))]
            : [.. usersOfArray.OrderBy(array => array.Key).Select(array => Form([array.Key], [.. array]))];

        PrecodingGroup Form(int[] arrays, int[] served)
        {
            var suppressed = precoder.Suppresses == Suppression.Everybody
                ? Enumerable.Range(0, links.Users)
                : arrays.SelectMany(array => usersOfArray[array]);
            int[] weighed = [.. served.Union(suppressed)];
            var onTheirPilots = weighed.Select(user => network.Pilots[user]).Distinct().SelectMany(pilot => usersOfPilot[pilot]);
            return new(arrays, [.. weighed.Union(onTheirPilots)], served.Length, weighed.Length);
        }
    }

    public int Antennas(Network network) => Arrays.Sum(array => network.Equipment.Antennas[array]);

    /// <summary>The pilots of <see cref="Users"/>, each once.</summary>
    public int[] Pilots(Network network) => [.. Users.Select(user => network.Pilots[user]).Distinct()];

    private static IEnumerable<int[]> UsersByCluster(Links links) =>
        Enumerable.Range(0, links.Users).GroupBy(user => string.Join(' ', links.ArrayOf[links.Of(user)])).Select(users => users.ToArray());
}
