using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>The coherence block, the pilots and the noise.</summary>
/// <param name="PilotLength">τp.</param>
/// <param name="PilotSnrDb">ρ = τp · pilot power / noise power.</param>
/// <param name="DataShare">The share of samples that carry downlink data: its share of 1 − τp/τc.</param>
internal sealed record Radio(int PilotLength, double PilotSnrDb, double NoisePowerDbm, double DataShare)
{
    /// <summary>A pilot SNR this low could change no printed digit, and its fourth power is still a double.</summary>
    public const double NoPathSnrDb = -600;

    public static Radio Of(Scenario scenario, int pilotLength)
    {
        var noiseDbm = scenario.Get(Keys.NoisePowerDbm);
        var pilotSnrDb = Decibels.FromLinear(pilotLength) + scenario.Get(Keys.PilotPowerDbm) - noiseDbm;
        var dataShare = scenario.Get(Keys.DownlinkShare) * (1 - ((double)pilotLength / scenario.Get(Keys.CoherenceSamples)));
        return new(pilotLength, pilotSnrDb, noiseDbm, dataShare);
    }

    public bool HasPath(double gainDb) => PilotSnrDb + gainDb > NoPathSnrDb;

    /// <summary>ρ·β.</summary>
    public double PilotSnr(double gainDb) => HasPath(gainDb) ? Decibels.ToLinear(PilotSnrDb + gainDb) : 0;
}
