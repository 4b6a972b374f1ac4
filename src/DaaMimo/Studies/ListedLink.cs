using DaaMimo.Networks;

namespace DaaMimo.Studies;

/// <summary>A pair that has a row in the results. A whole cell's pairs are all listed, and those that are no link have −1.</summary>
internal sealed record ListedLink(int User, int Array, int Link)
{
    /// <param name="scenario">Of the point.</param>
    /// <param name="network">With its unserved users.</param>
    public static ListedLink[] All(Scenario scenario, Network network)
    {
        var (deployment, links) = (network.Deployment, network.Links);
        var isWholeCell = scenario.Get(Keys.Clustering) == ClusterRule.WholeCell;
        var users = Enumerable.Range(0, network.Users);
        return [.. users.SelectMany(Arrays, (user, array) => new ListedLink(user, array, links.Find(user, array)))];

        int[] Arrays(int user) => isWholeCell ? deployment.ArraysOfCell[deployment.Users[user].Cell] : links.ArrayOf[links.Of(user)];
    }
}
