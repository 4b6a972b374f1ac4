namespace DaaMimo.Networks;

/// <summary>Numbers things that belong to users, such as links or beams, so that each user's are consecutive.</summary>
internal abstract class ByUser
{
    private readonly int[] _first;

    /// <param name="counts">How many each user has.</param>
    /// <param name="sharers">For each user, the others on its pilot.</param>
    protected ByUser(int[] counts, int[][] sharers)
    {
        (Sharers, UserOf, _first) = (sharers, new int[counts.Sum()], new int[counts.Length + 1]);
        for (var user = 0; user < counts.Length; user++)
        {
            _first[user + 1] = _first[user] + counts[user];
            UserOf.AsSpan(Of(user)).Fill(user);
        }
    }

    public int Count => UserOf.Length;

    public int Users => Sharers.Length;

    public int[] UserOf { get; }

    /// <summary>For each user, the others on its pilot, in order.</summary>
    public int[][] Sharers { get; }

    public int First(int user) => _first[user];

    public int CountOf(int user) => _first[user + 1] - _first[user];

    public Range Of(int user) => _first[user].._first[user + 1];
}
