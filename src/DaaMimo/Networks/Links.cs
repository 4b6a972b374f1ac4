namespace DaaMimo.Networks;

/// <summary>The pairs of a user and an array that serves it, numbered user by user and then array by array.</summary>
/// <param name="clusters">For each user, the arrays that serve it, in order.</param>
/// <param name="pilots">See <see cref="PilotOf"/>.</param>
internal sealed class Links(int[][] clusters, int[] pilots) : Partition([.. clusters.Select(arrays => arrays.Length)])
{
    public int Users => Parts;

    public int[] UserOf => PartOf;

    public int[] ArrayOf { get; } = [.. clusters.SelectMany(arrays => arrays)];

    /// <summary>Each user's pilot as the estimator sees it. Under perfect knowledge, each has its own.</summary>
    public int[] PilotOf { get; } = pilots;

    /// <summary>For each user, the others on its pilot, in order: those that suffer its pilot contamination.</summary>
    public int[][] CopilotUsers { get; } = OthersOnEachPilot(pilots);

    public int[] ClusterOf(int user) => ArrayOf[Of(user)];

    /// <summary>The link of this user and array, or −1 if they have none.</summary>
    public int Find(int user, int array) =>
        Math.Max(-1, Array.BinarySearch(ArrayOf, First(user), CountOf(user), array));

    /// <summary>Each array's links, in the order of their users.</summary>
    public ILookup<int, int> ByArray() => Enumerable.Range(0, Count).ToLookup(link => ArrayOf[link]);

    private static int[][] OthersOnEachPilot(int[] pilots)
    {
        var onPilot = Enumerable.Range(0, pilots.Length).ToLookup(user => pilots[user]);
        return [.. pilots.Select((pilot, user) => onPilot[pilot].Where(other => other != user).ToArray())];
    }
}
