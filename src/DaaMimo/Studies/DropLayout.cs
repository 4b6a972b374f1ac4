using DaaMimo.Networks;

namespace DaaMimo.Studies;

/// <summary>What a drop's policies have in common. The links are empty unless they were asked for.</summary>
internal sealed record DropLayout(int[] UserCells, int[] UserPilots, int[] LinkUsers, int[] LinkArrays)
{
    public int CellsWithUsers { get; } = new HashSet<int>(UserCells).Count;

    /// <summary>Each user's x and y in turn. Empty where there are no positions.</summary>
    public double[] PositionsM { get; init; } = [];

    public double[] LinkGainsDb { get; init; } = [];

    /// <summary>In order.</summary>
    public int[] Unserved { get; init; } = [];

    /// <inheritdoc cref="Sample.UnsteadyArray"/>
    public int? UnsteadyArray { get; init; }

    public static DropLayout Of(PreparedDrop drop, ListedLink[] links)
    {
        var users = drop.FullNetwork.Deployment.Users;
        var cells = Array.ConvertAll(users, user => user.Cell);
        var linkUsers = Array.ConvertAll(links, link => link.User);
        var linkArrays = Array.ConvertAll(links, link => link.Array);
        var layout = new DropLayout(cells, drop.FullNetwork.Pilots, linkUsers, linkArrays);
        return layout.In(drop.FullNetwork)
            with { Unserved = drop.FullNetwork.Unserved, UnsteadyArray = drop.Sample?.UnsteadyArray };
    }

    /// <summary>With the positions and gains that the network has.</summary>
    public DropLayout In(Network network)
    {
        var users = network.Deployment.HasPositions ? network.Deployment.Users : [];
        return this with
        {
            PositionsM = [.. users.SelectMany(user => new[] { user.Position.X, user.Position.Y })],
            LinkGainsDb = Vectors.From(LinkUsers.Length, link => network.GainDb[LinkArrays[link], LinkUsers[link]]),
        };
    }
}
