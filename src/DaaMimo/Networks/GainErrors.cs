using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>Gains that cannot be used, and the words for them.</summary>
internal static class GainErrors
{
    public static void RequireBelievable(Scenario scenario, Radio radio, Matrix gainDb)
    {
        if (Array.FindIndex(gainDb.Data, gain => radio.PilotSnrDb + gain > Limits.PilotSnrDb) is >= 0 and var pair)
        {
            var (array, user) = Math.DivRem(pair, gainDb.Columns);
            throw TooStrong(scenario, radio, gainDb, (array, user), $"over the limit of {Limits.PilotSnrDb} dB");
        }
    }

    public static void RequirePaths(Deployment deployment, int[][] reachable)
    {
        if (Array.FindIndex(reachable, arrays => arrays.Length == 0) is >= 0 and var user)
        {
            var cell = deployment.Users[user].Cell;
            throw new InputException(
                PlaceOfGain(deployment.Scenario, (deployment.ArraysOfCell[cell][0] * reachable.Length) + user),
                $"user {user + 1} has no path to any array of its cell, {cell + 1}: each gain is -inf, or gives a pilot SNR "
                + $"below {Numbers.Rounded(Radio.NoPathSnrDb)} dB. Give it a path, or remove it.");
        }
    }

    /// <summary>The error for a pair whose gain is beyond belief.</summary>
    public static InputException TooStrong(Scenario scenario, Radio radio, Matrix gainDb, (int Array, int User) pair, string consequence)
    {
        var gain = gainDb[pair.Array, pair.User];
        var advice = gain is >= 0 and < 0.01
            ? "Is it linear? Write 10·log10 of a gain, and -inf for no path."
            : "Was a loss given as a gain? Gains in dB are negative.";
        return new(
            PlaceOfGain(scenario, (pair.Array * gainDb.Columns) + pair.User),
            $"array {pair.Array + 1} and user {pair.User + 1} have a gain of {Tenths(gain)} dB, "
            + $"so a pilot SNR of {Tenths(radio.PilotSnrDb + gain)} dB per antenna, {consequence}. {advice}");
    }

    private static string Tenths(double value) => Numbers.Rounded(Math.Round(value, 1));

    private static Place PlaceOfGain(Scenario scenario, int pair) => scenario.Get(Keys.GainsFile) is { } file
        ? new(file.Source, file[pair].Line)
        : scenario.PlaceOf(Keys.GainAt1MDb, Keys.PathLossExponent, Keys.NoisePowerDbm, Keys.PilotPowerDbm, Keys.ShadowingDb);
}
