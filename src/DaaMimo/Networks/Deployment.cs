using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks;

/// <summary>An array or a user. <paramref name="Slot"/> is its number within its cell.</summary>
/// <param name="IsOn">An array that is off serves nobody, but keeps its number and its random draws.</param>
internal sealed record Site(int Cell, int Slot, Point Position, double FacingDeg = 0, bool IsOn = true)
{
    /// <summary>A user's weight on its SE.</summary>
    public double Weight { get; init; } = 1;
}

/// <summary>Where the arrays and users of one drop stand, and to which cells they belong.</summary>
/// <param name="hasPositions">False if only gains are known. All sites then stand at the origin.</param>
internal sealed class Deployment(Cells cells, RandomStreams random, Site[] arrays, Site[] users, bool hasPositions)
{
    // Nearer than this, a user stands right under the array and has no azimuth.
    private const double UnderM = 1e-6;

    public Cells Cells => cells;

    public RandomStreams Random => random;

    public Site[] Arrays => arrays;

    public Site[] Users => users;

    public bool HasPositions => hasPositions;

    public NetworkSize Size => new(arrays.Length, users.Length, cells.Count);

    public double[] Weights => Array.ConvertAll(users, user => user.Weight);

    /// <summary>All, or none if there are no positions.</summary>
    public Site[] PlacedArrays => hasPositions ? arrays : [];

    public IEnumerable<Site> Sites => arrays.Concat(users);

    public int[][] ArraysOfCell { get; } = ByCell(arrays, cells.Count);

    /// <summary>Those that are switched on.</summary>
    public int[][] ActiveArraysOfCell =>
        field ??= Array.ConvertAll(ArraysOfCell, own => Array.FindAll(own, array => arrays[array].IsOn));

    public int[][] UsersOfCell { get; } = ByCell(users, cells.Count);

    /// <summary>With the height as third coordinate, and at least 1 m.</summary>
    public static double DistanceM(Point offset, double heightM) =>
        Math.Max(1, Math.Sqrt(offset.LengthSquared + (heightM * heightM)));

    /// <summary>The same sites in these cells, with their slots counted anew.</summary>
    public static Site[] InCells(Site[] sites, int[] cells)
    {
        var filled = new int[cells.Max() + 1];
        return [.. sites.Select((site, i) => site with { Cell = cells[i], Slot = filled[cells[i]]++ })];
    }

    public Point Offset(int array, int user) => cells.Offset(arrays[array].Position, users[user].Position);

    /// <summary>The user's azimuth from the array's broadside.</summary>
    public double AngleDeg(int array, int user)
    {
        var offset = Offset(array, user);
        return offset.Length >= UnderM ? Math.IEEERemainder(offset.AngleDeg - arrays[array].FacingDeg, 360) : 0;
    }

    /// <summary>A matrix with a row for each array and a column for each user.</summary>
    public Matrix EachPair(Func<int, int, double> value) => Matrix.From(arrays.Length, users.Length, value);

    public Deployment WithUsers(Site[] others) => new(cells, random, arrays, others, hasPositions);

    private static int[][] ByCell(Site[] sites, int cells)
    {
        var members = Enumerable.Range(0, sites.Length).ToLookup(index => sites[index].Cell);
        return [.. Enumerable.Range(0, cells).Select(cell => members[cell].ToArray())];
    }
}
