namespace DaaMimo.Networks;

/// <summary>The links that have a path, user by user and then array by array, and who shares whose pilot.</summary>
internal sealed class Links
{
    private readonly int[] _first;

    /// <param name="arraysOfUser">For each user, the arrays that serve it.</param>
    /// <param name="pilots">Each user's pilot.</param>
    public Links(int[][] arraysOfUser, int[] pilots)
    {
        ArrayOf = [.. arraysOfUser.SelectMany(arrays => arrays)];
        UserOf = new int[ArrayOf.Length];
        _first = new int[pilots.Length + 1];
        for (var user = 0; user < pilots.Length; user++)
        {
            _first[user + 1] = _first[user] + arraysOfUser[user].Length;
            UserOf.AsSpan(Of(user)).Fill(user);
        }

        var onPilot = Enumerable.Range(0, pilots.Length).ToLookup(user => pilots[user]);
        Sharers = [.. pilots.Select((pilot, user) => onPilot[pilot].Where(other => other != user).ToArray())];
    }

    public int Count => ArrayOf.Length;

    public int Users => Sharers.Length;

    public int[] UserOf { get; }

    public int[] ArrayOf { get; }

    /// <summary>For each user, the others on its pilot.</summary>
    public int[][] Sharers { get; }

    public int First(int user) => _first[user];

    public int CountOf(int user) => _first[user + 1] - _first[user];

    public Range Of(int user) => _first[user].._first[user + 1];

    /// <summary>The link of this user and array, or −1 if they have no path.</summary>
    public int Find(int user, int array) => Math.Max(-1, Array.BinarySearch(ArrayOf, First(user), CountOf(user), array));
}
