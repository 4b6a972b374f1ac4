using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// The covariances R/β between one array and all users. Each is Hermitian Toeplitz, with first column
/// r(m) = E[exp(j·z·sin(θ + δ))] at z = 2π·s·m.
/// </summary>
internal sealed class Covariances
{
    private readonly Network _network;
    private readonly PlaneWaves? _waves;
    private readonly AzimuthSeries? _series;

    public Covariances(Network network)
    {
        var lags = network.Scattering.Lags(network.Equipment.Antennas.Max());
        (_network, _waves) = (network, NarrowRing.WavesFor(network.Scattering, lags));
        _series = _waves is null ? new(network, lags) : null;
    }

    /// <summary>A column for each user: Re r(m), then Im r(m). It lives as long as the arena, if that is given.</summary>
    public Matrix At(int array, Arena? arena = null)
    {
        int rows = 2 * _network.Scattering.Lags(_network.Equipment.Antennas[array]), users = _network.Users;
        Span<double> azimuths = stackalloc double[Lanes.Padded(users)];
        for (var user = 0; user < users; user++)
        {
            azimuths[user] = double.DegreesToRadians(Math.IEEERemainder(_network.AngleDeg[array, user], 360));
        }

        var columns = arena?.Zeros(rows, azimuths.Length) ?? new(rows, azimuths.Length);
        _waves?.Fill(columns, azimuths);
        _series?.Add(columns, azimuths[..users], array);
        return columns.ColumnRange(0, users);
    }
}
