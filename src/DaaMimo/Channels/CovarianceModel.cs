using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// The local scattering model. At a uniform linear array, the first column of R/β is r(m) = E[exp(j·z·sin(θ + δ))],
/// with z = 2π·s·m, the spacing s and the random deviation δ of the angle.
/// </summary>
internal sealed class CovarianceModel
{
    private readonly Network _network;
    private readonly PlaneWaves? _waves;
    private readonly AzimuthSeries? _series;

    public CovarianceModel(Network network)
    {
        _network = network;
        var lags = BlockSize(network.Scattering, network.Equipment.Antennas.Max());
        _waves = lags > 1 ? NarrowRing.WavesFor(network.Scattering, lags) : null;
        _series = lags > 1 && _waves is null ? new(network, lags) : null;
    }

    /// <summary>The <see cref="Covariances.BlockSize"/> of an array, to estimate work and memory by.</summary>
    public static int BlockSize(Scattering scattering, int antennas) =>
        scattering.Model == ChannelModel.Uncorrelated ? 1 : antennas;

    public Covariances At(int array, Arena arena)
    {
        int antennas = _network.Equipment.Antennas[array], users = _network.Users;
        if (BlockSize(_network.Scattering, antennas) == 1)
        {
            return new ScalarCovariances(array, antennas, _network.PilotSnrs(array));
        }

        Span<double> azimuths = stackalloc double[Lanes.Padded(users)];
        for (var user = 0; user < users; user++)
        {
            azimuths[user] = double.DegreesToRadians(Math.IEEERemainder(_network.AngleDeg[array, user], 360));
        }

        var columns = arena.Zeros(2 * antennas, azimuths.Length);
        _waves?.Fill(columns, azimuths);
        _series?.Add(columns, azimuths[..users], array);
        return new ToeplitzCovariances(array, columns.ColumnRange(0, users), _network.PilotSnrs(array));
    }
}
