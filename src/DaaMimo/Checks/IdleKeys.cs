namespace DaaMimo.Checks;

/// <summary>Keys that are given, but that change nothing anywhere in a sweep.</summary>
internal static class IdleKeys
{
    public static IEnumerable<InputWarning> In(Sweep sweep, List<Key> withoutEffect)
    {
        var first = sweep.At(0);
        foreach (var key in withoutEffect.Where(first.IsGiven))
        {
            yield return new(key.Name, first.PlaceOf(key), $"{key} has no effect. It applies only with {key.Needs!.Text}.");
        }

        if (sweep.Drops > 1 && withoutEffect.Contains(Keys.RandomSeed) && first.GainTable?.Drops is null && !first.Lists(Policy.Given))
        {
            yield return new(
                Keys.Drops.Name,
                first.PlaceOf(Keys.Drops),
                $"drops is {sweep.Drops}, but nothing is random, so all drops are the same.");
        }

        if (sweep.Sweeps(Keys.NoisePowerDbm) && first.GainUnit is GainUnit.DbOverNoise or GainUnit.LinearOverNoise)
        {
            yield return new(
                "over noise",
                first.PlaceOf(Keys.NoisePowerDbm),
                "the gains are over the noise, so they follow it and this sweep changes no SNR. Sweep the powers instead.");
        }
    }
}
