using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Gain tables that may mean something else than they are read as.</summary>
internal static class GainWarnings
{
    // Free space loses about this much in the first metre, at 700 MHz.
    private const double HighestRealGainDb = -29;

    // Below this, high gains may have been scaled together with the powers.
    private const double HighSnrDb = 70;

    // No network is built for less than this on its best link.
    private const double LowSnrDb = -30;

    // A gain may have been saved in whole dB.
    private const double GainRoundingDb = 0.51;

    /// <summary>Whether a table that is read in dB is probably linear.</summary>
    public static bool LooksLinear(Scenario scenario) => scenario.GainTable is { Census.LooksLinear: true } && !IsLinear(scenario);

    /// <summary>How to say that the gains are in another unit.</summary>
    public static string ChangeUnit(Scenario scenario, string unit) =>
        $"{(scenario.Get(Keys.GainsFile)!.TakesAUnit ? "Set" : "Name the column 'gain', and set")} {Keys.GainsUnit}: {unit}.";

    public static Place PlaceOfFile(Scenario scenario) => new(scenario.Get(Keys.GainsFile)!.Source);

    public static IEnumerable<Warning> Linear(Scenario scenario)
    {
        if (LooksLinear(scenario))
        {
            var advice = ChangeUnit(scenario, "linear or linear-over-noise");
            yield return new("linear", PlaceOfFile(scenario), $"the gains are read as dB, but look linear. {advice}");
        }
    }

    public static IEnumerable<Warning> TooHigh(Scenario scenario, Network network)
    {
        if (scenario.GainTable is not { } table
            || UnitWarnings.IsNormalised(scenario)
            || LooksLinear(scenario)
            || ZeroForNoPath(scenario).Any())
        {
            yield break;
        }

        var gainDb = Vectors.Max(network.GainDb.Data);
        var snrDb = network.Radio.PilotSnrDb + gainDb;
        if (gainDb > HighestRealGainDb && snrDb > HighSnrDb)
        {
            var advice = scenario.GainUnit is GainUnit.Db or GainUnit.Linear
                ? $"Are the gains over the noise? {ChangeUnit(scenario, $"{Names.Of(scenario.GainUnit)}-over-noise")}"
                : $"Is {Keys.GainsUnit} really {Names.Of(scenario.GainUnit)}?";
            yield return new(
                "high",
                PlaceOfFile(scenario),
                $"a gain is {Numbers.Fixed(gainDb, 0)} dB, more than a path of 1 m has, "
                + $"for a pilot SNR of {Numbers.Fixed(snrDb, 0)} dB. {advice}"
                + (table is TextGains ? " If the first row or column holds labels, delete it." : ""));
        }
    }

    public static IEnumerable<Warning> NotOverTheNoise(Scenario scenario, Network network)
    {
        var snrDb = network.Radio.PilotSnrDb + Vectors.Max(network.GainDb.Data);
        if (scenario.GainTable is not null && scenario.GainUnit is GainUnit.DbOverNoise or GainUnit.LinearOverNoise && snrDb < LowSnrDb)
        {
            var advice = ChangeUnit(scenario, IsLinear(scenario) ? "linear" : "db");
            yield return new(
                "low",
                PlaceOfFile(scenario),
                $"the gains are read as over the noise, but the best pilot SNR is then {Numbers.Fixed(snrDb, 0)} dB. "
                + $"Are they plain gains? {advice}");
        }
    }

    public static IEnumerable<Warning> ZeroForNoPath(Scenario scenario)
    {
        var isLoss = scenario.GainUnit == GainUnit.LossDb;
        if (scenario.GainTable is { Census: { FirstZero: { } zero } census } table && !IsLinear(scenario)
            && double.IsFinite(census.Min) && (isLoss ? census.Min > 50 : census.Max < -50))
        {
            yield return new(
                "zero",
                table.PlaceOf(zero),
                $"{table.Locate(zero)}a gain of 0 dB is a path with no loss. For no path, write {(isLoss ? "inf" : "-inf")}.");
        }
    }

    public static IEnumerable<Warning> DefaultRings(Scenario scenario)
    {
        if (scenario.GainTable is null or LongGains { HasAngles: true } || !scenario.IsCorrelated)
        {
            yield break;
        }

        string[] unasked =
        [
            .. IsUnasked(Keys.ArrayPlacement, Keys.ArrayRadiusM, Keys.ArrayFirstAngleDeg, Keys.Slots) ? ["arrays"] : Array.Empty<string>(),
            .. IsUnasked(Keys.UserPlacement, Keys.UserRadiusM, Keys.UserFirstAngleDeg) ? ["users"] : Array.Empty<string>(),
        ];
        if (unasked.Length > 0)
        {
            yield return new(
                "rings",
                scenario.PlaceOf(Keys.GainsFile),
                $"the gains are yours, but the angles come from {Names.Listed(unasked, "and")} on the default rings. "
                + $"Give site files, or set {Keys.Model}: uncorrelated. If you mean the rings, set placement: ring.");
        }

        bool IsUnasked(Key<Placement> placement, params Key[] ring) =>
            scenario.Get(placement) == Placement.Ring && !ring.Append(placement).Any(scenario.IsGiven);
    }

    /// <summary>A run's rows that are fed back as a power file have gains, which reveal a different drop.</summary>
    public static IEnumerable<Warning> PowersOfOtherDrops(Scenario scenario, Network first)
    {
        var file = scenario.Get(Keys.PowerFile)!;
        foreach (var row in file.RowsFor(scenario, drop: 0))
        {
            var gainDb = first.GainDb[row.Array, row.User];
            if (Math.Abs(row.GainDb - gainDb) > GainRoundingDb)
            {
                var text = $"gain_db is {Numbers.Fixed(row.GainDb, 1)} here, but this link has {Numbers.Fixed(gainDb, 1)} dB "
                    + "in drop 1. Were these powers made for another seed or scenario?";
                return [new("other drops", new(file.Source, row.Line), text)];
            }
        }

        return [];
    }

    private static bool IsLinear(Scenario scenario) => scenario.GainUnit is GainUnit.Linear or GainUnit.LinearOverNoise;
}
