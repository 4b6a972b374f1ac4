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

    /// <summary>Empty unless the rows need them. No checkpoint keeps them, since they follow from the network.</summary>
    public ArrayUse[] Arrays { get; private init; } = [];

    /// <summary>Each user's; likewise, and null if all are 1.</summary>
    public double[]? Weights { get; private init; }

    public static DropLayout Of(PreparedDrop drop, ListedLink[] links)
    {
        var users = drop.FullNetwork.Deployment.Users;
        var cells = Array.ConvertAll(users, user => user.Cell);
        var linkUsers = Array.ConvertAll(links, link => link.User);
        var linkArrays = Array.ConvertAll(links, link => link.Array);
        var layout = new DropLayout(cells, drop.FullNetwork.Pilots, linkUsers, linkArrays);
        var placed = layout.In(drop.FullNetwork);
        return placed with { Unserved = drop.FullNetwork.Unserved, UnsteadyArray = drop.Sample?.UnsteadyArray };
    }

    /// <summary>Each array's transmit power and the load of its limit, from the links' powers.</summary>
    public (double PowerW, double Load)[] Loads(double[] linkPowersW)
    {
        var powersW = new double[Arrays.Length];
        LinkArrays.Zip(linkPowersW).ToList().ForEach(link => powersW[link.First] += link.Second);
        var spentW = Arrays.Zip(powersW).AggregateBy(own => own.First.Limit, 0.0, (sum, own) => sum + own.Second).ToDictionary();
        return [.. Arrays.Zip(powersW, (array, own) => (own, spentW[array.Limit] is > 0 and var all ? all / array.LimitW : 0))];
    }

    public DropLayout WithEquipment(Scenario scenario, Network network) =>
        this with { Arrays = ArrayUse.All(network, scenario.Get(Keys.Limit)), Weights = network.Deployment.Weights };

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
