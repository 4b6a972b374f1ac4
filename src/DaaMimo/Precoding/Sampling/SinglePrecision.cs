using DaaMimo.Scenarios;

namespace DaaMimo.Precoding.Sampling;

/// <summary>Which teams may be sampled in single precision.</summary>
internal static class SinglePrecision
{
    // The rounding of ĥ·ĥᴴ must stay far below the ridge. This bounds a user's uplink SNR over the team's antennas: 53 dB.
    private const double MostSnr = 2e5;

    // Below this E‖ĥ‖², the square of a gain could underflow.
    private const double LeastEstimatePower = 1e-9;

    /// <summary>Zero-forcing never is, since it has no ridge.</summary>
    public static bool Suits(Precoder precoder, TeamChannels channels)
    {
        var (estimators, network, team) = (channels.Estimators, channels.Network, channels.Team);
        return precoder is { AllowsSinglePrecision: true, Scheme: not Scheme.Zf }
            && Enumerable.Range(0, network.Users).All(user => Snr(user) <= MostSnr)
            && team.Users.Take(team.Served).All(user => estimators.Sum(estimator => estimator.EstimatePower(user)) >= LeastEstimatePower);

        double Snr(int user) => estimators.Sum(estimator => estimator.Antennas * estimator.PilotSnr(user)) / network.Radio.PilotLength;
    }
}
