using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks.Building;

/// <summary>Places one drop's arrays and users: from a file, on a ring, on a grid or at random.</summary>
internal sealed class DeploymentBuilder(Scenario scenario, int drop)
{
    // Enough to find a free thousandth of a cell, all but surely.
    private const int MaxDraws = 20_000;

    private readonly RandomStreams _random = new((long)scenario.Get(Keys.RandomSeed), drop);
    private readonly Cells _cells = new(
        scenario.Get(Keys.CellLayout),
        scenario.Get(Keys.Cells),
        scenario.Get(scenario.Get(Keys.CellLayout) == Layout.Hexagonal ? Keys.CellRadiusM : Keys.CellSideM),
        scenario.Get(Keys.WrapAround),
        new(scenario.Get(Keys.CentreXM), scenario.Get(Keys.CentreYM)));

    /// <summary>Listed users with no cell join their nearest array, until the gains decide otherwise.</summary>
    public Deployment Build()
    {
        var arrays = scenario.ListedArrays is { } arrayFile ? Read(arrayFile, _ => 0) : PlaceArrays();
        var sites = new Deployment(_cells, _random, arrays, users: [], scenario.HasPositions);
        if (scenario.ListedUsers is { } userFile)
        {
            var hasOneCell = Array.TrueForAll(arrays, array => array.Cell == arrays[0].Cell);
            var users = Read(userFile, position => arrays[hasOneCell ? 0 : Nearest(arrays, position)].Cell);
            RequireServable(scenario, sites, Array.ConvertAll(users, user => user.Cell));
            return RequireFit(sites.WithUsers(Weighted(users)));
        }

        var perCell = scenario.Get(Keys.UsersPerCell);
        var cells = Enumerable.Range(0, _cells.Count);
        if (!Keys.UserAssociation.AppliesTo(scenario))
        {
            RequireServable(scenario, sites, [.. cells.SelectMany(cell => Enumerable.Repeat(cell, perCell))]);
        }

        return RequireFit(sites.WithUsers(Weighted([.. cells.SelectMany(cell => PlaceUsers(cell, perCell, arrays))])));
    }

    /// <summary>An upper bound on the links of the clusters, from the sizes alone.</summary>
    public static long MaxLinks(Scenario scenario, Deployment sites) =>
        MaxLinks(scenario, sites, Array.ConvertAll(sites.Users, user => user.Cell));

    /// <summary>Refuses users in a cell with no array, and a network past the limit on its size.</summary>
    public static void RequireServable(Scenario scenario, Deployment sites, int[] cellOfUser)
    {
        if (Array.FindIndex(cellOfUser, cell => sites.ArraysOfCell[cell].Length == 0) is >= 0 and var alone)
        {
            throw new InputException(
                scenario.ListedUsers?.PlaceOf(alone) ?? scenario.PlaceOf(Keys.ArraysFile),
                $"cell {cellOfUser[alone] + 1} has users but no array. "
                + "Give it one in the 'cell' column of arrays.file, or move its users. "
                + $"If that column holds identifiers, set {Keys.ArrayColumns}: [cell=].");
        }

        var links = MaxLinks(scenario, sites, cellOfUser);
        if (links * cellOfUser.Length > Limits.UsersTimesLinks)
        {
            throw new InputException(
                scenario.PlaceOf(Keys.UsersPerCell, Keys.UsersFile, Keys.ArraysPerCell, Keys.Cells),
                $"{Numbers.Grouped(cellOfUser.Length)} users × {Numbers.Grouped(links)} links is over the limit of "
                + $"{Numbers.Grouped(Limits.UsersTimesLinks)}. "
                + "Use fewer users, or fewer arrays for each, as with clusters.rule: strongest.");
        }
    }

    private static long MaxLinks(Scenario scenario, Deployment sites, int[] cellOfUser)
    {
        if (scenario.Get(Keys.ClustersFile)?.Values is { } listed)
        {
            return listed.Census.MaxPerDrop;
        }

        var clusters = NetworkBuilder.ClustersOf(scenario);
        var pilotsPerCell = scenario.ListedUsers?.Pilots?.Distinct().Count()
            ?? scenario.ListedPilotCount
            ?? (scenario.Get(Keys.PilotLength) / scenario.Get(Keys.Reuse))
            ?? int.MaxValue;
        return cellOfUser.CountBy(cell => cell)
            .Sum(cell => clusters.MaxLinks(sites.ArraysOfCell[cell.Key].Length, users: cell.Value, pilotsPerCell));
    }

    private static void RequireWithinReach(SiteFile file, Globe globe)
    {
        var distancesM = Vectors.From(file.Count, row => globe.DistanceM(file.Positions[row]));
        if (distancesM.Max() is > Globe.ReachM and var farthestM)
        {
            throw new InputException(
                file.PlaceOf(Array.IndexOf(distancesM, farthestM)),
                $"this site is {Numbers.Fixed(farthestM / 1000, 0)} km from the middle of the arrays, over the limit "
                + $"of {Globe.ReachM / 1000} km. Are latitude and longitude swapped, or is a sign or a value missing?");
        }
    }

    /// <summary>An axis of cells splits the sites equally, in order.</summary>
    private static int CellByAxis(int site, int sites, int cells) => site * cells / sites;

    /// <summary>Refuses a file whose sizes, or whose axis of cells, are not those of these sites.</summary>
    private Deployment RequireFit(Deployment sites)
    {
        foreach (var table in scenario.Tables.Select(table => table.FittedTo(sites.Size)))
        {
            var site = table.Cells is null ? null : Misplaced(sites.Users, "user") ?? Misplaced(sites.Arrays, "array");
            if (site is not null)
            {
                throw new InputException(
                    new Place(table.Source),
                    $"the axis cell splits the sites equally among the cells, in order, but {site}. "
                    + "Sort the sites by cell, or save the array without that axis.");
            }
        }

        return sites;

        string? Misplaced(Site[] all, string noun) => all.Index()
            .Where(site => site.Item.Cell != CellByAxis(site.Index, all.Length, _cells.Count))
            .Select(site => $"{noun} {site.Index + 1} is in cell {site.Item.Cell + 1}").FirstOrDefault();
    }

    private Site[] Weighted(Site[] users) =>
        scenario.ListedUsers?.Weights is { } column ? [.. users.Select((user, row) => user with { Weight = column[row] })]
        : scenario.Get(Keys.UserWeights) is { } list
            ? Array.ConvertAll(users, user => user with { Weight = list[user.Slot % list.Length] })
        : users;

    private int Nearest(Site[] arrays, Point user) =>
        Ties.FirstMinimum(Array.ConvertAll(arrays, array => _cells.Offset(array.Position, user).Length));

    private Site[] Read(SiteFile file, Func<Point, int> defaultCell)
    {
        var hasPositions = scenario.HasPositions;
        var globe = file.IsInDegrees && hasPositions ? new Globe(scenario.ListedArrays!.Positions) : null;
        if (globe is not null)
        {
            RequireWithinReach(file, globe);
        }

        var positions = file.Positions.ConvertAll(at => hasPositions ? globe?.Flatten(at) ?? new(at.X, at.Y) : default);
        Site[] sites = [.. positions.Select((at, row) => new Site(0, 0, at, file.FacingDeg(row), file.IsOn(row)))];
        var cells = scenario.GainTable?.Cells is { } count
            ? sites.Select((_, row) => CellByAxis(row, sites.Length, Math.Min(count, _cells.Count)))
            : positions.Select(defaultCell);
        return Deployment.InCells(sites, file.Cells ?? [.. cells]);
    }

    private Site[] PlaceArrays()
    {
        var placement = scenario.HasPositions ? scenario.Get(Keys.ArrayPlacement) : Placement.None;
        var perCell = scenario.Get(Keys.ArraysPerCell);
        var firstDeg = scenario.Get(Keys.ArrayFirstAngleDeg);
        return [.. Enumerable.Range(0, _cells.Count * perCell).Select(i => Place(i / perCell, i % perCell))];

        Site Place(int cell, int slot)
        {
            switch (placement)
            {
                case Placement.Ring:
                    var angleDeg = firstDeg + (360.0 * slot / scenario.Get(Keys.Slots));
                    return new(cell, slot, OnRing(cell, scenario.Get(Keys.ArrayRadiusM), angleDeg), angleDeg);
                case Placement.Grid:
                    var n = ScenarioRules.SquareRoot(perCell)!.Value;
                    var step = new Point((slot % n) - ((n - 1) / 2.0), (slot / n) - ((n - 1) / 2.0));
                    return new(cell, slot, _cells.Centre(cell) + (scenario.Get(Keys.CellSideM) / n * step), firstDeg);
                case Placement.Random:
                    var random = _random.ForArray(cell, slot);
                    return new(cell, slot, _cells.RandomPoint(cell, ref random), 360 * random.Uniform());
                default:
                    return new(cell, slot, default);
            }
        }
    }

    /// <summary>The users of one cell. Random ones keep their distance from the arrays.</summary>
    private IEnumerable<Site> PlaceUsers(int cell, int count, Site[] arrays)
    {
        var placement = scenario.HasPositions ? scenario.Get(Keys.UserPlacement) : Placement.None;
        var minM = scenario.Get(Keys.MinDistanceM);
        var near = placement == Placement.Random && minM > 0 ? Array.FindAll(arrays, IsNear) : [];
        return Enumerable.Range(0, count).Select(slot => new Site(cell, slot, placement switch
        {
            Placement.Ring => OnRing(cell, scenario.Get(Keys.UserRadiusM), AngleDeg(slot)),
            Placement.Random => RandomPosition(cell, slot, near, minM),
            _ => default,
        }));

        double AngleDeg(int slot) => scenario.Get(Keys.UserFirstAngleDeg) + (360.0 * slot / count);
        bool IsNear(Site array) => _cells.Offset(array.Position, _cells.Centre(cell)).Length <= _cells.RadiusM + minM;
    }

    private Point OnRing(int cell, double radiusM, double deg) => _cells.Centre(cell) + Point.Polar(radiusM, deg);

    private Point RandomPosition(int cell, int slot, Site[] near, double minM)
    {
        var random = _random.ForUser(cell, slot);
        for (var draw = 0; draw < MaxDraws; draw++)
        {
            var position = _cells.RandomPoint(cell, ref random);
            if (Array.TrueForAll(near, array => _cells.Offset(array.Position, position).Length >= minM))
            {
                return position;
            }
        }

        throw new InputException(
            scenario.PlaceOf(Keys.MinDistanceM),
            $"users.min_distance_m: {Numbers.Rounded(minM)} m leaves no room in cell {cell + 1}; "
            + $"{Numbers.Grouped(MaxDraws)} draws all fell that close to an array. Lower it.");
    }
}
