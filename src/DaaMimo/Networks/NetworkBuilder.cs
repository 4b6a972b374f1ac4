using DaaMimo.Networks.Propagation;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>The steps from a scenario to one drop's network.</summary>
internal static class NetworkBuilder
{
    public static Network Build(Scenario scenario, int drop)
    {
        var placed = new Deployment(scenario, drop);
        var equipment = Equipment.Of(scenario, placed);
        var gainDb = Pairs.GainsDb(scenario, placed, drop, equipment.HeightsM);
        var angleDeg = Pairs.AnglesDeg(scenario, placed);
        var deployment = placed.WithUsersIn(ChooseCells(placed, gainDb, angleDeg));
        var radio = Radio.Of(scenario, Pilots.Length(deployment));
        GainErrors.RequireBelievable(scenario, drop, radio, gainDb);
        var reachable = ReachableArrays(deployment, radio, gainDb, scenario.Get(Keys.MinGainDb));
        GainErrors.RequireAServedUser(scenario, reachable);
        var isServed = Array.ConvertAll(reachable, arrays => arrays.Length > 0);
        var pilots = Pilots.Assign(deployment, radio.PilotLength, gainDb, isServed);
        var links = new Links(Clusters.Of(scenario).Choose(reachable, gainDb, pilots), pilots);
        return new(deployment, equipment, radio, Scattering.Of(scenario), gainDb, angleDeg, pilots, links);
    }

    private static int[] ChooseCells(Deployment placed, Matrix gainDb, Matrix angleDeg)
    {
        var rule = placed.Scenario.Get(Keys.UserAssociation);
        var gainsCount = rule == AssociationRule.Strongest || placed.Scenario.GainTable is not null;
        return Association.Choose(placed, rule, gainsCount ? gainDb : null, (array, user) => angleDeg[array, user]);
    }

    /// <summary>For each user, the arrays of its cell to which it has a path; none if even the best is too weak.</summary>
    private static int[][] ReachableArrays(Deployment deployment, Radio radio, Matrix gainDb, double? leastDb) =>
    [
        .. deployment.Users.Select((site, user) =>
        {
            var arrays = Array.FindAll(deployment.ArraysOfCell[site.Cell], array => radio.HasPath(gainDb[array, user]));
            return leastDb is null || Array.Exists(arrays, array => gainDb[array, user] >= leastDb - Ties.Db) ? arrays : [];
        }),
    ];
}
