namespace DaaMimo.Precoding.Sampling;

/// <summary>Which groups may be sampled in single precision.</summary>
internal static class SinglePrecision
{
    // The rounding of ĥ·ĥᴴ must stay far below the ridge. This bounds a user's uplink SNR over the group's antennas: 53 dB.
    private const double MaxSnr = 2e5;

    // Below this E‖ĥ‖², the square of a gain could underflow.
    private const double MinEstimatePower = 1e-9;

    /// <summary>Zero-forcing never is, since it has no ridge.</summary>
    public static bool Suits(Precoder precoder, GroupChannels channels)
    {
        var (estimators, network, group) = (channels.Estimators, channels.Network, channels.Group);
        return precoder is { AllowsSinglePrecision: true, Scheme: not Scheme.Zf }
            && Enumerable.Range(0, network.Users).All(user => Snr(user) <= MaxSnr)
            && group.Users.Take(group.Served).All(user => estimators.Sum(estimator => estimator.EstimatePower(user)) >= MinEstimatePower);

        double Snr(int user) => estimators.Sum(estimator => estimator.Antennas * estimator.PilotSnr(user)) / network.Radio.PilotLength;
    }
}
