using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// The <see cref="CovarianceModel"/> for any distribution of δ, by the Jacobi–Anger expansion, with c_n = E[cos nδ]:
/// r(m) = J₀(z) + 2·Σ_even c_n·J_n(z)·cos nθ + 2j·Σ_odd c_n·J_n(z)·sin nθ.
/// </summary>
internal sealed class AzimuthSeries
{
    // This many users' harmonics stay in the cache while the Bessel table passes over them.
    private const int UsersAtOnce = 96;

    private readonly Network _network;
    private readonly BesselTable _bessel;
    private readonly double[] _cosineWeights, _sineWeights;
    private readonly ElevationSeries _elevation;

    public AzimuthSeries(Network network, int maxLags)
    {
        var (model, spreadDeg, ringRadiusM, elevationSpreadDeg, spacing) = network.Scattering;
        _network = network;
        _bessel = BesselTable.For(spacing);
        var orders = _bessel.Orders(maxLags);
        var weights = Weights(model, ringRadiusM is null ? spreadDeg : 0, orders);
        _cosineWeights = Vectors.From(orders, n => n % 2 == 0 ? weights[n] : 0);
        _sineWeights = Vectors.From(orders, n => n % 2 == 1 ? weights[n] : 0);
        var spread = double.DegreesToRadians(elevationSpreadDeg ?? 0);
        var nonZero = Array.FindLastIndex(weights, weight => weight != 0) + 1;
        _elevation = new(spacing, order => FourierCoefficient(model, order * spread), nonZero);
    }

    /// <summary>Adds each user's r to its column.</summary>
    /// <param name="elevations">Null where the elevation counts as 0.</param>
    public void Add(Matrix columns, Toeplitz shape, ReadOnlySpan<double> azimuths, double[]? elevations, int array)
    {
        for (var first = 0; first < azimuths.Length; first += UsersAtOnce)
        {
            var count = Math.Min(UsersAtOnce, azimuths.Length - first);
            using var arena = new Arena();
            var harmonics = HarmonicsOf(azimuths.Slice(first, count), array, first, arena);
            if (elevations is null)
            {
                _bessel.AddSeries(columns.ColumnRange(first, count), harmonics);
            }
            else
            {
                _elevation.Add(columns.ColumnRange(first, count), shape, elevations[first..(first + count)], harmonics);
            }
        }
    }

    private static double[] Weights(ChannelModel model, double spreadDeg, int orders) =>
        Vectors.From(orders, n => n == 0 ? 1 : 2 * FourierCoefficient(model, n * double.DegreesToRadians(spreadDeg)));

    // c_n = E[cos nδ], as a function of nΔ. The Gaussian's tail is cut before it turns subnormal and slow.
    private static double FourierCoefficient(ChannelModel model, double x) => model switch
    {
        ChannelModel.OneRing => x == 0 ? 1 : Math.Sin(x) / x,
        ChannelModel.Gaussian => x > 12 ? 0 : Math.Exp(-x * x / 2),
        _ => 1 / (1 + (x * x / 2)),
    };

    private Matrix HarmonicsOf(ReadOnlySpan<double> azimuths, int array, int firstUser, Arena arena)
    {
        var harmonics = Harmonics.Table(azimuths, _cosineWeights, _sineWeights, arena);

        // With no radius to speak of, c_n stays 1.
        if (_network.Scattering.RingRadiusM is > 1e-100 and { } radiusM)
        {
            var distancesM = Vectors.From(azimuths.Length, i => _network.DistanceM(array, firstUser + i));
            WeighByRing(harmonics, Array.ConvertAll(distancesM, distanceM => Math.Atan(radiusM / distanceM)));
        }

        return harmonics;
    }

    // With a ring of scatterers each pair has its own Δ, and so its own c_n = sin(nΔ)/(nΔ).
    private static void WeighByRing(Matrix harmonics, double[] spreads)
    {
        using var arena = new Arena();
        var sines = Harmonics.Table(spreads, new double[harmonics.Rows], Vectors.From(harmonics.Rows, _ => 1), arena);
        for (var n = 1; n < harmonics.Rows; n++)
        {
            var row = harmonics.Row(n);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] *= sines[n, i] / (n * spreads[i]);
            }
        }
    }
}
