namespace DaaMimo.Studies;

/// <summary>What a drop's policies have in common: who is who in its rows. The links are empty unless they were asked for.</summary>
internal sealed record DropLayout(int[] UserCells, int[] UserPilots, int[] LinkUsers, int[] LinkArrays)
{
    public int CellsWithUsers { get; } = new HashSet<int>(UserCells).Count;

    /// <summary>In order.</summary>
    public int[] Unserved { get; init; } = [];

    /// <inheritdoc cref="Sample.UnsteadyArray"/>
    public int? UnsteadyArray { get; init; }

    public static DropLayout Of(PreparedDrop drop, ListedLink[] links)
    {
        var cells = Array.ConvertAll(drop.Everyone.Deployment.Users, user => user.Cell);
        var linkUsers = Array.ConvertAll(links, link => link.User);
        var linkArrays = Array.ConvertAll(links, link => link.Array);
        return new(cells, drop.Everyone.Pilots, linkUsers, linkArrays)
        {
            Unserved = drop.Everyone.Unserved,
            UnsteadyArray = drop.Sample?.UnsteadyArray,
        };
    }
}
