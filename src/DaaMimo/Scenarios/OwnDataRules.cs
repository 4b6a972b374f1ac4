using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>The rules that join users' own files with each other and with the keys.</summary>
internal static class OwnDataRules
{
    public static void CheckGains(Scenario scenario)
    {
        if (scenario.Get(Keys.GainsFile) is not { } file)
        {
            return;
        }

        var table = scenario.GainTable ?? throw Refusal(file.ExplainChoice(scenario.Get(Keys.GainsVariable)), Keys.GainsVariable);
        if (scenario.HasRandomPlacement)
        {
            throw Refusal("channel.gains_file cannot go with random placement, since its gains belong to fixed places.");
        }

        if (scenario.SizesFromTable && (table.Rows > Limits.Arrays || table.Columns > Limits.Users))
        {
            throw Refusal(
                $"{file.Source} has {Numbers.Grouped(table.Rows)} rows of arrays and {Numbers.Grouped(table.Columns)} columns of users, "
                + $"but the limits are {Numbers.Grouped(Limits.Arrays)} and {Numbers.Grouped(Limits.Users)}.");
        }

        if (scenario.Get(Keys.Drops) > table.Drops)
        {
            throw Refusal($"drops is {scenario.Get(Keys.Drops)}, but {file.Source} has only {table.Drops}.", Keys.Drops);
        }

        if (!scenario.HasPositions && scenario.IsCorrelated && table is not LongGains { HasAngles: true })
        {
            throw Refusal(
                $"{Keys.Model} is {Names.Of(scenario.Get(Keys.Model))}, which needs angles, but there are only gains. "
                + $"Give site files or a column {LongGains.AngleColumn}, or use uncorrelated.",
                Keys.Model);
        }

        if (!scenario.HasPositions && scenario.HeightShapesCovariances)
        {
            throw Refusal(
                "a ring radius or elevation needs distances, but there are only gains and angles. Give site files.",
                Keys.ElevationSpreadDeg,
                Keys.RingRadiusM);
        }

        InputException Refusal(string cause, params Key[] keys) => new(scenario.PlaceOf([.. keys, Keys.GainsFile]), cause);
    }

    /// <summary>Without the key, the first point's gains give the study's drops, which no other file may then contradict.</summary>
    public static void CheckDrops(Scenario scenario, int drops, int points)
    {
        var (place, ownDrops) = (scenario.PlaceOf(Keys.GainsFile), scenario.Get(Keys.Drops));
        if (ownDrops != drops)
        {
            throw new InputException(
                place, $"these gains have {ownDrops} drops, but the first have {drops}. Set drops to a number that all have.");
        }

        var runs = (long)drops * points;
        if (runs > Limits.PointsTimesDrops)
        {
            var limit = Numbers.Grouped(Limits.PointsTimesDrops);
            throw new InputException(place, $"the sweep's points × drops come to {runs}, over the limit of {limit}.");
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
                $"the users are in {Unit(users)}, but the arrays {ofArrays}. "
                + "Give latitude and longitude in both files or in neither. Where a file has metres as well, those are read.");
        }

        static string Unit(SiteFile file) => file.IsInDegrees ? "degrees" : "metres";
    }
}
