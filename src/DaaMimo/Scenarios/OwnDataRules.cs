using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>Checks that the data files agree with each other and with the keys.</summary>
internal static class OwnDataRules
{
    public static void CheckGains(Scenario scenario)
    {
        var key = scenario.IsGiven(Keys.GainsFile) ? Keys.GainsFile : (Key)Keys.CovariancesFile;
        if (scenario.Value(key) is not ArraySource file)
        {
            if (scenario.FileWithoutPositions?.NoPositions is { } error)
            {
                throw new InputException($"{error.Message}\nOnly with {Keys.GainsFile} may it have no positions.");
            }

            return;
        }

        if (file.Selector.Variable is not null && scenario.IsGiven(Keys.GainsVariable))
        {
            throw Error($"{Keys.GainsFile} names a variable already. Keep one of the two.", Keys.GainsVariable);
        }

        var table = scenario.GainTable
            ?? throw Error(file.ExplainChoice(scenario.Get(Keys.GainsVariable)), Keys.GainsVariable);
        if (scenario.HasRandomPlacement)
        {
            throw Error($"{key} cannot go with random placement, since its gains are for fixed sites.");
        }

        if (scenario.SizesFromTable && (table.Arrays > Limits.Arrays || table.Users > Limits.Users))
        {
            throw Error(
                $"{file.Source} has {Numbers.Grouped(table.Arrays)} arrays "
                + $"and {Numbers.Grouped(table.Users)} users, "
                + $"but the limits are {Numbers.Grouped(Limits.Arrays)} and {Numbers.Grouped(Limits.Users)}.");
        }

        if (scenario.SizesFromTable && scenario.ListedUsers is null && scenario.Get(Keys.Cells) > scenario.TableCells)
        {
            throw Error(
                $"the arrays are in {scenario.Get(Keys.Cells)} cells, but nothing says which cell each user is in. "
                + $"Give {Keys.UsersFile} with a column 'cell', or {Keys.UsersPerCell}, or state an axis cell.");
        }

        if (!scenario.HasPositions && scenario.IsCorrelated && table is not LongGains { HasAngles: true })
        {
            throw Error(
                $"{Keys.Model} is {Names.Of(scenario.Get(Keys.Model))}, which needs angles, but there are only gains. "
                + $"Give site files with positions or a column {LongGains.AngleColumn}, or use uncorrelated.",
                Keys.Model);
        }

        if (!scenario.HasPositions && scenario.HeightShapesCovariances)
        {
            throw Error(
                "a ring radius, elevation, rows of antennas and a K-factor's slope need distances, "
                + "but there are only gains. Give site files with positions.",
                Keys.ElevationSpreadDeg,
                Keys.RingRadiusM,
                Keys.Rows,
                Keys.RicianKDbPerM);
        }

        InputException Error(string text, params Key[] keys) => new(scenario.PlaceOf([.. keys, key]), text);
    }

    /// <summary>By default the first point's first file sets the number of drops, and all others must agree.</summary>
    public static void CheckDrops(Scenario scenario, int drops, int points)
    {
        const string Advice = "Set drops to a number that all have.";
        foreach (var table in scenario.TablesByDrop.OfType<NamedArray>())
        {
            if (scenario.IsGiven(Keys.Drops) ? drops > table.Drops : drops != table.Drops)
            {
                throw scenario.IsGiven(Keys.Drops)
                    ? new InputException(
                        scenario.PlaceOf(Keys.Drops),
                        $"drops is {drops}, but {table.Source} has only {table.Drops}: {table.Reading}.")
                    : new(new Place(table.Source), $"{table.Reading}, but the first file has {drops} drops. {Advice}");
            }
        }

        var place = scenario.PlaceOf(Keys.GainsFile, Keys.ClustersFile, Keys.PilotsFile, Keys.PowerFile);
        if (scenario.Get(Keys.Drops) != drops)
        {
            throw new InputException(place, $"this point has 1 drop, but the first has {drops}. {Advice}");
        }

        if ((long)drops * points is > Limits.PointsTimesDrops and var runs)
        {
            throw new InputException(place, Sweep.ExplainTooMany(runs));
        }
    }

    public static void CheckSites(Scenario scenario, Diagnostics errors)
    {
        var (arrays, users) = (scenario.ListedArrays, scenario.ListedUsers);
        if (arrays is not null && !Enumerable.Range(0, arrays.Count).Any(arrays.IsOn))
        {
            errors.Error(arrays.Columns!.Header, "column 'switched_on' is 0 in every row. Switch an array on.");
        }

        if (scenario.HasPositions && users is not null && users.IsInDegrees != (arrays?.IsInDegrees == true))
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
