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

    // A user is an outlier below both this pilot SNR and this far under the median user. Shadowing alone all but never does that.
    private const double OutlierSnrDb = -40, OutlierGapDb = 45;

    // So are the users under a step this high in the ranking, if they are below this pilot SNR. They may be the majority.
    private const double StepSnrDb = -30, StepDb = 35;

    // Shadowing often favours another cell by less.
    private const double StrongerCellDb = 15;

    public static IEnumerable<Warning> FaintOrLoud(Scenario scenario, Network network)
    {
        var place = scenario.PlaceOf(Keys.NoisePowerDbm, Keys.GainsFile, Keys.UsersFile, Keys.GainAt1MDb);
        var bestDb = network.Radio.PilotSnrDb + Vectors.Max(network.GainDb.Data);
        if (bestDb < HopelessSnrDb)
        {
            var gains = scenario.GainTable is null ? "the positions, the gains" : Keys.GainsUnit.Name;
            yield return new(
                "faint",
                place,
                $"no pilot SNR is above {Numbers.Fixed(bestDb, 0)} dB, so every SE is next to nothing. "
                + $"Check {gains}, and the signs of the powers.");
        }
        else if (bestDb > ImpreciseSnrDb && scenario.IsCorrelated)
        {
            // Each 10 dB costs a digit, and by the errors in docs/solvers.md none is left at 146 dB.
            var digits = (int)((146 - bestDb) / 10);
            yield return new(
                "loud",
                place,
                $"a pilot SNR is {Numbers.Fixed(bestDb, 0)} dB per antenna, "
                + $"so the SINRs of weak users on that pilot may have only {digits} good digits.");
        }
    }

    public static IEnumerable<Warning> StrongerCell(Scenario scenario, Network network)
    {
        var deployment = network.Deployment;
        if (scenario.GainTable is null || !Keys.UserAssociation.AppliesTo(scenario) || scenario.IsGiven(Keys.UserAssociation))
        {
            yield break;
        }

        foreach (var (user, site) in deployment.Users.Index())
        {
            var strongest = Enumerable.Range(0, network.Arrays).MaxBy(array => network.GainDb[array, user]);
            var (bestDb, ownDb) = (network.GainDb[strongest, user], BestOwnGainDb(network, user));
            if (bestDb > ownDb + StrongerCellDb)
            {
                yield return new(
                    "association",
                    scenario.ListedUsers!.PlaceOf(user),
                    $"user {user + 1} joins its nearest cell, {site.Cell + 1}, with a gain of {Tenths(ownDb)} dB, "
                    + $"but has {Tenths(bestDb)} dB to cell {deployment.Arrays[strongest].Cell + 1}. "
                    + $"Set {Keys.UserAssociation}: strongest to go by gain, or nearest to keep this.");
                yield break;
            }
        }
    }

    public static IEnumerable<Warning> Unserved(Scenario scenario, Network network) => network.Unserved is { Length: > 0 } users
        ? [new(UnservedTopic, scenario.PlaceOf(Keys.MinGainDb, Keys.GainsFile), DescribeUnserved(users))]
        : [];

    public static string DescribeUnserved(int[] users)
    {
        const int MaxNamed = 5;
        string[] rest = users.Length > MaxNamed ? [$"{users.Length - MaxNamed} more"] : [];
        var names = Names.Listed([.. users.Take(MaxNamed).Select(user => $"{user + 1}"), .. rest], "and");
        var whoIs = users.Length == 1 ? $"user {names} is" : $"users {names} are";
        return $"{whoIs} unserved, for lack of a path to the cell or a gain of {Keys.MinGainDb}. "
            + "An unserved user has an SE of 0, which counts in min_se and p05_se.";
    }

    public static IEnumerable<Warning> FarBelowTheRest(Scenario scenario, Network network)
    {
        if (!scenario.ServesAllAlike || scenario.IsGiven(Keys.MinGainDb))
        {
            yield break;
        }

        var served = Enumerable.Range(0, network.Users).Except(network.Unserved);
        var gains = served.Select(user => new UserGain(user, BestOwnGainDb(network, user)));
        var ranked = gains.OrderBy(user => user.GainDb).ToList();
        if (FarAboveTheWeakest(ranked, network.Radio.PilotSnrDb) is var (other, otherDb))
        {
            var weakest = ranked[0];
            yield return new(
                "outlier",
                scenario.ListedUsers?.PlaceOf(weakest.User) ?? scenario.PlaceOf(Keys.GainsFile),
                $"user {weakest.User + 1} has a gain of at best {Tenths(weakest.GainDb)} dB, where {other} has {Tenths(otherDb)}. "
                + $"Max-min will bring everybody down to its SE. To leave such users unserved, set {Keys.MinGainDb}.");
        }
    }

    /// <summary>The user that shows the first of a rising ranking to be an outlier, if there is one.</summary>
    private static (string Name, double GainDb)? FarAboveTheWeakest(List<UserGain> ranked, double pilotSnrDb)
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

    private static double BestOwnGainDb(Network network, int user) =>
        network.Deployment.ArraysOfCell[network.Deployment.Users[user].Cell].Max(array => network.GainDb[array, user]);

    private static string Tenths(double db) => Numbers.Exact(Math.Round(db, 1));

    private sealed record UserGain(int User, double GainDb);
}
