using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>Arrays that form beams together: one under a local scheme, and a whole cluster under a joint one.</summary>
/// <param name="Users">
/// Those whose estimates the beams depend on: first the <paramref name="Served"/> that the beams are for, then the rest
/// of the <paramref name="Suppressed"/> that enter the precoder, then the others on their pilots.
/// </param>
internal sealed record PrecodingGroup(int[] Arrays, int[] Users, int Served, int Suppressed)
{
    /// <summary>The first users, whose vectors Z⁻¹·ĥ are formed. Team MMSE mixes more of them than it serves.</summary>
    public int Formed { get; init; } = Served;

    public static PrecodingGroup[] All(Network network, Precoder precoder, bool byCluster)
    {
        var links = network.Links;
        var usersOfArray = links.ArrayOf.Index().ToLookup(link => link.Item, link => links.UserOf[link.Index]);
        var usersOfPilot = Enumerable.Range(0, links.Users).ToLookup(user => network.Links.PilotOf[user]);
        return byCluster
            ? [.. UsersByCluster(links).Select(users => Form(links.ClusterOf(users.First()), [.. users]))]
            : [.. usersOfArray.OrderBy(array => array.Key).Select(array => Form([array.Key], [.. array]))];

        PrecodingGroup Form(int[] arrays, int[] served)
        {
            var others = precoder.Suppresses == Suppression.Everybody
                ? Enumerable.Range(0, links.Users)
                : arrays.SelectMany(array => usersOfArray[array]);
            int[] formed = precoder.FormsTeams
                ? [.. served.Union(served.SelectMany(network.CoherentlyReached))]
                : served;
            int[] suppressed = [.. formed.Union(others)];
            var pilots = suppressed.Select(user => network.Links.PilotOf[user]).Distinct();
            var onTheirPilots = pilots.SelectMany(pilot => usersOfPilot[pilot]);
            int[] users = [.. suppressed.Union(onTheirPilots)];
            return new(arrays, users, served.Length, suppressed.Length) { Formed = formed.Length };
        }
    }

    public int Antennas(Network network) => Arrays.Sum(array => network.Equipment.Antennas[array]);

    /// <summary>The users whose gains are sampled: the group's, and then any others that have a mean gain.</summary>
    public int[] Receivers(Network network) =>
        network.Channel.MeanGains.ReachEverybody ? [.. Users.Union(Enumerable.Range(0, network.Users))] : Users;

    /// <summary>The pilots of <see cref="Users"/>, each once.</summary>
    public int[] Pilots(Network network) => [.. Users.Select(user => network.Links.PilotOf[user]).Distinct()];

    private static IEnumerable<IEnumerable<int>> UsersByCluster(Links links) =>
        Enumerable.Range(0, links.Users).GroupBy(user => string.Join(' ', links.ClusterOf(user)));
}
