using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>An array or a user. <paramref name="Slot"/> is its number within its cell.</summary>
internal sealed record Site(int Cell, int Slot, Point Position, double FacingDeg = 0);

/// <summary>Where the arrays and users of one drop stand, and to which cells they belong.</summary>
internal sealed class Deployment
{
    public Deployment(Scenario scenario, int drop)
    {
        (Scenario, Cells, Draws) = (scenario, new(scenario), new(scenario, drop));
        var placer = new Placer(scenario, Cells, Draws);
        Arrays = scenario.ListedArrays is { } arrays ? ListedSites.Arrays(arrays) : placer.Arrays();
        ArraysOfCell = ByCell(Arrays);
        if (scenario.ListedUsers is { } users)
        {
            Users = ListedSites.Users(users, scenario.ListedArrays, Arrays, Cells);
            RequireServable(Array.ConvertAll(Users, user => user.Cell));
        }
        else
        {
            var perCell = scenario.Get(Keys.UsersPerCell);
            RequireServable([.. Enumerable.Range(0, Cells.Count * perCell).Select(user => user / perCell)]);
            Users = [.. Enumerable.Range(0, Cells.Count).SelectMany(cell => placer.Users(cell, perCell, Arrays))];
        }

        UsersOfCell = ByCell(Users);
    }

    public Scenario Scenario { get; }

    public Cells Cells { get; }

    public Draws Draws { get; }

    public Site[] Arrays { get; }

    public Site[] Users { get; private set; }

    public IEnumerable<Site> Sites => Arrays.Concat(Users);

    public int[][] ArraysOfCell { get; }

    public int[][] UsersOfCell { get; private set; }

    /// <summary>The most links that the clusters can have.</summary>
    public int MostLinks { get; private set; }

    /// <summary>With arrays and users both from files, the cells are only labels.</summary>
    public bool IsAllListed => Scenario.ListedArrays is not null && Scenario.ListedUsers is not null;

    public Point Offset(int array, int user) => Cells.Offset(Arrays[array].Position, Users[user].Position);

    /// <summary>With the height as third coordinate, and at least 1 m.</summary>
    public static double DistanceM(Point offset, double heightM) => Math.Max(1, Math.Sqrt(offset.LengthSquared + (heightM * heightM)));

    /// <summary>The same sites, with the users moved to these cells.</summary>
    public Deployment WithUsersIn(int[] cells)
    {
        if (Users.Select(user => user.Cell).SequenceEqual(cells))
        {
            return this;
        }

        var moved = WithUsers(ListedSites.InCells(Users, cells));
        moved.RequireServable(cells);
        return moved;
    }

    public Deployment WithUsers(Site[] users)
    {
        var copy = (Deployment)MemberwiseClone();
        (copy.Users, copy.UsersOfCell) = (users, ByCell(users));
        return copy;
    }

    private void RequireServable(int[] cellOfUser)
    {
        if (Array.FindIndex(cellOfUser, cell => ArraysOfCell[cell].Length == 0) is >= 0 and var alone)
        {
            throw new InputException(
                Scenario.ListedUsers?.PlaceOf(alone) ?? Scenario.PlaceOf(Keys.ArraysFile),
                $"cell {cellOfUser[alone] + 1} has users but no array. "
                + "Give it one in the 'cell' column of arrays.file, or move its users.");
        }

        var usersOfCell = cellOfUser.CountBy(cell => cell).ToList();
        var (clusters, pilots) = (Clusters.Of(Scenario), Pilots.MostInACell(Scenario));
        MostLinks = (int)usersOfCell.Sum(cell => clusters.MostLinks(ArraysOfCell[cell.Key].Length, cell.Value, pilots));
        if ((long)MostLinks * cellOfUser.Length > Limits.UsersTimesLinks)
        {
            throw new InputException(
                Scenario.PlaceOf(Keys.UsersPerCell, Keys.UsersFile, Keys.ArraysPerCell, Keys.Cells),
                $"{Numbers.Grouped(cellOfUser.Length)} users × {Numbers.Grouped(MostLinks)} links is over the limit of "
                + $"{Numbers.Grouped(Limits.UsersTimesLinks)}. "
                + "Use fewer users, or fewer arrays for each, as with clusters.rule: strongest.");
        }
    }

    private int[][] ByCell(Site[] sites)
    {
        var members = Enumerable.Range(0, sites.Length).ToLookup(index => sites[index].Cell);
        return [.. Enumerable.Range(0, Cells.Count).Select(cell => members[cell].ToArray())];
    }
}
