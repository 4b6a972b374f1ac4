namespace DaaMimo.Networks;

/// <summary>Which arrays of its cell serve each user.</summary>
/// <param name="Size">Arrays for each user, under <see cref="ClusterRule.Strongest"/>.</param>
internal sealed record Clusters(ClusterRule Rule, int Size)
{
    /// <summary>The most links that a cell of these sizes can have.</summary>
    public long MaxLinks(int arrays, int users, int pilots) => Rule switch
    {
        ClusterRule.Strongest => (long)users * Math.Min(Size, arrays),
        ClusterRule.PerPilot => ((long)arrays * Math.Min(users, pilots)) + Math.Max(0, users - pilots),
        _ => (long)users * arrays,
    };

    /// <summary>For each user, its arrays in order.</summary>
    /// <param name="reachable">For each user, the arrays of its cell to which it has a path.</param>
    /// <param name="gainDb">By array and user.</param>
    /// <param name="pilots">Each user's pilot.</param>
    public int[][] Choose(int[][] reachable, Matrix gainDb, int[] pilots) => Rule switch
    {
        ClusterRule.Strongest => [.. reachable.Select((arrays, user) => Strongest(arrays, Size, gainDb, user))],
        ClusterRule.PerPilot => PerPilot(reachable, gainDb, pilots),
        _ => reachable,
    };

    /// <summary>Those with the highest gains, in their old order.</summary>
    private static int[] Strongest(int[] candidates, int count, Matrix gainDb, int user)
    {
        if (count >= candidates.Length)
        {
            return candidates;
        }

        // All that clearly beat the last one chosen are in. The first of those that tie with it fill the other places.
        var gains = Array.ConvertAll(candidates, array => gainDb[array, user]);
        var last = count == 1 ? Vectors.Max(gains) : gains.OrderDescending().ElementAt(count - 1);
        var places = count - gains.Count(gain => gain > last + Ties.Db);
        return [.. candidates.Where((_, i) => IsChosen(gains[i]))];

        bool IsChosen(double gain) => gain > last + Ties.Db || (gain >= last - Ties.Db && places-- > 0);
    }

    // Dynamic cooperation clustering (Demir, Björnson and Sanguinetti): an array serves one user on each pilot.
    private static int[][] PerPilot(int[][] reachable, Matrix gainDb, int[] pilots)
    {
        List<int>[] clusters = [.. reachable.Select((arrays, user) => Strongest(arrays, 1, gainDb, user).ToList())];
        foreach (var onPilot in Enumerable.Range(0, pilots.Length).GroupBy(user => pilots[user]))
        {
            var highestDb = Vectors.From(gainDb.Rows, _ => double.NegativeInfinity);
            foreach (var user in onPilot)
            {
                Array.ForEach(reachable[user], a => highestDb[a] = Math.Max(highestDb[a], gainDb[a, user]));
            }

            foreach (var user in onPilot)
            {
                foreach (var array in reachable[user].Where(array => gainDb[array, user] >= highestDb[array] - Ties.Db))
                {
                    clusters[user].Add(array);

                    // Taken, even if a later user ties.
                    highestDb[array] = double.PositiveInfinity;
                }
            }
        }

        return Array.ConvertAll(clusters, arrays => arrays.Distinct().Order().ToArray());
    }
}
