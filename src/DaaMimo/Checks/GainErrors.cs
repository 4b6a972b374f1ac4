using DaaMimo.Networks;
using DaaMimo.Networks.Building;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Errors for gains that cannot be used.</summary>
internal static class GainErrors
{
    /// <summary>One drop's network, if its gains can be used.</summary>
    public static Network BuildChecked(Scenario scenario, int drop)
    {
        var network = NetworkBuilder.Build(scenario, drop);
        bool IsTooStrong(double gainDb) => network.Radio.PilotSnrDb + gainDb > Limits.PilotSnrDb;
        for (var array = 0; array < network.Arrays; array++)
        {
            if (Array.FindIndex(network.GainsDb(array), IsTooStrong) is >= 0 and var user)
            {
                throw TooStrong(scenario, drop, network, (array, user), $"over the limit of {Limits.PilotSnrDb} dB");
            }
        }

        // Where gains are random, that is an outage, and the other drops may be fine.
        return !network.IsOutage || scenario.HasRandomGains ? network : throw NobodyServed(scenario);
    }

    /// <summary>The error for an implausible gain. It blames a key that looks wrong, if there is one.</summary>
    public static InputException TooStrong(
        Scenario scenario, int drop, Network network, (int Array, int User) pair, string consequence)
    {
        var gain = network.GainDb(pair.Array, pair.User);
        var fact = $"array {pair.Array + 1} and user {pair.User + 1} have a gain of {Tenths(gain)} dB, "
            + $"so a pilot SNR of {Tenths(network.Radio.PilotSnrDb + gain)} dB per antenna, {consequence}.";
        if (UnitWarnings.OfLevels(scenario).FirstOrDefault() is { } warning)
        {
            return new(warning.Place!, $"{warning.Text} As it is, {fact}");
        }

        if (scenario.GainTable is null)
        {
            var place = scenario.PlaceOf(
                Keys.GainAt1MDb, Keys.PathLossExponent, Keys.NoisePowerDbm, Keys.PilotPowerDbm, Keys.ShadowingDb);
            return new(place, $"{fact} Was a loss given as a gain? Gains in dB are negative.");
        }

        var listed = new ListedGains(scenario, network.Deployment.Size);
        var cell = new TableIndex(drop, pair.Array, pair.User);
        return new(listed.Table.PlaceOf(cell), $"{listed.Table.Locate(cell)}{fact} {Advise(scenario, listed, cell)}");
    }

    public static string WhyNobodyIsServed(Scenario scenario)
    {
        var minDb = scenario.Get(Keys.MinGainDb);
        var advice = minDb >= 0 ? "That is β in dB, so usually negative." : "Lower it. It is β, not β over the noise.";
        return scenario.Get(Keys.ClustersFile) is { } clusters
            ? $"{clusters.Source} gives no user an array that is on, and to which it has a path and a sufficient gain."
            : minDb is not null ? $"no user has a gain of {Keys.MinGainDb}, {Numbers.Exact(minDb.Value)}, to its cell. "
                + advice
            : $"no user has a path to its cell with a pilot SNR above {Numbers.Rounded(Radio.NoPathSnrDb)} dB. "
                + (UnitWarnings.OfLevels(scenario).FirstOrDefault()?.Text ?? "Check the gains and their unit.");
    }

    private static InputException NobodyServed(Scenario scenario) => new(
        UnitWarnings.OfLevels(scenario).FirstOrDefault()?.Place
            ?? scenario.PlaceOf(Keys.ClustersFile, Keys.MinGainDb, Keys.GainsFile, Keys.PathLossExponent),
        $"nobody is served: {WhyNobodyIsServed(scenario)}");

    private static string Advise(Scenario scenario, ListedGains listed, TableIndex cell) => listed.Unit switch
    {
        _ when GainWarnings.LooksLinear(scenario) =>
            $"The gains look linear. {GainWarnings.ChangeUnit(scenario, "linear or linear-over-noise")}",
        _ when listed.Table[cell] is var value && GainWarnings.MayMarkNoPath(listed, value) =>
            listed.AdviseNoPath(value),
        GainUnit.Db => $"Was a loss given as a gain, or is it over the noise? "
            + GainWarnings.ChangeUnit(scenario, "loss-db or db-over-noise"),
        GainUnit.Linear => $"Is {Keys.GainsUnit} really linear, and not linear-over-noise?",
        var unit => $"Is {Keys.GainsUnit} really {Names.Of(unit)}?",
    };

    private static string Tenths(double value) => Numbers.Rounded(Math.Round(value, 1));
}
