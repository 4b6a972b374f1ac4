using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Checks;

/// <summary>Numbers that would be typical in another unit.</summary>
internal static class UnitWarnings
{
    // With noise above this, a scenario is normalised: its powers and gains are ratios, and may have any size.
    private const double HighestRealNoiseDbm = -40;

    // A handset of 100 W, and a mast of 100 kW.
    private const double MaxPilotDbm = 50, MaxDownlinkDbm = 80;

    // Hardly any mast is higher.
    private const double MaxHeightM = 300;

    /// <summary>The warnings that would explain implausible gains.</summary>
    public static IEnumerable<Warning> OfLevels(Scenario scenario) =>
        [.. PowerKeys(scenario, Keys.PilotPowerDbm), .. Noise(scenario), .. PathLoss(scenario)];

    public static bool IsNormalised(Scenario scenario) => scenario.Get(Keys.NoisePowerDbm) > HighestRealNoiseDbm;

    public static IEnumerable<Warning> Powers(Scenario scenario) =>
        PowerKeys(scenario, Keys.PilotPowerDbm, Keys.CellPowerDbm, Keys.ArrayPowerDbm);

    public static IEnumerable<Warning> PowerColumn(Scenario scenario)
    {
        if (!IsNormalised(scenario)
            && scenario.ListedArrays is { PowersDbm: { } powers } file
            && PowerHint(powers.Max(), MaxDownlinkDbm) is { } hint)
        {
            var text = $"column 'power_dbm' goes up to {Numbers.Rounded(powers.Max())}, {hint}";
            yield return new("power_dbm", file.Columns!.Header, text);
        }
    }

    public static IEnumerable<Warning> Noise(Scenario scenario)
    {
        var dbm = scenario.Get(Keys.NoisePowerDbm);
        var hint = dbm switch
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
        return hint is null ? [] : [AtKey(scenario, Keys.NoisePowerDbm, hint)];
    }

    public static IEnumerable<Warning> Bandwidth(Scenario scenario)
    {
        const double ThermalDbmPerHz = -174, MaxNoiseFigureDb = 15;
        var thermalDbm = ThermalDbmPerHz + Decibels.FromLinear(1e6 * scenario.Get(Keys.BandwidthMhz));
        var figureDb = scenario.Get(Keys.NoisePowerDbm) - thermalDbm;
        var hint = $"so the noise power stands for a noise figure of {Numbers.Fixed(figureDb, 1)} dB. The bandwidth does "
            + $"not set the noise: for a figure of 7 dB, write {Keys.NoisePowerDbm}: {Numbers.Fixed(thermalDbm + 7, 1)}.";
        var isOdd = scenario.IsGiven(Keys.BandwidthMhz) && figureDb is < 0 or > MaxNoiseFigureDb;
        return isOdd ? [AtKey(scenario, Keys.BandwidthMhz, hint)] : [];
    }

    public static IEnumerable<Warning> PathLoss(Scenario scenario)
    {
        if (!Keys.GainAt1MDb.AppliesTo(scenario))
        {
            yield break;
        }

        double gainDb = scenario.Get(Keys.GainAt1MDb), exponent = scenario.Get(Keys.PathLossExponent);
        if (gainDb > 0 && !IsNormalised(scenario))
        {
            var hint = $"which amplifies. Was a loss given as a gain? Then write {Numbers.Rounded(-gainDb)}.";
            yield return AtKey(scenario, Keys.GainAt1MDb, hint);
        }

        if (gainDb < -100 && exponent > 0 && scenario.Get(Keys.NoisePowerDbm) is > -130 and < HighestRealNoiseDbm)
        {
            var hint = $"very low for 1 m. Is it at 1 km? Then write {Numbers.Rounded(gainDb + (30 * exponent))}.";
            yield return AtKey(scenario, Keys.GainAt1MDb, hint);
        }

        if (exponent >= 15)
        {
            var hint = $"far above any real one. Is it in dB per decade? Then write {Numbers.Rounded(exponent / 10)}.";
            yield return AtKey(scenario, Keys.PathLossExponent, hint);
        }
    }

    public static IEnumerable<Warning> SwappedSlopes(Scenario scenario)
    {
        var (freeM, flatM) = (scenario.Get(Keys.FreeSpaceWithinM), scenario.Get(Keys.FlatWithinM));
        if (Keys.FlatWithinM.AppliesTo(scenario) && freeM > 0 && freeM < flatM)
        {
            var hint = $"which is above {Keys.FreeSpaceWithinM}, so the exponent is nowhere 2. Are they swapped?";
            yield return AtKey(scenario, Keys.FlatWithinM, hint);
        }
    }

    public static IEnumerable<Warning> Kilometres(Scenario scenario)
    {
        // The path loss takes no distance as less than 1 m, so a cell of a few metres makes no sense either.
        Key[] lengths =
        [
            Keys.FreeSpaceWithinM, Keys.FlatWithinM, Keys.ShadowingDistanceM, Keys.MinDistanceM, Keys.RingRadiusM,
            Keys.UserRadiusM, Keys.CellRadiusM, Keys.CellSideM,
        ];
        foreach (var key in lengths.Where(key => scenario.IsGiven(key) && key.AppliesTo(scenario)))
        {
            if (scenario.Value(key) is double metres and > 0 && metres < (key.Stage == Stage.Cells ? 3 : 1))
            {
                var hint = $"which is read as metres. Is it in km? Then write {Numbers.Rounded(1000 * metres)}.";
                yield return AtKey(scenario, key, hint);
            }
        }
    }

    public static IEnumerable<Warning> Altitudes(Scenario scenario)
    {
        const string Hint = "which is read as the height above the users. Is it above sea level? "
            + "Then subtract the users' altitude.";
        if (scenario.ListedArrays is { HeightsM: { } heights } file && heights.Max() > MaxHeightM)
        {
            var text = $"column 'height_m' goes up to {Numbers.Rounded(heights.Max())}, {Hint}";
            yield return new("height_m", file.Columns!.Header, text);
        }
        else if (Keys.HeightM.AppliesTo(scenario) && scenario.Get(Keys.HeightM) > MaxHeightM)
        {
            yield return AtKey(scenario, Keys.HeightM, Hint);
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
                yield return AtKey(scenario, key, $"which is read as degrees. Is it in radians? Then write {degrees}.");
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
            if (angles is not null && scenario.UsesAngles && LookLikeRadians(angles))
            {
                var text = $"column '{name}' is read as degrees, but no value is beyond 2π. "
                    + "Is it in radians? Then multiply it by 180/π.";
                yield return new(name, file!.Columns!.Header, text);
            }
        }
    }

    private static Warning AtKey(Scenario scenario, Key key, string hint) =>
        new($"{key} value", scenario.PlaceOf(key), $"{key} is {ValueKind.Format(scenario.Value(key))}, {hint}");

    private static IEnumerable<Warning> PowerKeys(Scenario scenario, params Key[] keys) =>
        from key in keys
        where key.AppliesTo(scenario) && !IsNormalised(scenario)
        let maxDbm = key == Keys.PilotPowerDbm ? MaxPilotDbm : MaxDownlinkDbm
        let hint = scenario.Value(key) is double dbm ? PowerHint(dbm, maxDbm) : null
        where hint is not null
        select AtKey(scenario, key, hint);

    private static string? PowerHint(double dbm, double maxDbm) =>
        dbm >= maxDbm ? $"which is read as dBm, and is beyond any transmitter. Is it in mW? Then write {Db(dbm)}."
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

    private static bool IsMultiple(double value, double step, double within = 1e-9) =>
        Math.Abs(Math.IEEERemainder(value, step)) <= within;

    // Such as 0.1745 or 0.17: unusual as degrees, but a multiple of 5° as radians, to the digits that it has.
    private static bool IsRoundInRadians(double angle)
    {
        var roundingDeg = IsMultiple(angle, 0.01) ? double.RadiansToDegrees(0.005) : 0.03;
        var isUnusual = Math.Abs(angle) is > 0.08 and < 6.3 && !IsMultiple(angle, 0.05);
        return isUnusual && IsMultiple(double.RadiansToDegrees(angle), 5, within: roundingDeg);
    }

    private static bool LookLikeRadians(IEnumerable<double> angles) =>
        angles.All(angle => Math.Abs(angle) <= 6.3) && angles.Any(IsUnusualInDegrees);

    // Tenths may be degrees, unless they are multiples of 30° in radians, as 1.6 and 3.1 are.
    private static bool IsUnusualInDegrees(double angle) => Math.Abs(angle) > 0.5 && !IsMultiple(angle, 0.25)
        && (!IsMultiple(angle, 0.1) || IsMultiple(angle, Math.PI / 6, within: 0.05));
}
