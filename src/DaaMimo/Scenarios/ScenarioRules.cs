using static DaaMimo.Scenarios.Keys;

namespace DaaMimo.Scenarios;

/// <summary>Checks the rules that involve two or more keys.</summary>
internal sealed class ScenarioRules(Scenario scenario, Diagnostics errors)
{
    public static void Check(Scenario scenario)
    {
        OwnDataRules.CheckGains(scenario);
        ChannelRules.Check(scenario);
        var errors = new Diagnostics();
        var rules = new ScenarioRules(scenario, errors);
        rules.CheckCells();
        rules.CheckPlacement(ArrayPlacement, ArraysFile, ArraysPerCell, Limits.Arrays, "arrays");
        rules.CheckPlacement(UserPlacement, UsersFile, UsersPerCell, Limits.Users, "users");
        rules.CheckArrays();
        rules.CheckPilots();
        OwnDataRules.CheckSites(scenario, errors);
        Array.ForEach(scenario.Get(PowerPolicies), rules.CheckPolicy);
        if (scenario.IsGiven(CellPowerDbm) && scenario.IsGiven(ArrayPowerDbm))
        {
            var both = $"{ArrayPowerDbm} and {CellPowerDbm} are both given";
            rules.Error($"{both}, but a cell's power is the sum of its arrays'. Keep one.", ArrayPowerDbm);
        }

        errors.ThrowIfErrors();
    }

    /// <summary>The side of the square with this many entries, or null if there is none.</summary>
    public static int? SquareRoot(int n) => (int)Math.Round(Math.Sqrt(n)) is var side && side * side == n ? side : null;

    /// <summary>How many rings around the centre it takes to hold this many hexagons.</summary>
    public static int HexagonalRings(int cells) => (int)Math.Ceiling((Math.Sqrt((12 * cells) - 3) - 3) / 6);

    private static int HexagonsWithin(int rings) => (3 * rings * (rings + 1)) + 1;

    private static string NearestSquares(int count) =>
        (int)Math.Sqrt(count) is var side ? $"such as {side * side} or {(side + 1) * (side + 1)}" : "";

    /// <summary>Reports an error at the first of these keys that is given.</summary>
    private void Error(string text, params Key[] keys) => errors.Error(scenario.PlaceOf(keys), text);

    private void CheckPolicy(Policy policy)
    {
        if (PolicyTraits.Of(policy).Needs is var (key, meaning) && !scenario.IsGiven(key))
        {
            Error($"the policy {Names.Of(policy)} needs {key}: {meaning}.", PowerPolicies);
        }

        if (PolicyTraits.Of(policy).NeedsLocalBeams is { } action && scenario.Precoder.IsJoint)
        {
            var cause = $"{scenario.Precoder.Name} forms one beam across several arrays";
            Error($"{Names.Of(policy)} {action}, but {cause}. Use a local scheme, such as lp-mmse.", PrecodingScheme);
        }
    }

    private void CheckCells()
    {
        var cells = scenario.Get(Cells);
        var wraps = scenario.Get(WrapAround);
        var isSquare = scenario.Get(CellLayout) == Layout.Square;
        Key[] causes = [Cells, WrapAround, ArraysFile];
        if (!isSquare && wraps && HexagonalRings(cells) is var rings && HexagonsWithin(rings) != cells)
        {
            var nearest = $"such as {HexagonsWithin(rings - 1)} or {HexagonsWithin(rings)}";
            Error($"{Cells} is {cells}, but wrap-around needs full rings of hexagons, {nearest}.", causes);
        }

        if (isSquare && SquareRoot(cells) is null && (wraps || !scenario.ListsAllSites))
        {
            Error($"{Cells} is {cells}, but square cells need a square number, {NearestSquares(cells)}.", causes);
        }

        foreach (var file in new[] { scenario.ListedArrays, scenario.ListedUsers })
        {
            if (file?.HighestCell > cells)
            {
                var place = file.PlaceOf(Array.FindIndex(file.Cells!, cell => cell >= cells));
                errors.Error(place, $"column 'cell' goes up to {file.HighestCell}, but {Cells} is {cells}.");
            }
        }
    }

    private void CheckPlacement(Key<Placement> placement, Key file, Key<int> perCell, int limit, string things)
    {
        var isListed = scenario.Get(placement) == Placement.File;
        if (isListed && !scenario.IsGiven(file))
        {
            Error($"{placement} is file, but {file} is not given.", placement);
        }

        if (!isListed && scenario.Get(Cells) * scenario.Get(perCell) is var count && count > limit)
        {
            var total = $"{Cells} × {perCell} is {Numbers.Grouped(count)} {things}";
            Error($"{total}, over the limit of {Numbers.Grouped(limit)}.", perCell, Cells);
        }
    }

    private void CheckArrays()
    {
        var placement = scenario.Get(ArrayPlacement);
        var count = scenario.Get(ArraysPerCell);
        if (placement == Placement.Ring && scenario.Get(Slots) < count)
        {
            Error($"{Slots} is {scenario.Get(Slots)}, but must be at least {ArraysPerCell}, which is {count}.", Slots);
        }

        if (placement == Placement.Grid && scenario.Get(CellLayout) != Layout.Square)
        {
            Error($"{ArrayPlacement} is grid, which needs {CellLayout}: square.", ArrayPlacement);
        }

        if (placement == Placement.Grid && SquareRoot(count) is null)
        {
            var nearest = NearestSquares(count);
            Error($"{ArraysPerCell} is {count}, but a grid needs a square number, {nearest}.", ArraysPerCell);
        }
    }

    private void CheckPilots()
    {
        var length = scenario.Get(PilotLength);
        if (scenario.Get(PilotsFile) is { } file)
        {
            if (scenario.ListedUsers?.Pilots is not null)
            {
                Error($"{UsersFile} has a column 'pilot' too. Keep one, or set users.columns: [pilot=].", PilotsFile);
            }

            if (scenario.ListedPilotCount is var highest && highest > length)
            {
                Error($"{PilotLength} is {length}, but {file.Source} has the pilot {highest}.", PilotLength);
            }

            return;
        }

        if (scenario.ListedUsers is { Pilots: { } pilots } users)
        {
            if (Array.FindIndex(pilots, pilot => pilot >= length) is >= 0 and var row)
            {
                var text = $"column 'pilot' has {pilots[row] + 1}, but {PilotLength} is {length}.";
                errors.Error(users.PlaceOf(row), text);
            }

            return;
        }

        var reuse = scenario.Get(Reuse);
        var layout = scenario.Get(CellLayout);
        if (layout == Layout.Square ? reuse is not (1 or 2 or 4) : reuse is not (1 or 3 or 4 or 7))
        {
            var factors = layout == Layout.Square ? "1, 2 or 4" : "1, 3, 4 or 7";
            Error($"{Reuse} is {reuse}, but {Names.Of(layout)} cells take {factors}.", Reuse);
        }
        else if (length % reuse > 0)
        {
            Error($"{PilotLength} is {length}, but must be a multiple of {Reuse}, which is {reuse}.", PilotLength);
        }
    }
}
