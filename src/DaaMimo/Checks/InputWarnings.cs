using DaaMimo.Networks;

namespace DaaMimo.Checks;

/// <summary>The warnings before a run. A new one gets a test and a line here. A sound scenario gets none.</summary>
internal static class InputWarnings
{
    private static readonly Func<Scenario, IEnumerable<Warning>>[] InInput =
    [
        UnitWarnings.Powers,
        UnitWarnings.PowerColumn,
        UnitWarnings.Noise,
        UnitWarnings.Bandwidth,
        UnitWarnings.PathLoss,
        UnitWarnings.SwappedSlopes,
        UnitWarnings.Kilometres,
        UnitWarnings.Altitudes,
        UnitWarnings.Radians,
        UnitWarnings.RadianColumns,
        ColumnWarnings.Ignored,
        ColumnWarnings.WithoutEffect,
        ColumnWarnings.PositionsUnderOtherNames,
        ColumnWarnings.Unsorted,
        LayoutWarnings.TwoPairsOfPositions,
        GainWarnings.Linear,
        GainWarnings.ZeroForNoPath,
        ArrayWarnings.TextMatrices,
        GainWarnings.DefaultRings,
        UnstatedBound,
    ];

    private static readonly Func<Scenario, Network, IEnumerable<Warning>>[] InNetwork =
    [
        LayoutWarnings.DegreesOrKilometres,
        LayoutWarnings.OutsideTheCell,
        LayoutWarnings.UsersFarBeyondTheArrays,
        LayoutWarnings.WiderThanThePeriod,
        LayoutWarnings.BrokenReuse,
        ArrayWarnings.UnstatedAxes,
        GainWarnings.TooHigh,
        GainWarnings.NotOverTheNoise,
        UserWarnings.ExtremeSnr,
        UserWarnings.StrongerCell,
        UserWarnings.NotTheNearestCell,
        UserWarnings.PilotOverhead,
        UserWarnings.UnusedWeights,
        UserWarnings.Unserved,
        UserWarnings.Outlier,
    ];

    public static IEnumerable<Warning> In(Scenario scenario) => InInput.SelectMany(find => find(scenario));

    public static IEnumerable<Warning> In(Scenario scenario, Network network) =>
        InNetwork.SelectMany(find => find(scenario, network));

    /// <summary>Keys that are given, but that change nothing anywhere in a sweep.</summary>
    public static IEnumerable<Warning> IdleKeys(Sweep sweep, List<Key> withoutEffect)
    {
        var first = sweep.At(0);
        foreach (var key in withoutEffect.Where(first.IsGiven))
        {
            var text = $"{key} has no effect. It applies only with {key.Needs!.Text}.";
            yield return new(key.Name, first.PlaceOf(key), text);
        }

        var dropsMayDiffer = first.TablesByDrop.Any() || first.Lists(Policy.Given);
        if (sweep.Drops > 1 && withoutEffect.Contains(Keys.RandomSeed) && !dropsMayDiffer)
        {
            var text = $"drops is {sweep.Drops}, but nothing is random, so all drops are the same.";
            yield return new(Keys.Drops.Name, first.PlaceOf(Keys.Drops), text);
        }

        if (sweep.Sweeps(Keys.NoisePowerDbm) && first.HasGainsOverNoise)
        {
            var text = "the gains are relative to the noise, so this sweep changes no SNR. Sweep the powers instead.";
            yield return new("over noise", first.PlaceOf(Keys.NoisePowerDbm), text);
        }
    }

    private static IEnumerable<Warning> UnstatedBound(Scenario scenario)
    {
        if (scenario.PhaseErrorDeg > 0 && !scenario.IsGiven(Keys.Bound))
        {
            var text = "under the default SE bound a user does not follow the phase that its arrays share, so even one "
                + "array loses SE. That can reverse a comparison.";
            var advice = $"Set {Keys.Bound}: estimated, or hardening to keep this.";
            yield return new("unstated bound", scenario.PlaceOf(Keys.PhaseErrorDeg), $"{text} {advice}");
        }
    }
}
