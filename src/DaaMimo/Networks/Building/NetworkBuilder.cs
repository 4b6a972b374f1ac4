using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks.Building;

/// <summary>The steps from a scenario to one drop's network. No other part of Networks reads keys.</summary>
internal static class NetworkBuilder
{
    public static Network Build(Scenario scenario, int drop)
    {
        var placed = Place(scenario, drop);
        var equipment = EquipmentOf(scenario, placed) with { Limit = scenario.Get(Keys.Limit) };
        var own = scenario.OwnChannels is { } files ? ChannelBuilder.Read(files, placed.Size, drop) : null;
        var pairs = new GainBuilder(scenario, placed, equipment.HeightsM);
        var gainDb = pairs.GainsDb(drop);
        var angleDeg = pairs.AnglesDeg();
        var deployment = Associate(scenario, placed, gainDb, angleDeg);
        var radio = RadioOf(scenario, scenario.ListsUsersWithoutCells ? deployment : placed);
        var reachable = ReachableArrays(deployment, radio, gainDb, scenario.Get(Keys.MinGainDb));
        if (scenario.Get(Keys.ClustersFile)?.Values is { } clusters)
        {
            reachable = Restrict(reachable, clusters, deployment, drop);
        }

        var pilots = scenario.Get(Keys.PilotsFile)?.Values is { } listed
            ? [.. deployment.Users.Select((_, user) => (int)listed[new(drop, 0, user)] - 1)]
            : AssignPilots(scenario, deployment, radio.PilotLength, gainDb, reachable);
        var chosen = ClustersOf(scenario).Choose(reachable, gainDb, pilots);
        var kFactors = ChannelBuilder.KFactors(scenario, deployment, equipment.HeightsM);
        var users = deployment.Users.Select((site, u) =>
            new User(u, site, pilots[u], chosen[u], new(gainDb, u), new(angleDeg, u))
            {
                KFactor = kFactors is { } all ? new(all, u) : null,
                OwnChannel = own?[u],
            });
        var transmission = new TransmissionMode(scenario.IsCoherent, double.DegreesToRadians(scenario.PhaseErrorDeg));
        return new(deployment, equipment, radio, ChannelBuilder.Options(scenario), transmission, [.. users]);
    }

    public static Deployment Place(Scenario scenario, int drop) => new DeploymentBuilder(scenario, drop).Build();

    public static Clusters ClustersOf(Scenario scenario) =>
        new(scenario.ClusterRule ?? ClusterRule.WholeCell, scenario.Get(Keys.ClusterSize));

    /// <summary>From the columns of the arrays' file, or else from the keys.</summary>
    public static Equipment EquipmentOf(Scenario scenario, Deployment sites)
    {
        var file = scenario.ListedArrays;
        var antennas = file?.Antennas ?? Each(scenario.Get(Keys.Antennas));
        var rows = !scenario.IsPlanar ? Each(1) : file?.Rows ?? Each(scenario.Get(Keys.Rows));
        var heightsM = file?.HeightsM?.ToArray() ?? Each(scenario.Get(Keys.HeightM));
        if (!scenario.HasArrayPowers)
        {
            var shares = Array.ConvertAll(sites.Arrays, array => 1.0 / sites.ArraysOfCell[array.Cell].Length);
            var onShares = Array.ConvertAll(sites.ArraysOfCell, own =>
                own is [] ? 1 : (double)own.Count(array => sites.Arrays[array].IsOn) / own.Length);
            return new(antennas, rows, heightsM, scenario.Get(Keys.CellPowerDbm), shares, onShares);
        }

        var powersDbm = file?.PowersDbm?.ToArray() ?? Each(scenario.Get(Keys.ArrayPowerDbm)!.Value);
        var maxDbm = powersDbm.Max();
        var powers = Array.ConvertAll(powersDbm, dbm => Decibels.ToLinear(dbm - maxDbm));
        var cells = Array.ConvertAll(sites.ActiveArraysOfCell, own => own.Sum(array => powers[array]));
        var reference = cells.Max();
        var referenceDbm = maxDbm + Decibels.FromLinear(reference);
        return new(antennas, rows, heightsM, referenceDbm, Relative(powers), Relative(cells));

        T[] Each<T>(T value) => [.. Enumerable.Repeat(value, sites.Arrays.Length)];
        double[] Relative(double[] values) => Array.ConvertAll(values, value => value / reference);
    }

    private static Deployment Associate(Scenario scenario, Deployment placed, Matrix gainDb, Matrix angleDeg)
    {
        if (!Keys.UserAssociation.AppliesTo(scenario))
        {
            return placed;
        }

        var rule = scenario.Get(Keys.UserAssociation);
        var gainsCount = rule == AssociationRule.Strongest || scenario.GainTable is not null;
        Func<int, int, double>? gainOf = gainsCount ? (a, u) => gainDb[a, u] : null;
        var cells = Association.Choose(placed, placed.ActiveArraysOfCell, rule, gainOf, (a, u) => angleDeg[a, u]);
        DeploymentBuilder.RequireServable(scenario, placed, cells);
        return placed.WithUsers(Deployment.InCells(placed.Users, cells));
    }

    private static Radio RadioOf(Scenario scenario, Deployment sites)
    {
        var coherence = scenario.Get(Keys.CoherenceSamples);
        var length = scenario.Get(Keys.PilotLength)
            ?? scenario.ListedPilotCount
            ?? (scenario.Get(Keys.Reuse) * sites.UsersOfCell.Max(users => users.Length));
        if (length >= coherence)
        {
            var origin = scenario.IsGiven(Keys.PilotLength) ? "" : " by default";
            Key[] causes =
                [Keys.PilotLength, Keys.CoherenceSamples, Keys.PilotsFile, Keys.UsersPerCell, Keys.UsersFile];
            throw new InputException(
                scenario.PlaceOf([.. causes, Keys.Reuse]),
                $"pilots.length is {length}{origin}, but must be below radio.coherence_samples, which is {coherence}. "
                + "Set a shorter length, and users will share pilots.");
        }

        var noiseDbm = scenario.Get(Keys.NoisePowerDbm);
        var pilotSnrDb = Decibels.FromLinear(length) + scenario.Get(Keys.PilotPowerDbm) - noiseDbm;
        var preLog = scenario.Get(Keys.DownlinkShare) * (1 - ((double)length / coherence));
        return new(length, coherence, pilotSnrDb, noiseDbm, preLog);
    }

    /// <summary>For each user, its cell's active arrays that have a path to it; none if all are too weak.</summary>
    private static int[][] ReachableArrays(Deployment sites, Radio radio, Matrix gainDb, double? minDb) =>
    [
        .. sites.Users.Select((site, user) =>
        {
            var arrays = Array.FindAll(sites.ActiveArraysOfCell[site.Cell], a => radio.HasPath(gainDb[a, user]));
            return minDb is null || Array.Exists(arrays, array => gainDb[array, user] >= minDb - Ties.Db) ? arrays : [];
        }),
    ];

    /// <summary>Those of each user's reachable arrays that the file lists for it.</summary>
    private static int[][] Restrict(int[][] reachable, NamedArray clusters, Deployment sites, int drop)
    {
        foreach (var (user, site) in sites.Users.Index())
        {
            foreach (var (array, cell) in sites.Arrays.Select(array => array.Cell).Index())
            {
                if (cell != site.Cell && clusters[new(drop, array, user)] != 0)
                {
                    throw new InputException(
                        clusters.PlaceOf(new(drop, array, user)),
                        $"array {array + 1} of cell {cell + 1} serves user {user + 1} of cell {site.Cell + 1}, but a "
                        + "link cannot cross cells. A cell-free network is one cell: set network.cells: 1.");
                }
            }
        }

        return [.. reachable.Select((arrays, user) => Array.FindAll(arrays, a => clusters[new(drop, a, user)] != 0))];
    }

    private static int[] AssignPilots(Scenario scenario, Deployment sites, int length, Matrix gainDb, int[][] reachable)
    {
        var pilots = new Pilots(sites, length, scenario.Get(Keys.Reuse));
        return scenario.ListedUsers?.Pilots ?? scenario.Get(Keys.Assignment) switch
        {
            PilotAssignment.Random => pilots.Shuffled(),
            PilotAssignment.Greedy => pilots.Greedy(gainDb, Array.ConvertAll(reachable, arrays => arrays.Length > 0)),
            _ => pilots.InOrder(),
        };
    }
}
