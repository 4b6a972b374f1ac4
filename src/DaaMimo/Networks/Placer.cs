using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>Places the sites that no file lists: on a ring, on a grid or at random.</summary>
internal sealed class Placer(Scenario scenario, Cells cells, Draws draws)
{
    // Enough to find a free thousandth of a cell, all but surely.
    private const int MostDraws = 20_000;

    public Site[] Arrays()
    {
        var placement = scenario.Get(Keys.ArrayPlacement);
        var (perCell, firstDeg) = (scenario.Get(Keys.ArraysPerCell), scenario.Get(Keys.ArrayFirstAngleDeg));
        return [.. Enumerable.Range(0, cells.Count * perCell).Select(array => Place(array / perCell, array % perCell))];

        Site Place(int cell, int slot)
        {
            if (placement == Placement.None)
            {
                return new(cell, slot, default);
            }

            if (placement == Placement.Ring)
            {
                var angleDeg = firstDeg + (360.0 * slot / scenario.Get(Keys.Slots));
                return new(cell, slot, OnRing(cell, scenario.Get(Keys.ArrayRadiusM), angleDeg), angleDeg);
            }

            if (placement == Placement.Grid)
            {
                var n = ScenarioRules.SquareRoot(perCell)!.Value;
                var step = new Point((slot % n) - ((n - 1) / 2.0), (slot / n) - ((n - 1) / 2.0));
                return new(cell, slot, cells.Centre(cell) + (scenario.Get(Keys.CellSideM) / n * step), firstDeg);
            }

            var random = draws.ForArray(cell, slot);
            return new(cell, slot, cells.RandomPoint(cell, ref random), 360 * random.Uniform());
        }
    }

    /// <summary>Those of one cell. Random ones keep their distance from these arrays.</summary>
    public IEnumerable<Site> Users(int cell, int count, Site[] arrays)
    {
        var (placement, slots) = (scenario.Get(Keys.UserPlacement), Enumerable.Range(0, count));
        if (placement == Placement.None)
        {
            return slots.Select(slot => new Site(cell, slot, default));
        }

        if (placement == Placement.Ring)
        {
            var (radiusM, firstDeg) = (scenario.Get(Keys.UserRadiusM), scenario.Get(Keys.UserFirstAngleDeg));
            return slots.Select(slot => new Site(cell, slot, OnRing(cell, radiusM, firstDeg + (360.0 * slot / count))));
        }

        var leastM = scenario.Get(Keys.MinDistanceM);
        var near = leastM == 0 ? [] : Array.FindAll(arrays, IsNear);
        return slots.Select(slot => RandomUser(cell, slot, near, leastM));

        bool IsNear(Site array) => cells.Offset(array.Position, cells.Centre(cell)).Length <= cells.RadiusM + leastM;
    }

    private Point OnRing(int cell, double radiusM, double angleDeg) => cells.Centre(cell) + Point.Polar(radiusM, angleDeg);

    private Site RandomUser(int cell, int slot, Site[] near, double leastM)
    {
        var random = draws.ForUser(cell, slot);
        for (var draw = 0; draw < MostDraws; draw++)
        {
            var position = cells.RandomPoint(cell, ref random);
            if (Array.TrueForAll(near, array => cells.Offset(array.Position, position).Length >= leastM))
            {
                return new(cell, slot, position);
            }
        }

        throw new InputException(
            scenario.PlaceOf(Keys.MinDistanceM),
            $"users.min_distance_m: {Numbers.Rounded(leastM)} m leaves no room in cell {cell + 1}; "
            + $"{Numbers.Grouped(MostDraws)} draws all fell that close to an array. Lower it.");
    }
}
