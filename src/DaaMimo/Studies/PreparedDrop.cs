using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>One drop, ready for its policies. Its network has the served users alone.</summary>
internal sealed record PreparedDrop(Scenario Scenario, Network Network, PowerProblem Problem)
{
    public Beams Beams => Problem.Beams;

    /// <summary>The network with the unserved users too.</summary>
    public required Network Everyone { get; init; }

    /// <summary>Null under the closed form.</summary>
    public Sample? Sample { get; init; }

    public Allocation Allocate(Policy policy)
    {
        var allocation = Policies.Allocate(policy, Problem, Settings.ForPolicies(Scenario));
        return Sample is not null && allocation.Status == Status.Exact ? allocation with { Status = Status.Sampled } : allocation;
    }

    /// <summary>The pairs that have rows. A whole cell's are all listed, and those that are no link have a link of −1.</summary>
    public ListedLink[] ListLinks()
    {
        var (deployment, links) = (Everyone.Deployment, Everyone.Links);
        var isWholeCell = Scenario.Get(Keys.Clustering) == ClusterRule.WholeCell;
        return [.. Enumerable.Range(0, Everyone.Users).SelectMany(Arrays, (user, array) => new ListedLink(user, array, links.Find(user, array)))];

        int[] Arrays(int user) => isWholeCell ? deployment.ArraysOfCell[deployment.Users[user].Cell] : links.ArrayOf[links.Of(user)];
    }
}

internal sealed record ListedLink(int User, int Array, int Link);
