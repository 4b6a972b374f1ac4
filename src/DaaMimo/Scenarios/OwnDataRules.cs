using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>Checks that the data files agree with each other and with the keys.</summary>
internal static class OwnDataRules
{
    public static void CheckGains(Scenario scenario)
    {
        if (scenario.Get(Keys.GainsFile) is not { } file)
        {
            return;
        }

        var table = scenario.GainTable
            ?? throw Error(file.ExplainChoice(scenario.Get(Keys.GainsVariable)), Keys.GainsVariable);
        if (scenario.HasRandomPlacement)
        {
            throw Error("channel.gains_file cannot go with random placement, since its gains are for fixed sites.");
        }

        if (scenario.SizesFromTable && (table.Rows > Limits.Arrays || table.Columns > Limits.Users))
        {
            throw Error(
                $"{file.Source} has {Numbers.Grouped(table.Rows)} rows of arrays "
                + $"and {Numbers.Grouped(table.Columns)} columns of users, "
                + $"but the limits are {Numbers.Grouped(Limits.Arrays)} and {Numbers.Grouped(Limits.Users)}.");
        }

        if (scenario.Get(Keys.Drops) is var drops && drops > table.Drops)
        {
            throw Error($"drops is {drops}, but {file.Source} has only {table.Drops}.", Keys.Drops);
        }

        if (!scenario.HasPositions && scenario.IsCorrelated && table is not LongGains { HasAngles: true })
        {
            throw Error(
                $"{Keys.Model} is {Names.Of(scenario.Get(Keys.Model))}, which needs angles, but there are only gains. "
                + $"Give site files or a column {LongGains.AngleColumn}, or use uncorrelated.",
                Keys.Model);
        }

        if (!scenario.HasPositions && scenario.HeightShapesCovariances)
        {
            throw Error(
                "a ring radius or elevation needs distances, but there are only gains and angles. Give site files.",
                Keys.ElevationSpreadDeg,
                Keys.RingRadiusM);
        }

        InputException Error(string text, params Key[] keys) => new(scenario.PlaceOf([.. keys, Keys.GainsFile]), text);
    }

    /// <summary>By default the first point's gains set the number of drops, and all others must agree.</summary>
    public static void CheckDrops(Scenario scenario, int drops, int points)
    {
        var place = scenario.PlaceOf(Keys.GainsFile);
        if (scenario.Get(Keys.Drops) is var own && own != drops)
        {
            var cause = $"these gains have {own} drops, but the first have {drops}.";
            throw new InputException(place, $"{cause} Set drops to a number that all have.");
        }

        if ((long)drops * points is > Limits.PointsTimesDrops and var runs)
        {
            throw new InputException(place, Sweep.ExplainTooMany(runs));
        }
    }

    public static void CheckSites(Scenario scenario, Diagnostics errors)
    {
        var (arrays, users) = (scenario.ListedArrays, scenario.ListedUsers);
        if (users is not null && users.IsInDegrees != (arrays?.IsInDegrees == true))
        {
            var ofArrays = arrays is null ? "are placed by the layout" : $"of {arrays.Source} are in {Unit(arrays)}";
            errors.Error(
                users.Columns!.Header,
                $"the users are in {Unit(users)}, but the arrays {ofArrays}. Give latitude and longitude "
                + "in both files or in neither. Where a file has metres as well, those are read.");
        }

        static string Unit(SiteFile file) => file.IsInDegrees ? "degrees" : "metres";
    }
}
