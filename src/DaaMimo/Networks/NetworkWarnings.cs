using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks;

/// <summary>Networks that are valid, but probably not what was meant.</summary>
internal static class NetworkWarnings
{
    // A million antennas would not make up for this.
    private const double HopelessSnrDb = -60;

    // From about here, rounding in Q can move a weak user's SINR by the default tolerance.
    private const double ImpreciseSnrDb = 90;

    public static void Collect(Network network, Diagnostics diagnostics)
    {
        var (deployment, scenario) = (network.Deployment, network.Deployment.Scenario);
        CheckSnrs(network, diagnostics);
        if (!deployment.IsAllListed)
        {
            CheckInside(deployment, diagnostics, "user", deployment.Users, scenario.ListedUsers, Keys.UserRadiusM);
            CheckInside(deployment, diagnostics, "array", deployment.Arrays, scenario.ListedArrays, Keys.ArrayRadiusM);
        }
        else if (scenario.Get(Keys.WrapAround))
        {
            CheckPeriod(deployment, diagnostics);
        }

        if (Keys.FlatWithinM.AppliesTo(scenario) && scenario.Get(Keys.FreeSpaceWithinM) is > 0 and var freeM && freeM < scenario.Get(Keys.FlatWithinM))
        {
            diagnostics.Warn(
                "slopes",
                scenario.PlaceOf(Keys.FlatWithinM),
                $"{Keys.FlatWithinM} is above {Keys.FreeSpaceWithinM}, so no distance has the exponent 2. Are the two swapped?");
        }

        if (Keys.Reuse.AppliesTo(scenario) && scenario.Get(Keys.Reuse) is var reuse && !deployment.Cells.PatternWraps(reuse))
        {
            diagnostics.Warn(
                "seam",
                scenario.PlaceOf(Keys.Reuse),
                $"wrap-around breaks the pattern of pilots.reuse {reuse} on {deployment.Cells.Count} cells: across the seam, cells on the same pilots may be closer than elsewhere.");
        }
    }

    private static void CheckSnrs(Network network, Diagnostics diagnostics)
    {
        var place = network.Deployment.Scenario.PlaceOf(Keys.NoisePowerDbm, Keys.GainsFile, Keys.UsersFile, Keys.GainAt1MDb);
        var bestDb = network.Radio.PilotSnrDb + Vectors.Max(network.GainDb.Data);
        if (bestDb < HopelessSnrDb)
        {
            diagnostics.Warn("faint", place, $"no pilot SNR is above {Numbers.Fixed(bestDb, 0)} dB, so every SE is next to nothing. Check the positions, the gains, and the signs of the powers.");
        }
        else if (bestDb > ImpreciseSnrDb && network.Scattering.Model != ChannelModel.Uncorrelated)
        {
            // Each 10 dB costs a digit, and by the errors in docs/solvers.md none is left at 146 dB.
            var digits = (int)((146 - bestDb) / 10);
            diagnostics.Warn("loud", place, $"a pilot SNR is {Numbers.Fixed(bestDb, 0)} dB per antenna, so the SINRs of weak users on that pilot may have only {digits} good digits.");
        }
    }

    private static void CheckInside(Deployment deployment, Diagnostics diagnostics, string what, Site[] sites, SiteFile? file, Key radius)
    {
        if (Array.FindIndex(sites, site => !deployment.Cells.Contains(site.Cell, site.Position)) is >= 0 and var first)
        {
            var centre = deployment.Cells.Centre(sites[first].Cell);
            diagnostics.Warn(
                "outside",
                file?.PlaceOf(first) ?? deployment.Scenario.PlaceOf(radius, Keys.CellRadiusM, Keys.CellSideM, Keys.CellLayout),
                $"{what} {first + 1} stands outside its cell, {sites[first].Cell + 1}, which is centred at ({Numbers.Fixed(centre.X, 0)}, {Numbers.Fixed(centre.Y, 0)}). "
                + $"Check {(file is null ? radius.Name : "its position")} against the cell's size.");
        }
    }

    private static void CheckPeriod(Deployment deployment, Diagnostics diagnostics)
    {
        var sitesM = Point.Extent(deployment.Sites.Select(site => site.Position));
        var cellsM = Point.Extent(Enumerable.Range(0, deployment.Cells.Count).SelectMany(deployment.Cells.Corners));
        if (sitesM > cellsM * Ties.Factor)
        {
            diagnostics.Warn(
                "period",
                deployment.Scenario.PlaceOf(Keys.WrapAround),
                $"the sites span {Numbers.Fixed(sitesM, 0)} m, but wrap-around folds them into cells that span {Numbers.Fixed(cellsM, 0)} m. Check network.cell_side_m or network.cell_radius_m.");
        }
    }
}
