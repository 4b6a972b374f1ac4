using System.Collections.Concurrent;
using DaaMimo.Numerics;

namespace DaaMimo.Channels;

/// <summary>J_n(2π·s·m) for one antenna spacing s, in bands of lags m. It serves every pair, drop and array size.</summary>
internal sealed class BesselTable
{
    public const int BandLags = 32;

    private static BesselTable? _latest;

    private readonly double _spacingWavelengths;
    private readonly ConcurrentDictionary<int, Band> _bands = [];

    private BesselTable(double spacingWavelengths) => _spacingWavelengths = spacingWavelengths;

    /// <summary>Only the latest table is kept, so that a sweep of the spacing does not hoard them.</summary>
    public static BesselTable For(double spacingWavelengths) =>
        _latest is { } table && table._spacingWavelengths == spacingWavelengths ? table : _latest = new(spacingWavelengths);

    /// <summary>How many orders n matter for the first <paramref name="lags"/> lags.</summary>
    public int Orders(int lags) => Bessel.Orders(Argument(lags - 1));

    /// <summary>The band that starts at this lag.</summary>
    public Band BandFrom(int firstLag) => _bands.GetOrAdd(firstLag, Compute);

    private double Argument(int lag) => 2 * Math.PI * _spacingWavelengths * lag;

    private Band Compute(int firstLag)
    {
        var orders = Orders(firstLag + BandLags);
        var band = new Band(new(BandLags, (orders + 1) / 2), new(BandLags, orders / 2));
        for (var row = 0; row < BandLags; row++)
        {
            var values = Bessel.Sequence(Argument(firstLag + row));
            for (var n = 0; n < values.Length; n++)
            {
                (n % 2 == 0 ? band.Even : band.Odd)[row, n / 2] = values[n];
            }
        }

        return band;
    }

    /// <summary>A row for each lag, and a column for each even or odd order.</summary>
    internal sealed record Band(Matrix Even, Matrix Odd);
}
