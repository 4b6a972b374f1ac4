using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Numbers that would be usual in another unit.</summary>
internal static class UnitWarnings
{
    // With noise above this, a scenario is normalised: its powers and gains are ratios, and may have any size.
    private const double HighestRealNoiseDbm = -40;

    // A handset of 100 W, and a mast of 100 kW.
    private const double LoudPilotDbm = 50, LoudDownlinkDbm = 80;

    /// <summary>Those that would explain gains beyond belief.</summary>
    public static IEnumerable<Warning> OfLevels(Scenario scenario) =>
        [.. PowerKeys(scenario, Keys.PilotPowerDbm), .. Noise(scenario), .. PathLoss(scenario)];

    public static bool IsNormalised(Scenario scenario) => scenario.Get(Keys.NoisePowerDbm) > HighestRealNoiseDbm;

    public static IEnumerable<Warning> Powers(Scenario scenario) =>
        PowerKeys(scenario, Keys.PilotPowerDbm, Keys.CellPowerDbm, Keys.ArrayPowerDbm);

    public static IEnumerable<Warning> PowerColumn(Scenario scenario)
    {
        if (!IsNormalised(scenario)
            && scenario.ListedArrays is { PowersDbm: { } powers } file
            && DoubtOfPower(powers.Max(), LoudDownlinkDbm) is { } doubt)
        {
            yield return new("power_dbm", file.Columns!.Header, $"column 'power_dbm' goes up to {Numbers.Rounded(powers.Max())}, {doubt}");
        }
    }

    public static IEnumerable<Warning> Noise(Scenario scenario)
    {
        var dbm = scenario.Get(Keys.NoisePowerDbm);
        var doubt = dbm switch
        {
            >= -175 and <= -160 =>
                "which is the noise of about one hertz. Is it per Hz? "
                + $"Add 10·log10 of the bandwidth: for 20 MHz, write {Numbers.Fixed(dbm + 73, 0)}.",
            >= -205 and < -175 when !AreGainsScaled(scenario) =>
                "which is less than the noise of one hertz. Is it in dBW per Hz? "
                + $"Add 30, and 10·log10 of the bandwidth: for 20 MHz, write {Numbers.Fixed(dbm + 103, 0)}.",
            > 0 and < 1e-6 => $"which is read as dBm. Is it in W or mW? For W, write {Db(1000 * dbm)}.",
            >= 80 and <= 130 => "which is far above any signal. Is a minus sign missing?",
            _ => null,
        };
        return doubt is null ? [] : [InputWarnings.AtKey(scenario, Keys.NoisePowerDbm, doubt)];
    }

    public static IEnumerable<Warning> PathLoss(Scenario scenario)
    {
        if (!Keys.GainAt1MDb.AppliesTo(scenario))
        {
            yield break;
        }

        var (gainDb, exponent) = (scenario.Get(Keys.GainAt1MDb), scenario.Get(Keys.PathLossExponent));
        if (gainDb > 0 && !IsNormalised(scenario))
        {
            var doubt = $"so more arrives than is sent. Was a loss given as a gain? Then write {Numbers.Rounded(-gainDb)}.";
            yield return InputWarnings.AtKey(scenario, Keys.GainAt1MDb, doubt);
        }

        if (gainDb < -100 && exponent > 0 && scenario.Get(Keys.NoisePowerDbm) is > -130 and < HighestRealNoiseDbm)
        {
            var doubt = $"which is very low for 1 m. Is it at 1 km? Then write {Numbers.Rounded(gainDb + (30 * exponent))}.";
            yield return InputWarnings.AtKey(scenario, Keys.GainAt1MDb, doubt);
        }

        if (exponent >= 15)
        {
            var doubt = $"far above any real one. Is it the dB for each decade? Then write {Numbers.Rounded(exponent / 10)}.";
            yield return InputWarnings.AtKey(scenario, Keys.PathLossExponent, doubt);
        }
    }

    public static IEnumerable<Warning> SwappedSlopes(Scenario scenario)
    {
        var (freeM, flatM) = (scenario.Get(Keys.FreeSpaceWithinM), scenario.Get(Keys.FlatWithinM));
        if (Keys.FlatWithinM.AppliesTo(scenario) && freeM > 0 && freeM < flatM)
        {
            var doubt = $"which is above {Keys.FreeSpaceWithinM}, so no distance has the exponent 2. Are the two swapped?";
            yield return InputWarnings.AtKey(scenario, Keys.FlatWithinM, doubt);
        }
    }

    public static IEnumerable<Warning> Radians(Scenario scenario)
    {
        Key[] keys = [Keys.AngularSpreadDeg, Keys.ElevationSpreadDeg, Keys.ArrayFirstAngleDeg, Keys.UserFirstAngleDeg];
        foreach (var key in keys)
        {
            if (key.AppliesTo(scenario) && scenario.Value(key) is double angle && IsRoundInRadians(angle))
            {
                var degrees = Numbers.Fixed(double.RadiansToDegrees(angle), 0);
                yield return InputWarnings.AtKey(scenario, key, $"which is read as degrees. Is it in radians? Then write {degrees}.");
            }
        }
    }

    public static IEnumerable<Warning> RadianColumns(Scenario scenario)
    {
        var arrays = scenario.ListedArrays;
        var pairAngles = scenario.GainTable is LongGains { HasAngles: true } gains ? gains.AnglesDeg : null;
        (DataFile? File, string Name, IEnumerable<double>? Angles)[] columns =
        [
            (arrays, "facing_deg", arrays?.Values("facing_deg")),
            (arrays, "bearing_deg", arrays?.Values("bearing_deg")),
            (scenario.Get(Keys.GainsFile), LongGains.AngleColumn, pairAngles),
        ];
        foreach (var (file, name, angles) in columns)
        {
            if (angles is not null && scenario.IsCorrelated && LookLikeRadians(angles))
            {
                yield return new(
                    name,
                    file!.Columns!.Header,
                    $"column '{name}' is read as degrees, but no value is beyond 2π. "
                    + "Is it in radians? Then multiply it by 180/π.");
            }
        }
    }

    private static IEnumerable<Warning> PowerKeys(Scenario scenario, params Key[] keys)
    {
        foreach (var key in keys.Where(key => key.AppliesTo(scenario) && !IsNormalised(scenario)))
        {
            var loudDbm = key == Keys.PilotPowerDbm ? LoudPilotDbm : LoudDownlinkDbm;
            if (scenario.Value(key) is double dbm && DoubtOfPower(dbm, loudDbm) is { } doubt)
            {
                yield return InputWarnings.AtKey(scenario, key, doubt);
            }
        }
    }

    private static string? DoubtOfPower(double dbm, double loudDbm) =>
        dbm >= loudDbm ? $"which is read as dBm, and is beyond any transmitter. Is it in mW? Then write {Db(dbm)}."
        : dbm is > 0 and <= 0.4 ? $"which is read as dBm. Is it in W? Then write {Db(1000 * dbm)}."
        : null;

    // Whether the gains go down with the noise, so that the SNRs may be usual ones.
    private static bool AreGainsScaled(Scenario scenario) => scenario.GainTable is not { Census: var census }
        ? scenario.Get(Keys.GainAt1MDb) < -100
        : scenario.GainUnit switch
        {
            GainUnit.Db => census.Max < -150,
            GainUnit.LossDb => census.Min > 150,
            GainUnit.Linear => census.Max < 1e-15,
            _ => true,
        };

    private static string Db(double linear) => Numbers.Rounded(Math.Round(Decibels.FromLinear(linear), 2));

    private static bool IsMultiple(double value, double step, double within = 1e-9) => Math.Abs(Math.IEEERemainder(value, step)) <= within;

    // Such as 0.1745 or 0.17: odd as degrees, but a multiple of 5° as radians, to the digits that it has.
    private static bool IsRoundInRadians(double angle) => Math.Abs(angle) is > 0.08 and < 6.3 && !IsMultiple(angle, 0.05)
        && IsMultiple(double.RadiansToDegrees(angle), 5, within: IsMultiple(angle, 0.01) ? double.RadiansToDegrees(0.005) : 0.03);

    private static bool LookLikeRadians(IEnumerable<double> angles) =>
        angles.All(angle => Math.Abs(angle) <= 6.3) && angles.Any(IsOddInDegrees);

    // Tenths may be degrees, unless they are multiples of 30° in radians, as 1.6 and 3.1 are.
    private static bool IsOddInDegrees(double angle) => Math.Abs(angle) > 0.5 && !IsMultiple(angle, 0.25)
        && (!IsMultiple(angle, 0.1) || IsMultiple(angle, Math.PI / 6, within: 0.05));
}
