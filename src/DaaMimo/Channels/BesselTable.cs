using System.Collections.Concurrent;

namespace DaaMimo.Channels;

/// <summary>J_n(2π·s·m) for one antenna spacing s, in bands of lags m, shared by all pairs and drops.</summary>
internal sealed class BesselTable
{
    private const int BandLags = 32;

    private static BesselTable? _latest;

    private readonly double _spacing;
    private readonly ConcurrentDictionary<int, Matrix[]> _bands = [];

    private BesselTable(double spacingWavelengths) => _spacing = spacingWavelengths;

    /// <summary>Only the latest table is kept, so that a sweep of the spacing does not hoard them.</summary>
    public static BesselTable For(double spacingWavelengths) =>
        _latest is { } last && last._spacing == spacingWavelengths ? last : _latest = new(spacingWavelengths);

    /// <summary>How many orders n matter for the first <paramref name="lags"/> lags.</summary>
    public int Orders(int lags) => Bessel.Orders(Argument(lags - 1));

    /// <summary>Adds Σ J_n·h_n for each lag: even n to the upper half of the sums, and odd n to the lower.</summary>
    /// <param name="sums">Two rows for each lag.</param>
    /// <param name="harmonics">h, with a row for each order.</param>
    public void AddSeries(Matrix sums, Matrix harmonics)
    {
        var lags = sums.Rows / 2;
        for (var lag = 0; lag < lags; lag += BandLags)
        {
            var (band, rows) = (_bands.GetOrAdd(lag, Compute), Math.Min(BandLags, lags - lag));
            for (var parity = 0; parity < 2; parity++)
            {
                var terms = harmonics.RowRange(0, Orders(lag + rows)).AlternateRows(parity);
                var values = band[parity].Block(0, 0, rows, terms.Rows);
                MatrixProduct.Add(sums.RowRange((parity * lags) + lag, rows), 1, values, terms);
            }
        }
    }

    private double Argument(int lag) => 2 * Math.PI * _spacing * lag;

    // For even and for odd orders: a row for each lag, and a column for each order.
    private Matrix[] Compute(int firstLag)
    {
        var orders = Orders(firstLag + BandLags);
        Matrix[] band = [new(BandLags, (orders + 1) / 2), new(BandLags, orders / 2)];
        var buffer = new double[orders];
        for (var row = 0; row < BandLags; row++)
        {
            var values = Bessel.Sequence(Argument(firstLag + row), buffer);
            for (var n = 0; n < values.Length; n++)
            {
                band[n % 2][row, n / 2] = values[n];
            }
        }

        return band;
    }
}
