using DaaMimo.Networks.Propagation;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>The steps from a scenario to one drop's network.</summary>
internal static class NetworkBuilder
{
    public static Network Build(Scenario scenario, int drop)
    {
        var deployment = new Deployment(scenario, drop);
        var equipment = Equipment.Of(scenario, deployment);
        var radio = Radio.Of(scenario, Pilots.Length(deployment));
        var gainDb = Pairs.GainsDb(scenario, deployment, equipment.HeightsM);
        GainErrors.RequireBelievable(scenario, radio, gainDb);
        var angleDeg = Pairs.AnglesDeg(scenario, deployment);
        var reachable = ReachableArrays(deployment, radio, gainDb);
        GainErrors.RequirePaths(deployment, reachable);
        var pilots = Pilots.Assign(deployment, radio.PilotLength, gainDb);
        var links = new Links(Clusters.Of(scenario).Choose(reachable, gainDb, pilots), pilots);
        return new(deployment, equipment, radio, Scattering.Of(scenario), gainDb, angleDeg, pilots, links);
    }

    /// <summary>For each user, the arrays of its cell to which it has a path.</summary>
    private static int[][] ReachableArrays(Deployment deployment, Radio radio, Matrix gainDb) =>
    [
        .. deployment.Users.Select((site, user) =>
            Array.FindAll(deployment.ArraysOfCell[site.Cell], array => radio.HasPath(gainDb[array, user]))),
    ];
}
