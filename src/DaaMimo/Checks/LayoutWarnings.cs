using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Sites and cells that do not fit each other.</summary>
internal static class LayoutWarnings
{
    // In degrees, a town is less than this across. In metres, hardly any network is.
    private const double TinyM = 0.2;

    // In kilometres, most networks are less than this across. In metres, only one in a room with low arrays is.
    private const double SmallM = 2;

    // Whoever models a room or a hall sets the height of its arrays.
    private const double RoomM = 20;

    // A ring of arrays usually spans at least a quarter of its cell.
    private const double FarLarger = 5;

    // Projections that are made for surveying stay well within this share.
    private const double MaxDisagreement = 0.02;

    public static IEnumerable<Warning> DegreesOrKilometres(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        var isModelled = scenario.GainTable is null;
        if (!isModelled && (!scenario.UsesAngles || scenario.GainTable is LongGains { HasAngles: true }))
        {
            yield break;
        }

        // Beside listed gains only the angles count, and kilometres would keep those.
        var hasHeights = scenario.IsGiven(Keys.HeightM) || scenario.ListedArrays?.HeightsM is not null;
        var smallM = !isModelled ? 0 : hasHeights ? Math.Max(SmallM, network.Equipment.HeightsM.Min() / 2) : RoomM;
        SiteFile?[] files = [scenario.ListedArrays, scenario.ListedUsers];
        foreach (var (file, sites) in files.Zip([deployment.Arrays, deployment.Users]))
        {
            var spanM = file is { IsInDegrees: false } ? SuspectSpanM(scenario, deployment, file, sites, smallM) : 0;
            if (spanM > 0)
            {
                var text = $"the sites span only {Numbers.Rounded(Math.Round(spanM, 4))} m. Are they in degrees or km? "
                    + "Name the columns longitude and latitude, or convert km to metres.";
                yield return new("metres", file!.PlaceOf(0), text);
            }
        }
    }

    public static IEnumerable<Warning> OutsideTheCell(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        return scenario.ListsAllSites || !scenario.HasPositions ? [] :
        [
            .. Outside("user", deployment.Users, scenario.ListedUsers, Keys.UserRadiusM),
            .. Outside("array", deployment.Arrays, scenario.ListedArrays, Keys.ArrayRadiusM),
        ];

        IEnumerable<Warning> Outside(string what, Site[] sites, SiteFile? file, Key radius)
        {
            // A placed user that has joined another cell still stands in its first one.
            var cells = deployment.Cells;
            var hasMoved = sites == deployment.Users && file is null && Keys.UserAssociation.AppliesTo(scenario);
            var outside = OutsideAfter(shift: default);
            if (outside is [var first, ..])
            {
                var shift = OffsetFromCells(sites, cells);
                var advice = file is not null && OutsideAfter(shift).Count < outside.Count
                    ? $"To centre the cells on the {what}s, set {CentreKeys(scenario, shift)}."
                    : $"Check {(file is null ? radius.Name : "the positions")} against the cell's size.";
                var centre = cells.Centre(sites[first].Cell);
                var text = $"{what} {first + 1} stands outside its cell, {sites[first].Cell + 1}, which is centred at "
                    + $"({Metres(centre.X)}, {Metres(centre.Y)}). "
                    + $"In all, {outside.Count} of {sites.Length} do. {advice}";
                var keyPlace = scenario.PlaceOf(radius, Keys.CellRadiusM, Keys.CellSideM, Keys.CellLayout);
                yield return new("outside", file?.PlaceOf(first) ?? keyPlace, text);
            }

            List<int> OutsideAfter(Point shift) => [.. Enumerable.Range(0, sites.Length).Where(i =>
                !(hasMoved ? Enumerable.Range(0, cells.Count) : [sites[i].Cell])
                    .Any(cell => cells.Contains(cell, sites[i].Position - shift)))];
        }
    }

    public static IEnumerable<Warning> UsersFarBeyondTheArrays(Scenario scenario, Network network)
    {
        var (arrays, cells) = (network.Deployment.Arrays, network.Deployment.Cells);
        if (scenario.ListedArrays is not { } file || scenario.ListedUsers is not null || !scenario.HasPositions
            || scenario.IsGiven(Keys.UserRadiusM))
        {
            yield break;
        }

        // One mast has a cell much larger than itself. So may a few arrays, if the cell was made to fit around them.
        var (arraysM, shift) = (ExtentM(arrays), OffsetFromCells(arrays, cells));
        var size = scenario.Get(Keys.CellLayout) == Layout.Square ? Keys.CellSideM : Keys.CellRadiusM;
        var isMeant = scenario.IsGiven(size) && (shift.Length < arraysM / 2 || scenario.IsGiven(Keys.CentreXM));
        if (arraysM >= RoomM && ExtentM(cells) > FarLarger * arraysM && !isMeant)
        {
            var text = $"the arrays span {Metres(arraysM)} m, but the users are placed in cells that span "
                + $"{Metres(ExtentM(cells))} m. Set {size}, and {CentreKeys(scenario, shift)}.";
            yield return new("area", file.Columns!.Header, text);
        }
    }

    /// <summary>Web Mercator's metres, for one, stretch every distance by 1/cos(latitude).</summary>
    public static IEnumerable<Warning> TwoPairsOfPositions(Scenario scenario)
    {
        SiteFile?[] listed = scenario.HasPositions ? [scenario.ListedArrays, scenario.ListedUsers] : [];
        var files = listed.OfType<SiteFile>().Where(file => file.UnusedPair.Length > 0);
        foreach (var alike in files.GroupBy(file => (file.IsInDegrees, Unused: SiteFile.AreDegrees(file.UnusedPair))))
        {
            var sites = alike.SelectMany(file => file.Positions.Zip(file.UnusedPositions))
                .Where(site => double.IsFinite(site.Second.X + site.Second.Y)).ToList();
            var read = InPlane(sites.ConvertAll(site => site.First), alike.Key.IsInDegrees);
            var unused = InPlane(sites.ConvertAll(site => site.Second), alike.Key.Unused);
            var ratio = WorstRatio(read, unused);
            if (double.IsFinite(ratio) && Math.Abs(ratio - 1) > MaxDisagreement)
            {
                var (columns, others) = (alike.First().Columns!, string.Join(" and ", alike.First().UnusedPair));
                var fixes = alike.Select(file => file.Columns!.Map!.Adding($"{file.Columns.Read[0]}="));
                var text = $"distances by {columns.Read[0]} and {columns.Read[1]}, which are read, are "
                    + $"{Numbers.Fixed(ratio, 2)} times those by {others}. Are they of a map projection, or in another "
                    + $"unit? To read {others}, set {string.Join(" and ", fixes)}. Otherwise set those aside.";
                yield return new("two pairs", columns.Header, text);
            }
        }
    }

    public static IEnumerable<Warning> WiderThanThePeriod(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        if (!scenario.ListsAllSites || !scenario.Get(Keys.WrapAround))
        {
            yield break;
        }

        var sitesM = ExtentM(deployment.Sites);
        var cellsM = ExtentM(deployment.Cells);
        if (sitesM > cellsM * Ties.Factor)
        {
            var text = $"the sites span {Numbers.Fixed(sitesM, 0)} m, but wrap-around folds them into cells that span "
                + $"{Numbers.Fixed(cellsM, 0)} m. Check network.cell_side_m or network.cell_radius_m.";
            yield return new("period", scenario.PlaceOf(Keys.WrapAround), text);
        }
    }

    public static IEnumerable<Warning> BrokenReuse(Scenario scenario, Network network)
    {
        var cells = network.Deployment.Cells;
        if (Keys.Reuse.AppliesTo(scenario) && scenario.Get(Keys.Reuse) is var reuse && !cells.PatternWraps(reuse))
        {
            var text = $"wrap-around breaks the pattern of pilots.reuse {reuse} on {cells.Count} cells: "
                + "across the seam, cells on the same pilots may be closer than elsewhere.";
            yield return new("seam", scenario.PlaceOf(Keys.Reuse), text);
        }
    }

    /// <summary>The span of a file's sites, or of all sites, if it is too small to be in metres. Otherwise 0.</summary>
    private static double SuspectSpanM(Scenario scenario, Deployment all, SiteFile file, Site[] sites, double smallM)
    {
        double ownM = ExtentM(sites), allM = ExtentM(all.Sites);
        if (scenario.ListsAllSites && allM > 0 && allM < smallM)
        {
            return allM;
        }

        if (ownM < TinyM && Array.TrueForAll(sites, site => MayBeDegrees(site.Position)))
        {
            return ownM;
        }

        // Arrays may be the panels of one mast, but then they are very close or have orientations.
        var hasFacings = (file.Values("facing_deg") ?? file.Values("bearing_deg")) is not null;
        var mayBePanels = sites == all.Arrays && (ownM < SmallM || hasFacings);
        return !scenario.ListsAllSites && !mayBePanels && sites.Length > 2 && ownM < smallM ? ownM : 0;

        static bool MayBeDegrees(Point at) => Math.Abs(at.X) <= 180 && Math.Abs(at.Y) <= 180 && at.Length > 1;
    }

    private static double ExtentM(IEnumerable<Site> sites) => Point.Extent(sites.Select(site => site.Position));

    private static double ExtentM(Cells cells) =>
        Point.Extent(Enumerable.Range(0, cells.Count).SelectMany(cells.Corners));

    private static string Metres(double value) => Numbers.Rounded(Math.Round(value));

    /// <summary>The middle of the sites' offsets from their cells' centres.</summary>
    private static Point OffsetFromCells(Site[] sites, Cells cells)
    {
        var offsets = Array.ConvertAll(sites, site => site.Position - cells.Centre(site.Cell));
        return new(Middle(offset => offset.X), Middle(offset => offset.Y));

        double Middle(Func<Point, double> part) => (offsets.Min(part) + offsets.Max(part)) / 2;
    }

    private static string CentreKeys(Scenario scenario, Point shift) =>
        $"{Keys.CentreXM}: {Metres(scenario.Get(Keys.CentreXM) + shift.X)} and "
        + $"{Keys.CentreYM}: {Metres(scenario.Get(Keys.CentreYM) + shift.Y)}";

    private static List<Point> InPlane(List<(double X, double Y)> positions, bool areDegrees) =>
        areDegrees && positions.Count > 0 ? positions.ConvertAll(new Globe(positions).Flatten)
        : positions.ConvertAll(at => new Point(at.X, at.Y));

    /// <summary>Of the longer distances from an outermost site, which rounding distorts least.</summary>
    private static double WorstRatio(List<Point> read, List<Point> other)
    {
        var sites = Enumerable.Range(0, read.Count);
        var end = read.Count == 0 ? 0 : sites.MaxBy(site => (read[site] - read[0]).Length);
        var distances = read.ConvertAll(site => (site - read[end]).Length);
        var longest = distances.DefaultIfEmpty().Max();
        return sites.Where(i => distances[i] > longest / 2).Select(i => distances[i] / (other[i] - other[end]).Length)
            .DefaultIfEmpty(1).MaxBy(ratio => Math.Abs(ratio - 1));
    }
}
