using DaaMimo.Networks;

namespace DaaMimo.Checks;

/// <summary>Users whose gains decide the result in a way that is easy to miss.</summary>
internal static class UserWarnings
{
    public const string UnservedTopic = "unserved";

    // A million antennas would not make up for this.
    private const double HopelessSnrDb = -60;

    // From about here, rounding in Q can move a weak user's SINR by the default tolerance.
    private const double ImpreciseSnrDb = 90;

    // An outlier is below this pilot SNR and this far below the median user, which shadowing almost never causes.
    private const double OutlierSnrDb = -40, OutlierGapDb = 45;

    // Users below this pilot SNR and below a step this high in the ranking are outliers too, even as a majority.
    private const double StepSnrDb = -30, StepDb = 35;

    // Shadowing often favours another cell by less.
    private const double StrongerCellDb = 15;

    public static IEnumerable<Warning> ExtremeSnr(Scenario scenario, Network network)
    {
        var place = scenario.PlaceOf(Keys.NoisePowerDbm, Keys.GainsFile, Keys.UsersFile, Keys.GainAt1MDb);
        var bestDb = network.Radio.PilotSnrDb + network.MaxGainDb;
        if (bestDb < HopelessSnrDb)
        {
            var gains = scenario.GainTable is null ? "the positions, the gains" : Keys.GainsUnit.Name;
            var text = $"no pilot SNR is above {Numbers.Fixed(bestDb, 0)} dB, so every SE is next to nothing. "
                + $"Check {gains}, and the signs of the powers.";
            yield return new("low SNR", place, text);
        }
        else if (bestDb > ImpreciseSnrDb && (scenario.UsesAngles || scenario.OwnChannels is not null))
        {
            // Each 10 dB costs a digit, and by the errors in docs/solvers.md none is left at 146 dB.
            var digits = (int)((146 - bestDb) / 10);
            var text = $"a pilot SNR is {Numbers.Fixed(bestDb, 0)} dB per antenna, "
                + $"so the SINRs of weak users on that pilot may have only {digits} good digits.";
            yield return new("high SNR", place, text);
        }
    }

    public static IEnumerable<Warning> StrongerCell(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        var isByDefault = scenario.ListsUsersWithoutCells && !scenario.IsGiven(Keys.UserAssociation);
        if (scenario.GainTable is null || !isByDefault)
        {
            yield break;
        }

        foreach (var (user, site) in deployment.Users.Index())
        {
            var strongest = deployment.ActiveArraysOfCell.SelectMany(own => own).MaxBy(a => network.GainDb(a, user));
            double bestDb = network.GainDb(strongest, user), ownDb = BestOwnGainDb(network, user);
            if (bestDb > ownDb + StrongerCellDb)
            {
                var text = $"user {user + 1} joins its nearest cell, {site.Cell + 1}, with a gain of {Tenths(ownDb)} "
                    + $"dB, but has {Tenths(bestDb)} dB to cell {deployment.Arrays[strongest].Cell + 1}. "
                    + $"Set {Keys.UserAssociation}: strongest to go by gain, or nearest to keep this.";
                yield return new("association", scenario.ListedUsers!.PlaceOf(user), text);
                yield break;
            }
        }
    }

    /// <summary>In a sweep beside strongest, the key has an effect, and so gets no other warning.</summary>
    public static IEnumerable<Warning> NotTheNearestCell(Scenario scenario, Network network)
    {
        var (sites, key) = (network.Deployment, Keys.UserAssociation);
        var asksForNearest = scenario.IsGiven(key) && scenario.Get(key) == AssociationRule.Nearest;
        if (!asksForNearest || scenario.ListedUsers?.Cells is not null)
        {
            yield break;
        }

        var nearest = Association.Choose(
            sites, sites.ActiveArraysOfCell, AssociationRule.Nearest, network.GainDb, sites.AngleDeg);
        if (!sites.HasPositions || !sites.Users.Select(user => user.Cell).SequenceEqual(nearest))
        {
            var text = scenario.ListsUsersWithoutCells
                ? "there are no positions, so each user joins the cell of its strongest array."
                : "that has no effect on users placed in cells: they stay there, even if another is nearer.";
            yield return new(key.Name, scenario.PlaceOf(key), $"{key} is nearest, but {text}");
        }
    }

    public static IEnumerable<Warning> PilotOverhead(Scenario scenario, Network network)
    {
        var (length, block) = (network.Radio.PilotLength, scenario.Get(Keys.CoherenceSamples));
        if (!scenario.IsGiven(Keys.PilotLength) && length > block / 2.0)
        {
            var text = $"{Keys.PilotLength} is {length} by default, so pilots take {length} of the coherence block's "
                + $"{block} samples, and the pre-log factor is {Numbers.Fixed(network.Radio.PreLog, 3)}. "
                + $"Set {Keys.PilotLength}: with fewer, users share pilots.";
            var place = scenario.PlaceOf(Keys.PilotsFile, Keys.UsersPerCell, Keys.UsersFile);
            yield return new("pilot overhead", place, text);
        }
    }

    public static IEnumerable<Warning> UnusedWeights(Scenario scenario, Network network)
    {
        var perCell = scenario.ListedUsers is null
            ? scenario.Get(Keys.UsersPerCell)
            : network.Deployment.UsersOfCell.Max(users => users.Length);
        if (scenario.ListedUsers?.Weights is null && scenario.Get(Keys.UserWeights)?.Length > perCell)
        {
            var text = $"{Keys.UserWeights} starts again in each cell, so only its first {perCell} numbers are used. "
                + $"To give each user its own weight, use a column se_weight in {Keys.UsersFile}.";
            yield return new("unused weights", scenario.PlaceOf(Keys.UserWeights), text);
        }
    }

    public static IEnumerable<Warning> Unserved(Scenario scenario, Network network) => network.Unserved.Length > 0
        ? [new(UnservedTopic, PlaceOfUnserved(scenario), DescribeUnserved(network.Unserved))]
        : [];

    public static string DescribeUnserved(int[] users)
    {
        const int MaxNamed = 5;
        string[] rest = users.Length > MaxNamed ? [$"{users.Length - MaxNamed} more"] : [];
        var names = Names.Listed([.. users.Take(MaxNamed).Select(user => $"{user + 1}"), .. rest], "and");
        var whoIs = users.Length == 1 ? $"user {names} is" : $"users {names} are";
        return $"{whoIs} unserved, for lack of a serving array, a path or a gain of {Keys.MinGainDb}. "
            + "An unserved user has an SE of 0, which counts in min_se and p05_se.";
    }

    public static IEnumerable<Warning> Outlier(Scenario scenario, Network network)
    {
        var weakestLimitsAll = scenario.Policies.Any(policy => policy.ServesAllAlike);
        if (!weakestLimitsAll || scenario.IsGiven(Keys.MinGainDb) || network.IsOutage)
        {
            yield break;
        }

        var served = Enumerable.Range(0, network.Users).Except(network.Unserved);
        var gains = served.Select(user => new UserGain(user, BestOwnGainDb(network, user)));
        var ranked = gains.OrderBy(user => user.GainDb).ToList();
        if (OutlierWitness(ranked, network.Radio.PilotSnrDb) is var (other, otherDb))
        {
            var (user, gainDb) = ranked[0];
            var text = $"user {user + 1} has a gain of at best {Tenths(gainDb)} dB, "
                + $"where {other} has {Tenths(otherDb)}. Max-min will bring everybody down to its SE. "
                + $"To leave such users unserved, set {Keys.MinGainDb}.";
            yield return new("outlier", scenario.ListedUsers?.PlaceOf(user) ?? scenario.PlaceOf(Keys.GainsFile), text);
        }
    }

    /// <summary>The user, if any, beside whom the weakest is an outlier. The ranking is ascending.</summary>
    private static (string Name, double GainDb)? OutlierWitness(List<UserGain> ranked, double pilotSnrDb)
    {
        var (weakest, median, strongest) = (ranked[0], ranked[ranked.Count / 2], ranked[^1]);
        if (SnrDb(weakest) < OutlierSnrDb && weakest.GainDb < median.GainDb - OutlierGapDb)
        {
            return ("the median user", median.GainDb);
        }

        for (var rank = ranked.Count - 1; rank > 0; rank--)
        {
            var (below, above) = (ranked[rank - 1], ranked[rank]);
            if (SnrDb(below) < StepSnrDb && above.GainDb > below.GainDb + StepDb)
            {
                return ($"user {above.User + 1}", above.GainDb);
            }
        }

        var isHopeless = SnrDb(weakest) < HopelessSnrDb && weakest.GainDb < strongest.GainDb - OutlierGapDb;
        return isHopeless ? ($"user {strongest.User + 1}", strongest.GainDb) : null;

        double SnrDb(UserGain user) => pilotSnrDb + user.GainDb;
    }

    private static Place PlaceOfUnserved(Scenario scenario) =>
        scenario.PlaceOf(Keys.ClustersFile, Keys.MinGainDb, Keys.GainsFile, Keys.ArraysFile);

    private static double BestOwnGainDb(Network network, int user) =>
        network.Deployment.ActiveArraysOfCell[network.Deployment.Users[user].Cell].Max(a => network.GainDb(a, user));

    private static string Tenths(double db) => Numbers.Exact(Math.Round(db, 1));

    private sealed record UserGain(int User, double GainDb);
}
