using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Channels;

/// <summary>
/// The covariances R/β between one array and all users. Each is Hermitian Toeplitz, with first column
/// r(m) = J₀(z) + 2·Σ_even c_n·J_n(z)·cos nθ + 2j·Σ_odd c_n·J_n(z)·sin nθ at z = 2π·s·m.
/// An instance is scratch space for one thread.
/// </summary>
internal sealed class Covariances
{
    // This many users' harmonics stay in the cache while the Bessel table passes over them.
    private const int UsersAtOnce = 96;

    private readonly Network _network;
    private readonly BesselTable _bessel;
    private readonly Matrix _columns, _cosines, _sines, _spreadCosines, _spreadSines;
    private readonly double[] _weights;
    private readonly double? _ringRadiusM;
    private readonly ElevationSeries? _elevation;

    public Covariances(Network network)
    {
        var (model, spreadDeg, ringRadiusM, elevationSpreadDeg, spacing) = network.Scattering;
        (_network, _bessel, _ringRadiusM) = (network, BesselTable.For(spacing), ringRadiusM);
        var mostLags = network.Scattering.Lags(network.Equipment.Antennas.Max());
        _columns = new(2 * mostLags, network.Users);

        _weights = Weights(model, _ringRadiusM is null ? spreadDeg : 0, _bessel.Orders(mostLags));
        if (elevationSpreadDeg is { } deg)
        {
            var weights = Weights(model, deg, _weights.Length);
            _elevation = new(spacing, weights[..NonZero(weights)], NonZero(_weights), Math.Min(UsersAtOnce, network.Users));
        }

        var width = Harmonics.PaddedColumns(Math.Min(UsersAtOnce, network.Users));
        (_cosines, _sines) = (new(_weights.Length, width), new(_weights.Length, width));
        if (_ringRadiusM is not null)
        {
            (_spreadCosines, _spreadSines) = (new(_weights.Length, width), new(_weights.Length, width));
        }
    }

    /// <summary>A column for each user: Re r(m), then Im r(m). The next call overwrites it.</summary>
    public Matrix At(int array)
    {
        var lags = _network.Scattering.Lags(_network.Equipment.Antennas[array]);
        _columns.Clear();
        for (var first = 0; first < _network.Users; first += UsersAtOnce)
        {
            var count = Math.Min(UsersAtOnce, _network.Users - first);
            FillHarmonics(array, first, count);
            if (_elevation is not null)
            {
                var elevations = Vectors.From(count, i => Math.Atan2(_network.Equipment.HeightsM[array], _network.Deployment.Offset(array, first + i).Length));
                Matrix cosines = _cosines.ColumnRange(0, count), sines = _sines.ColumnRange(0, count);
                _elevation.Add(_columns.Block(0, first, 2 * lags, count), elevations, cosines.AlternateRows(0), sines.AlternateRows(1));
                continue;
            }

            for (var lag = 0; lag < lags; lag += BesselTable.BandLags)
            {
                var (band, rows) = (_bessel.BandFrom(lag), Math.Min(BesselTable.BandLags, lags - lag));
                var orders = _bessel.Orders(lag + rows);
                Matrix even = _cosines.Block(0, 0, orders, count).AlternateRows(0), odd = _sines.Block(0, 0, orders, count).AlternateRows(1);
                MatrixProduct.Add(_columns.Block(lag, first, rows, count), 1, band.Even.Block(0, 0, rows, even.Rows), even);
                MatrixProduct.Add(_columns.Block(lags + lag, first, rows, count), 1, band.Odd.Block(0, 0, rows, odd.Rows), odd);
            }
        }

        return _columns.RowRange(0, 2 * lags);
    }

    private static double[] Weights(ChannelModel model, double spreadDeg, int orders) =>
        Vectors.From(orders, n => n == 0 ? 1 : 2 * FourierCoefficient(model, n * double.DegreesToRadians(spreadDeg)));

    private static int NonZero(double[] weights) => Array.FindLastIndex(weights, weight => weight != 0) + 1;

    // c_n = E[cos nδ], as a function of nΔ. The Gaussian's tail is cut before it turns subnormal and slow.
    private static double FourierCoefficient(ChannelModel model, double x) => model switch
    {
        ChannelModel.OneRing => x == 0 ? 1 : Math.Sin(x) / x,
        ChannelModel.Gaussian => x > 12 ? 0 : Math.Exp(-x * x / 2),
        _ => 1 / (1 + (x * x / 2)),
    };

    private void FillHarmonics(int array, int first, int count)
    {
        var width = Harmonics.PaddedColumns(count);
        var angles = Vectors.From(count, i => double.DegreesToRadians(Math.IEEERemainder(_network.AngleDeg[array, first + i], 360)));
        Harmonics.Fill(angles, _cosines.ColumnRange(0, width), _sines.ColumnRange(0, width));
        for (var n = 1; n < _weights.Length; n++)
        {
            Vectors.Scale(Used(n), _weights[n], Used(n));
        }

        // With a ring of scatterers each pair has its own Δ, and so its own c_n = sin(nΔ)/(nΔ). With no radius to speak of, c_n stays 1.
        if (_ringRadiusM is > 1e-100 and { } radiusM)
        {
            var heightM = _network.Equipment.HeightsM[array];
            var spreads = Vectors.From(count, i => Math.Atan(radiusM / Deployment.DistanceM(_network.Deployment.Offset(array, first + i), heightM)));
            Harmonics.Fill(spreads, _spreadCosines.ColumnRange(0, width), _spreadSines.ColumnRange(0, width));
            for (var n = 1; n < _weights.Length; n++)
            {
                var row = Used(n);
                for (var i = 0; i < count; i++)
                {
                    row[i] *= _spreadSines[n, i] / (n * spreads[i]);
                }
            }
        }

        Span<double> Used(int n) => (n % 2 == 0 ? _cosines : _sines).Row(n)[..count];
    }
}
