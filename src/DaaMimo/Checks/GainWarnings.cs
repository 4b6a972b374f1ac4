using DaaMimo.Networks;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Gain tables that may be misread: their unit, or their value for no path.</summary>
internal static class GainWarnings
{
    // Free space loses about this much in the first metre, at 700 MHz.
    private const double HighestRealGainDb = -29;

    // Below this, high gains may have been scaled together with the powers.
    private const double HighSnrDb = 70;

    // No network is designed for less than this on its best link.
    private const double LowSnrDb = -30;

    // A gain may have been saved in whole dB.
    private const double GainRoundingDb = 0.51;

    /// <summary>Whether a table that is read in dB is probably linear.</summary>
    public static bool LooksLinear(Scenario scenario) =>
        scenario.GainTable is { Census.LooksLinear: true } && !scenario.HasLinearGains;

    /// <summary>The advice to declare another unit.</summary>
    public static string ChangeUnit(Scenario scenario, string unit) =>
        (Keys.GainsUnit.AppliesTo(scenario) ? "Set" : "Name the column 'gain', and set")
        + $" {Keys.GainsUnit}: {unit}.";

    /// <summary>Whether a value that is too strong is a whole number beside much weaker ones.</summary>
    public static bool MayMarkNoPath(ListedGains listed, double value)
    {
        var census = listed.Table.Census;
        var othersAreWeak = listed.IsLinear ? census.Min < 1e-5 * value
            : listed.Unit == GainUnit.LossDb ? census.Max > Math.Max(value, 0) + 50
            : census.Min < Math.Min(value - 50, 0);
        return value == 0 || (double.IsInteger(value) && othersAreWeak);
    }

    private static Place PlaceOfFile(Scenario scenario) => new(scenario.GainTable!.Source);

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
        var hasOtherCause = LooksLinear(scenario) || ZeroForNoPath(scenario).Any();
        if (scenario.GainTable is not { } table || UnitWarnings.IsNormalised(scenario) || hasOtherCause)
        {
            yield break;
        }

        var gainDb = network.MaxGainDb;
        var snrDb = network.Radio.PilotSnrDb + gainDb;
        if (gainDb > HighestRealGainDb && snrDb > HighSnrDb)
        {
            var advice = scenario.GainUnit is GainUnit.Db or GainUnit.Linear
                ? $"Are the gains over the noise? {ChangeUnit(scenario, $"{Names.Of(scenario.GainUnit)}-over-noise")}"
                : $"Is {Keys.GainsUnit} really {Names.Of(scenario.GainUnit)}?";
            var labels = table is NamedArray { Origin.Text: not null }
                ? " If the first row or column holds labels, delete it."
                : "";
            var listed = new ListedGains(scenario, network.Deployment.Size);
            var strongest = listed.Unit == GainUnit.LossDb ? table.Census.Min : table.Census.Max;
            advice = MayMarkNoPath(listed, strongest) ? $"{listed.AdviseNoPath(strongest)} {advice}" : advice;
            var text = $"a gain is {Numbers.Fixed(gainDb, 0)} dB, more than a path of 1 m has, "
                + $"for a pilot SNR of {Numbers.Fixed(snrDb, 0)} dB. {advice}{labels}";
            yield return new("high", PlaceOfFile(scenario), text);
        }
    }

    public static IEnumerable<Warning> NotOverTheNoise(Scenario scenario, Network network)
    {
        var snrDb = network.Radio.PilotSnrDb + network.MaxGainDb;
        if (scenario.GainTable is not null && scenario.HasGainsOverNoise && snrDb < LowSnrDb)
        {
            var text = $"the gains are read as over the noise, but the best pilot SNR is then {Numbers.Fixed(snrDb, 0)}"
                + $" dB. Are they plain gains? {ChangeUnit(scenario, scenario.HasLinearGains ? "linear" : "db")}";
            yield return new("low", PlaceOfFile(scenario), text);
        }
    }

    public static IEnumerable<Warning> ZeroForNoPath(Scenario scenario)
    {
        var isLoss = scenario.GainUnit == GainUnit.LossDb;
        if (scenario.GainTable is { Census: { FirstZero: { } zero } census } table && !scenario.HasLinearGains
            && double.IsFinite(census.Min) && (isLoss ? census.Min > 50 : census.Max < -50))
        {
            var text = $"a gain of 0 dB is a path with no loss. For no path, write {(isLoss ? "inf" : "-inf")}, "
                + $"or set {Keys.NoPathValue}: 0.";
            yield return new("zero", table.PlaceOf(zero), table.Locate(zero) + text);
        }
    }

    public static IEnumerable<Warning> DefaultRings(Scenario scenario)
    {
        if (scenario.GainTable is null or LongGains { HasAngles: true } || !scenario.UsesAngles)
        {
            yield break;
        }

        var arrays = IsDefault(Keys.ArrayPlacement, Keys.ArrayRadiusM, Keys.ArrayFirstAngleDeg, Keys.Slots);
        var users = IsDefault(Keys.UserPlacement, Keys.UserRadiusM, Keys.UserFirstAngleDeg);
        if (arrays || users)
        {
            var sites = !users ? "arrays" : !arrays ? "users" : "arrays and users";
            var otherwise = scenario.HasKFactor ? "" : $", or set {Keys.Model}: uncorrelated";
            var text = $"the gains are yours, but the angles come from {sites} on the default rings. "
                + $"Give site files{otherwise}. If you mean the rings, set placement: ring.";
            yield return new("rings", scenario.PlaceOf(Keys.GainsFile), text);
        }

        bool IsDefault(Key<Placement> placement, params Key[] ring) =>
            scenario.Get(placement) == Placement.Ring && !ring.Append(placement).Any(scenario.IsGiven);
    }

    /// <summary>A run's results that are fed back as a power file have gains, which reveal a different drop.</summary>
    public static IEnumerable<Warning> PowersOfOtherDrops(Scenario scenario, Network first)
    {
        var file = scenario.Get(Keys.PowerFile)!;
        var (arrays, users) = (first.Links.ArrayOf, first.Links.UserOf);
        var links = file switch
        {
            { Values: null } => file.RowsFor(scenario, 0).Select(row => (row.Array, row.User, row.GainDb, row.Line)),
            { FirstGainsDb: { } gains } => arrays.Zip(users, (array, user) => (array, user, gains[array, user], 0)),
            _ => [],
        };
        foreach (var (array, user, theirsDb, line) in links)
        {
            if (first.GainDb(array, user) is var gainDb && Math.Abs(theirsDb - gainDb) > GainRoundingDb)
            {
                var where = line > 0 ? "here" : $"for array {array + 1} and user {user + 1}";
                var text = $"gain_db is {Numbers.Fixed(theirsDb, 1)} {where}, but this link has "
                    + $"{Numbers.Fixed(gainDb, 1)} dB in drop 1. Were these powers made for another seed or scenario?";
                return [new("other drops", new(file.Source, line), text)];
            }
        }

        return [];
    }
}
