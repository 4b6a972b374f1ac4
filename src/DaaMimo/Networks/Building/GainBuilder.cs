using DaaMimo.Networks.Propagation;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks.Building;

/// <summary>The gain and the angle between every array (rows) and every user (columns).</summary>
internal sealed class GainBuilder(Scenario scenario, Deployment sites, double[] heightsM)
{
    private readonly PathLoss _pathLoss = new(
        scenario.Get(Keys.GainAt1MDb),
        scenario.Get(Keys.PathLossExponent),
        scenario.Get(Keys.FreeSpaceWithinM),
        scenario.Get(Keys.FlatWithinM),
        scenario.Get(Keys.ShadowingDb));

    private readonly bool _hasSectors = scenario.HasSectors;

    private Matrix Zeros => new(sites.Arrays.Length, sites.Users.Length);

    public Matrix GainsDb(int drop)
    {
        if (scenario.GainTable is not null)
        {
            var listed = new ListedGains(scenario, sites.Size);
            var own = scenario.OwnChannels;
            return sites.EachPair((array, user) => own is null || double.IsNormal(own[new(drop, array, user)])
                ? listed.GainDb(drop, array, user)
                : double.NegativeInfinity);
        }

        var z = _pathLoss.ShadowingDb == 0 ? Zeros : scenario.Get(Keys.Shadowing) switch
        {
            ShadowingModel.OwnCellStrongest => OwnCellStrongest(),
            ShadowingModel.CorrelatedUsers => Shadowing.CorrelatedUsers(sites, Correlation()),
            ShadowingModel.TwoComponent => Shadowing.TwoComponent(sites, Correlation()),
            _ => Shadowing.Independent(sites),
        };
        return z.Fill((array, user) => FadingOf(array, user).GainDb(z[array, user]));
    }

    public Matrix AnglesDeg() =>
        scenario.GainTable is LongGains { HasAngles: true } listed ? sites.EachPair(listed.AngleDeg)
        : sites.HasPositions ? sites.EachPair(sites.AngleDeg)
        : Zeros;

    private Fading FadingOf(int array, int user)
    {
        var offset = sites.Offset(array, user);
        var fading = _pathLoss.At(Deployment.DistanceM(offset, heightsM[array]));
        if (!_hasSectors)
        {
            return fading;
        }

        var tiltDeg = scenario.ListedArrays?.Values(SiteFile.DowntiltColumn)?[array] ?? scenario.Get(Keys.DowntiltDeg);
        var elevationDeg = double.RadiansToDegrees(Math.Atan2(heightsM[array], offset.Length));
        var patternDb = Sector.GainDb(sites.AngleDeg(array, user), elevationDeg - tiltDeg);
        return fading with { MedianDb = fading.MedianDb + patternDb };
    }

    private Matrix OwnCellStrongest()
    {
        var z = Zeros;

        // Arrays that are off count here, so that switching one off changes no draw.
        var cells = scenario.ListsUsersWithoutCells
            ? Association.Choose(sites, sites.ArraysOfCell, AssociationRule.Nearest, gainDb: null, sites.AngleDeg)
            : Array.ConvertAll(sites.Users, user => user.Cell);
        for (var user = 0; user < z.Columns; user++)
        {
            Fading[] fadings = [.. Enumerable.Range(0, z.Rows).Select(array => FadingOf(array, user))];
            if (!Shadowing.MakeCellStrongest(sites, user, cells[user], fadings, z))
            {
                throw new InputException(
                    scenario.PlaceOf(Keys.Shadowing),
                    $"{Keys.Shadowing}: in {Numbers.Grouped(Shadowing.MaxRedraws)} draws, user {user + 1} never had "
                    + $"its strongest array in its own cell, {cells[user] + 1}. It stands too far from that cell's "
                    + "arrays: check its position and its cell, or use another model.");
            }
        }

        return z;
    }

    private SiteCorrelation Correlation()
    {
        var halvingM = scenario.Get(Keys.ShadowingDistanceM);
        var widthM = sites.Cells.PeriodM;
        return halvingM <= widthM / 4 * Ties.Factor ? new(sites.Cells, halvingM) : throw new InputException(
            scenario.PlaceOf(Keys.ShadowingDistanceM, Keys.Shadowing),
            $"{Keys.ShadowingDistanceM} is {Numbers.Rounded(halvingM)} m, but with wrap-around it may be at most "
            + $"a quarter of the network's width of {Numbers.Fixed(widthM, 0)} m. Lower it, or widen the network.");
    }
}
