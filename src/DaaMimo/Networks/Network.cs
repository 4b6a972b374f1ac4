using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>One drop: each pair's gain and angle, each user's pilot, and the links.</summary>
internal sealed class Network
{
    // A pilot SNR this low could change no printed digit, and its fourth power is still a double.
    private const double NoPathSnrDb = -600;

    public Network(Deployment deployment)
    {
        Deployment = deployment;
        PilotLength = Networks.Pilots.Length(deployment);
        PilotSnrDb = Decibels.FromLinear(PilotLength) + Scenario.Get(Keys.PilotPowerDbm) - Scenario.Get(Keys.NoisePowerDbm);
        GainDb = new(deployment.Arrays.Length, deployment.Users.Length);
        AngleDeg = new(deployment.Arrays.Length, deployment.Users.Length);
        FillPairs();
        int[][] serving = [.. Enumerable.Range(0, Users).Select(ServingArrays)];
        Pilots = Networks.Pilots.Assign(deployment, PilotLength, GainDb);
        Links = new(serving, Pilots);
    }

    public Deployment Deployment { get; }

    public Scenario Scenario => Deployment.Scenario;

    public int Arrays => GainDb.Rows;

    public int Users => GainDb.Columns;

    /// <summary>β, by array and user.</summary>
    public Matrix GainDb { get; }

    /// <summary>θ, the user's azimuth less the array's facing, by array and user.</summary>
    public Matrix AngleDeg { get; }

    public int PilotLength { get; }

    public int[] Pilots { get; }

    public Links Links { get; }

    /// <summary>ρ = τp · pilot power / noise power.</summary>
    public double PilotSnrDb { get; }

    /// <summary>1/σ² = cell power / noise power.</summary>
    public double DownlinkSnrDb => Scenario.Get(Keys.CellPowerDbm) - Scenario.Get(Keys.NoisePowerDbm);

    /// <summary>1 − τp/τc, the share of samples that carry data.</summary>
    public double DataShare => 1 - ((double)PilotLength / Scenario.Get(Keys.CoherenceSamples));

    /// <summary>ρ·β for each user at one array.</summary>
    public double[] PilotSnrs(int array) => Vectors.From(Users, user => HasPath(array, user) ? Decibels.ToLinear(PilotSnrDb + GainDb[array, user]) : 0);

    /// <summary>ρ·β of each user's strongest link.</summary>
    public double[] BestPilotSnrsDb() => Vectors.From(Users, user => PilotSnrDb + Links.ArrayOf[Links.Of(user)].Max(array => GainDb[array, user]));

    /// <summary>The error for a pair whose gain is beyond belief.</summary>
    public InputException TooStrong(int array, int user, string consequence) => new(
        PlaceOfGain(array, user),
        $"array {array + 1} and user {user + 1} have a gain of {Numbers.Rounded(Math.Round(GainDb[array, user], 1))} dB, so a pilot SNR of " +
        $"{Numbers.Rounded(Math.Round(PilotSnrDb + GainDb[array, user], 1))} dB per antenna, {consequence}. "
        + (GainDb[array, user] is >= 0 and < 0.01 ? "Is it linear? Write 10·log10 of a gain, and -inf for no path." : "Was a loss given as a gain? Gains in dB are negative."));

    private bool HasPath(int array, int user) => PilotSnrDb + GainDb[array, user] > NoPathSnrDb;

    private Place PlaceOfGain(int array, int user) => Scenario.Get(Keys.GainsFile) is { } file
        ? new(file.Source, file[(array * Users) + user].Line)
        : Scenario.PlaceOf(Keys.GainAt1MDb, Keys.PathLossExponent, Keys.NoisePowerDbm, Keys.PilotPowerDbm, Keys.ShadowingDb);

    private void FillPairs()
    {
        var file = Scenario.Get(Keys.GainsFile);
        file?.RequireAllPairs(Arrays, Users);
        var (heightM, at1MDb, exponent, shadowingDb) =
            (Scenario.Get(Keys.HeightM), Scenario.Get(Keys.GainAt1MDb), Scenario.Get(Keys.PathLossExponent), Scenario.Get(Keys.ShadowingDb));
        for (var array = 0; array < Arrays; array++)
        {
            var site = Deployment.Arrays[array];
            for (var user = 0; user < Users; user++)
            {
                var offset = Deployment.Offset(array, user);
                var listed = file?[(array * Users) + user];
                AngleDeg[array, user] = file is { HasAngles: true } ? listed!.Value.AngleDeg
                    : offset.Length < 1e-6 ? 0
                    : Math.IEEERemainder(offset.AngleDeg - site.FacingDeg, 360);
                GainDb[array, user] = listed?.GainDb ?? (at1MDb - (exponent * Decibels.FromLinear(Deployment.DistanceM(offset, heightM)))
                    + (shadowingDb > 0 ? shadowingDb * Deployment.Draws.ForPair(site, Deployment.Users[user]).Normal() : 0));
                if (PilotSnrDb + GainDb[array, user] > Limits.PilotSnrDb)
                {
                    throw TooStrong(array, user, $"over the limit of {Limits.PilotSnrDb} dB");
                }
            }
        }
    }

    private int[] ServingArrays(int user)
    {
        var cell = Deployment.Users[user].Cell;
        var own = Deployment.ArraysOfCell[cell];
        return Array.FindAll(own, array => HasPath(array, user)) is { Length: > 0 } serving ? serving : throw new InputException(
            PlaceOfGain(own[0], user),
            $"user {user + 1} has no path to any array of its cell, {cell + 1}: each gain is -inf, or gives a pilot SNR below {Numbers.Rounded(NoPathSnrDb)} dB. Give it a path, or remove it.");
    }
}
