using DaaMimo.Numerics;
using DaaMimo.Scenarios;
using DaaMimo.Scenarios.Text;

namespace DaaMimo.Networks;

/// <summary>Layouts that are valid, but probably not what was meant.</summary>
internal static class NetworkWarnings
{
    // A million antennas would not make up for this.
    private const double HopelessSnrDb = -60;

    public static void Collect(Network network, Diagnostics diagnostics)
    {
        var (deployment, scenario) = (network.Deployment, network.Scenario);
        if (Vectors.Max(network.BestPilotSnrsDb()) is < HopelessSnrDb and var bestDb)
        {
            diagnostics.Warn(
                "faint",
                scenario.PlaceOf(Keys.NoisePowerDbm, Keys.GainsFile, Keys.UsersFile, Keys.GainAt1MDb),
                $"no user's pilot SNR is above {Numbers.Fixed(bestDb, 0)} dB, so every SE is next to nothing. Check the positions, the gains, and the signs of the powers.");
        }

        if (!deployment.IsAllListed)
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
                var centre = deployment.Cells.Centre(sites[first].Cell);
                diagnostics.Warn(
                    "outside",
                    file?.PlaceOf(first) ?? scenario.PlaceOf(radius, Keys.CellRadiusM, Keys.CellSideM, Keys.CellLayout),
                    $"{what} {first + 1} stands outside its cell, {sites[first].Cell + 1}, which is centred at ({Numbers.Fixed(centre.X, 0)}, {Numbers.Fixed(centre.Y, 0)}). "
                    + $"Check {(file is null ? radius.Name : "its position")} against the cell's size.");
            }
        }
    }
}
