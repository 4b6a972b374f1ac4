using DaaMimo.Networks;

namespace DaaMimo.Studies;

/// <summary>A pair with a row in the results. Under whole-cell clusters, one with no path has the link −1.</summary>
internal sealed record ListedLink(int User, int Array, int Link)
{
    /// <param name="network">With its unserved users.</param>
    public static ListedLink[] All(Network network, bool isWholeCell)
    {
        var (sites, links) = (network.Deployment, network.Links);
        var users = Enumerable.Range(0, network.Users);
        return [.. users.SelectMany(Arrays, (user, array) => new ListedLink(user, array, links.Find(user, array)))];

        int[] Arrays(int user) => isWholeCell ? sites.ArraysOfCell[sites.Users[user].Cell] : links.ClusterOf(user);
    }
}
