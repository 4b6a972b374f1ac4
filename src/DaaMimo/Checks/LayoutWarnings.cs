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
            if (Array.FindIndex(sites, site => !deployment.Cells.Contains(site.Cell, site.Position)) is >= 0 and var i)
            {
                var centre = deployment.Cells.Centre(sites[i].Cell);
                var text = $"{what} {i + 1} stands outside its cell, {sites[i].Cell + 1}, "
                    + $"which is centred at ({Numbers.Fixed(centre.X, 0)}, {Numbers.Fixed(centre.Y, 0)}). "
                    + $"Check {(file is null ? radius.Name : "its position")} against the cell's size.";
                var keyPlace = scenario.PlaceOf(radius, Keys.CellRadiusM, Keys.CellSideM, Keys.CellLayout);
                yield return new("outside", file?.PlaceOf(i) ?? keyPlace, text);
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
        var cellsM = Point.Extent(Enumerable.Range(0, deployment.Cells.Count).SelectMany(deployment.Cells.Corners));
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
}
