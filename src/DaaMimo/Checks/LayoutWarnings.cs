using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Sites and cells that do not fit each other.</summary>
internal static class LayoutWarnings
{
    // A town is less than this across in degrees. Hardly any network is in metres.
    private const double TinyM = 0.2;

    // In kilometres, most networks are less than this across. In metres, only one in a room with low arrays is.
    private const double SmallM = 2;

    // Whoever models a room or a hall sets the height of its arrays.
    private const double RoomM = 20;

    public static IEnumerable<Warning> DegreesOrKilometres(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        var isModelled = scenario.GainTable is null;
        if (!isModelled && (!scenario.IsCorrelated || scenario.GainTable is LongGains { HasAngles: true }))
        {
            yield break;
        }

        // Beside listed gains only the angles count, and kilometres would keep those.
        var hasHeights = scenario.IsGiven(Keys.HeightM) || scenario.ListedArrays?.HeightsM is not null;
        var smallM = !isModelled ? 0 : hasHeights ? Math.Max(SmallM, network.Equipment.HeightsM.Min() / 2) : RoomM;
        foreach (var (file, sites) in new[] { (scenario.ListedArrays, deployment.Arrays), (scenario.ListedUsers, deployment.Users) })
        {
            if (file is { IsInDegrees: false } && DoubtfulSpanM(scenario, deployment, file, sites, smallM) is > 0 and var spanM)
            {
                yield return new(
                    "metres",
                    file.PlaceOf(0),
                    $"the sites span only {Numbers.Rounded(Math.Round(spanM, 4))} m. Are they in degrees or km? "
                    + "Name the columns longitude and latitude, or convert km to metres.");
            }
        }
    }

    public static IEnumerable<Warning> OutsideTheCell(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        return scenario.ListsAllSites || !scenario.HasPositions ? [] :
        [
            .. Outside(scenario, deployment, "user", deployment.Users, scenario.ListedUsers, Keys.UserRadiusM),
            .. Outside(scenario, deployment, "array", deployment.Arrays, scenario.ListedArrays, Keys.ArrayRadiusM),
        ];
    }

    public static IEnumerable<Warning> WiderThanThePeriod(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        if (!scenario.ListsAllSites || !scenario.Get(Keys.WrapAround))
        {
            yield break;
        }

        var sitesM = ExtentM(deployment.Sites);
        var cellsM = Point.Extent(Enumerable.Range(0, deployment.Cells.Count).SelectMany(deployment.Cells.Corners));
        if (sitesM > cellsM * Ties.Factor)
        {
            yield return new(
                "period",
                scenario.PlaceOf(Keys.WrapAround),
                $"the sites span {Numbers.Fixed(sitesM, 0)} m, "
                + $"but wrap-around folds them into cells that span {Numbers.Fixed(cellsM, 0)} m. "
                + "Check network.cell_side_m or network.cell_radius_m.");
        }
    }

    public static IEnumerable<Warning> BrokenReuse(Scenario scenario, Network network)
    {
        var cells = network.Deployment.Cells;
        if (Keys.Reuse.AppliesTo(scenario) && scenario.Get(Keys.Reuse) is var reuse && !cells.PatternWraps(reuse))
        {
            yield return new(
                "seam",
                scenario.PlaceOf(Keys.Reuse),
                $"wrap-around breaks the pattern of pilots.reuse {reuse} on {cells.Count} cells: "
                + "across the seam, cells on the same pilots may be closer than elsewhere.");
        }
    }

    /// <summary>The span of a file's sites, or of all sites, if it is too small to be in metres. Otherwise 0.</summary>
    private static double DoubtfulSpanM(Scenario scenario, Deployment deployment, SiteFile file, Site[] sites, double smallM)
    {
        var (ownM, allM) = (ExtentM(sites), ExtentM(deployment.Sites));
        if (scenario.ListsAllSites && allM > 0 && allM < smallM)
        {
            return allM;
        }

        if (ownM < TinyM && Array.TrueForAll(sites, site => IsOnAGlobe(site.Position)))
        {
            return ownM;
        }

        // Arrays may be the panels of one mast, but then they are very close or face some way.
        var hasFacings = (file.Values("facing_deg") ?? file.Values("bearing_deg")) is not null;
        var mayBePanels = sites == deployment.Arrays && (ownM < SmallM || hasFacings);
        return !scenario.ListsAllSites && !mayBePanels && sites.Length > 2 && ownM < smallM ? ownM : 0;

        static bool IsOnAGlobe(Point at) => Math.Abs(at.X) <= 180 && Math.Abs(at.Y) <= 180 && at.Length > 1;
    }

    private static double ExtentM(IEnumerable<Site> sites) => Point.Extent(sites.Select(site => site.Position));

    private static IEnumerable<Warning> Outside(Scenario scenario, Deployment deployment, string what, Site[] sites, SiteFile? file, Key radius)
    {
        if (Array.FindIndex(sites, site => !deployment.Cells.Contains(site.Cell, site.Position)) is >= 0 and var first)
        {
            var centre = deployment.Cells.Centre(sites[first].Cell);
            yield return new(
                "outside",
                file?.PlaceOf(first) ?? scenario.PlaceOf(radius, Keys.CellRadiusM, Keys.CellSideM, Keys.CellLayout),
                $"{what} {first + 1} stands outside its cell, {sites[first].Cell + 1}, "
                + $"which is centred at ({Numbers.Fixed(centre.X, 0)}, {Numbers.Fixed(centre.Y, 0)}). "
                + $"Check {(file is null ? radius.Name : "its position")} against the cell's size.");
        }
    }
}
