using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>Layouts that are valid, but probably not what was meant.</summary>
internal static class NetworkWarnings
{
    public static void Collect(Deployment deployment, Diagnostics diagnostics)
    {
        var scenario = deployment.Scenario;

        // With both from files, the cells are only labels.
        if (scenario.ListedArrays is null || scenario.ListedUsers is null)
        {
            WarnIfOutside("user", deployment.Users, scenario.ListedUsers, Keys.UserRadiusM);
            WarnIfOutside("array", deployment.Arrays, scenario.ListedArrays, Keys.ArrayRadiusM);
        }

        if (Keys.Reuse.AppliesTo(scenario) && scenario.Get(Keys.Reuse) is var reuse && !deployment.Cells.PatternWraps(reuse))
        {
            diagnostics.Warn(
                "seam",
                scenario.PlaceOf(Keys.Reuse),
                $"wrap-around breaks the pattern of pilots.reuse {reuse} on {deployment.Cells.Count} cells: across the seam, cells on the same pilots may be closer than elsewhere.");
        }

        void WarnIfOutside(string what, Site[] sites, Scenarios.Csv.SiteFile? file, Key radius)
        {
            if (Array.FindIndex(sites, site => !deployment.Cells.Contains(site.Cell, site.Position)) is >= 0 and var first)
            {
                diagnostics.Warn(
                    "outside",
                    file?.PlaceOf(first) ?? scenario.PlaceOf(radius, Keys.CellRadiusM, Keys.CellSideM, Keys.CellLayout),
                    $"{what} {first + 1} stands outside its cell, {sites[first].Cell + 1}. Check {(file is null ? radius.Name : "its position")} against the cell's size.");
            }
        }
    }
}
