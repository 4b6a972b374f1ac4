using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// A narrow one-ring covariance has a low rank: Gauss–Legendre quadrature turns the mean of exp(j·z·sin(θ + δ)) over
/// |δ| ≤ Δ into a few plane waves.
/// </summary>
internal static class NarrowRing
{
    private const double MaxError = 1e-16;

    // A wave costs about as much as this many orders of the Bessel series.
    private const int OrdersPerWave = 4;

    /// <summary>The waves for this many lags, or null where the series must serve or is cheaper.</summary>
    public static PlaneWaves? WavesFor(Scattering scattering, int lags)
    {
        if (scattering is not { Model: ChannelModel.OneRing, RingRadiusM: null, ElevationSpreadDeg: null })
        {
            return null;
        }

        var wavenumber = 2 * Math.PI * scattering.SpacingWavelengths;
        var spread = double.DegreesToRadians(scattering.SpreadDeg);
        var count = Enumerable.Range(2, 30).Min(rho => Nodes(wavenumber * (lags - 1), spread, rho));
        if (OrdersPerWave * count > Bessel.Orders(wavenumber * (lags - 1)))
        {
            return null;
        }

        return new(wavenumber, [.. GaussLegendre.Rule((int)count).Select(at => (spread * at.Node, at.Weight))]);
    }

    // If |f| ≤ F within the Bernstein ellipse ρ, n + 1 nodes miss its mean by at most (32/15)·F·ρ^(−2n)/(ρ² − 1):
    // Trefethen, Approximation Theory and Approximation Practice, theorem 19.3.
    private static double Nodes(double z, double spread, double rho)
    {
        var logBound = z * Math.Sinh(spread * (rho - (1 / rho)) / 2);
        return 1 + Math.Ceiling((logBound + Math.Log(32.0 / 15 / MaxError / ((rho * rho) - 1))) / (2 * Math.Log(rho)));
    }
}
