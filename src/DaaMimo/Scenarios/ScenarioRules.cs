namespace DaaMimo.Scenarios;

/// <summary>The rules that join two or more keys.</summary>
internal static class ScenarioRules
{
    public static void Check(Scenario scenario)
    {
        OwnDataRules.CheckGains(scenario);
        var errors = new Diagnostics();
        CheckCells(scenario, errors);
        CheckPlacement(scenario, errors, Keys.ArrayPlacement, Keys.ArraysFile, Keys.ArraysPerCell, Limits.Arrays, "arrays");
        CheckPlacement(scenario, errors, Keys.UserPlacement, Keys.UsersFile, Keys.UsersPerCell, Limits.Users, "users");
        CheckArrays(scenario, errors);
        CheckPilots(scenario, errors);
        OwnDataRules.CheckSites(scenario, errors);
        RequireFor(scenario, errors, Policy.MinPower, Keys.TargetSe, "the SE in bit/s/Hz that each user is to get");
        RequireFor(scenario, errors, Policy.Given, Keys.PowerFile, "a CSV file with your powers");
        if (scenario.IsGiven(Keys.CellPowerDbm) && scenario.IsGiven(Keys.ArrayPowerDbm))
        {
            errors.Error(
                scenario.PlaceOf(Keys.ArrayPowerDbm),
                $"{Keys.ArrayPowerDbm} and {Keys.CellPowerDbm} are both given, but a cell's power is the sum of its arrays'. Keep one.");
        }

        errors.ThrowIfErrors();
    }

    /// <summary>The side of the square with this many entries, or null if there is none.</summary>
    public static int? SquareRoot(int count) => (int)Math.Round(Math.Sqrt(count)) is var side && side * side == count ? side : null;

    /// <summary>How many rings around the centre it takes to hold this many hexagons.</summary>
    public static int HexagonalRings(int cells) => (int)Math.Ceiling((Math.Sqrt((12 * cells) - 3) - 3) / 6);

    private static int HexagonsWithin(int rings) => (3 * rings * (rings + 1)) + 1;

    private static void RequireFor(Scenario scenario, Diagnostics errors, Policy policy, Key key, string meaning)
    {
        if (scenario.Lists(policy) && !scenario.IsGiven(key))
        {
            errors.Error(scenario.PlaceOf(Keys.PowerPolicies), $"the policy {Names.Of(policy)} needs {key}: {meaning}.");
        }
    }

    private static void CheckCells(Scenario scenario, Diagnostics errors)
    {
        var (cells, wraps) = (scenario.Get(Keys.Cells), scenario.Get(Keys.WrapAround));
        var place = scenario.PlaceOf(Keys.Cells, Keys.WrapAround, Keys.ArraysFile);
        if (scenario.Get(Keys.CellLayout) == Layout.Hexagonal)
        {
            if (wraps && HexagonalRings(cells) is var rings && HexagonsWithin(rings) != cells)
            {
                errors.Error(place, $"network.cells is {cells}, but wrap-around needs full rings of hexagons, such as {HexagonsWithin(rings - 1)} or {HexagonsWithin(rings)}.");
            }
        }
        else if (SquareRoot(cells) is null && (wraps || scenario.ListedArrays is null || scenario.ListedUsers is null))
        {
            errors.Error(place, $"network.cells is {cells}, but square cells need a square number, {NearestSquares(cells)}.");
        }

        foreach (var file in new[] { scenario.ListedArrays, scenario.ListedUsers })
        {
            if (file?.HighestCell > cells)
            {
                errors.Error(file.PlaceOf(Array.FindIndex(file.Cells!, cell => cell >= cells)), $"column 'cell' goes up to {file.HighestCell}, but network.cells is {cells}.");
            }
        }
    }

    private static void CheckPlacement(Scenario scenario, Diagnostics errors, Key<Placement> placement, Key file, Key<int> perCell, int limit, string things)
    {
        if (scenario.Get(placement) == Placement.File)
        {
            if (!scenario.IsGiven(file))
            {
                errors.Error(scenario.PlaceOf(placement), $"{placement} is file, but {file} is not given.");
            }
        }
        else if (scenario.Get(Keys.Cells) * scenario.Get(perCell) is var count && count > limit)
        {
            errors.Error(scenario.PlaceOf(perCell, Keys.Cells), $"network.cells × {perCell} is {Numbers.Grouped(count)} {things}, over the limit of {Numbers.Grouped(limit)}.");
        }
    }

    private static void CheckArrays(Scenario scenario, Diagnostics errors)
    {
        var (placement, perCell) = (scenario.Get(Keys.ArrayPlacement), scenario.Get(Keys.ArraysPerCell));
        if (placement == Placement.Ring && scenario.Get(Keys.Slots) < perCell)
        {
            errors.Error(scenario.PlaceOf(Keys.Slots), $"arrays.slots is {scenario.Get(Keys.Slots)}, but must be at least arrays.per_cell, which is {perCell}.");
        }

        if (placement == Placement.Grid && scenario.Get(Keys.CellLayout) != Layout.Square)
        {
            errors.Error(scenario.PlaceOf(Keys.ArrayPlacement), "arrays.placement is grid, which needs network.layout: square.");
        }

        if (placement == Placement.Grid && SquareRoot(perCell) is null)
        {
            errors.Error(scenario.PlaceOf(Keys.ArraysPerCell), $"arrays.per_cell is {perCell}, but a grid needs a square number, {NearestSquares(perCell)}.");
        }
    }

    private static void CheckPilots(Scenario scenario, Diagnostics errors)
    {
        var length = scenario.Get(Keys.PilotLength);
        if (scenario.ListedUsers is { Pilots: { } pilots } users)
        {
            if (Array.FindIndex(pilots, pilot => pilot >= length) is >= 0 and var user)
            {
                errors.Error(users.PlaceOf(user), $"column 'pilot' has {pilots[user] + 1}, but pilots.length is {length}.");
            }

            return;
        }

        var (reuse, layout) = (scenario.Get(Keys.Reuse), scenario.Get(Keys.CellLayout));
        if (layout == Layout.Square ? reuse is not (1 or 2 or 4) : reuse is not (1 or 3 or 4 or 7))
        {
            errors.Error(scenario.PlaceOf(Keys.Reuse), $"pilots.reuse is {reuse}, but {Names.Of(layout)} cells take {(layout == Layout.Square ? "1, 2 or 4" : "1, 3, 4 or 7")}.");
        }
        else if (length % reuse > 0)
        {
            errors.Error(scenario.PlaceOf(Keys.PilotLength), $"pilots.length is {length}, but must be a multiple of pilots.reuse, which is {reuse}.");
        }
    }

    private static string NearestSquares(int count) => (int)Math.Sqrt(count) is var side ? $"such as {side * side} or {(side + 1) * (side + 1)}" : "";
}
