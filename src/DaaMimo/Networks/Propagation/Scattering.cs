using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>How a user's signal spreads in angle, and how finely an array resolves that.</summary>
/// <param name="RingRadiusM">Of the scatterers around a user. If there is one, it gives the spread.</param>
internal sealed record Scattering(
    ChannelModel Model,
    double SpreadDeg,
    double? RingRadiusM,
    double? ElevationSpreadDeg,
    double SpacingWavelengths)
{
    public static Scattering Of(Scenario scenario) => new(
        scenario.Get(Keys.Model),
        scenario.Get(Keys.AngularSpreadDeg),
        scenario.ScatteringRadiusM,
        scenario.ElevationSpreadDeg,
        scenario.Get(Keys.SpacingWavelengths));

    /// <summary>The size of the stored covariances: M, or 1 where R = β·I is M copies of one number.</summary>
    public int Lags(int antennas) => Model == ChannelModel.Uncorrelated ? 1 : antennas;
}
