namespace DaaMimo.Studies;

/// <summary>What a drop's policies have in common: who is who in its rows. The links are empty unless they were asked for.</summary>
internal sealed record DropLayout(int[] UserCells, int[] UserPilots, int[] LinkUsers, int[] LinkArrays)
{
    public int CellsWithUsers { get; } = new HashSet<int>(UserCells).Count;

    /// <summary>Each user's x and y in turn. Empty where there are no positions, or if it was kept by release 1.0.</summary>
    public double[] PositionsM { get; init; } = [];

    /// <summary>Empty if it was kept by release 1.0.</summary>
    public double[] LinkGainsDb { get; init; } = [];

    /// <summary>In order.</summary>
    public int[] Unserved { get; init; } = [];

    /// <inheritdoc cref="Sample.UnsteadyArray"/>
    public int? UnsteadyArray { get; init; }

    public static DropLayout Of(PreparedDrop drop, ListedLink[] links)
    {
        var users = drop.Everyone.Deployment.Users;
        var cells = Array.ConvertAll(users, user => user.Cell);
        var linkUsers = Array.ConvertAll(links, link => link.User);
        var linkArrays = Array.ConvertAll(links, link => link.Array);
        return new(cells, drop.Everyone.Pilots, linkUsers, linkArrays)
        {
            PositionsM = drop.Scenario.HasPositions ? [.. users.SelectMany(user => new[] { user.Position.X, user.Position.Y })] : [],
            LinkGainsDb = Array.ConvertAll(links, link => drop.Everyone.GainDb[link.Array, link.User]),
            Unserved = drop.Everyone.Unserved,
            UnsteadyArray = drop.Sample?.UnsteadyArray,
        };
    }
}
