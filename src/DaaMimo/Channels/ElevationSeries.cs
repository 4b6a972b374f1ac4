using DaaMimo.Numerics;

namespace DaaMimo.Channels;

/// <summary>
/// Covariances with elevation. Since sin a·cos b = (sin(a + b) + sin(a − b))/2, each J_n(z) of <see cref="Covariances"/>
/// becomes Σ_p J_{(n+p)/2}(z/2)·J_{(n−p)/2}(z/2)·w_p·cos pψ, over the p ≥ 0 of n's parity, where w is 1 and then 2·E[cos pε].
/// An instance is scratch space for one thread.
/// </summary>
/// <param name="spacingWavelengths">s.</param>
/// <param name="weights">w, as far as it matters.</param>
/// <param name="azimuthOrders">How many n matter.</param>
/// <param name="mostUsers">In one call.</param>
internal sealed class ElevationSeries(double spacingWavelengths, double[] weights, int azimuthOrders, int mostUsers)
{
    private readonly Matrix _cosines = new(weights.Length + 1, Harmonics.PaddedColumns(mostUsers));
    private readonly Matrix _sines = new(weights.Length + 1, Harmonics.PaddedColumns(mostUsers));
    private readonly Matrix _products = new((azimuthOrders + 1) / 2, (weights.Length + 1) / 2);
    private readonly Matrix _bessels = new((azimuthOrders + 1) / 2, mostUsers);

    /// <summary>Adds some users' r(m), as real parts and then imaginary parts.</summary>
    /// <param name="columns">A column for each user.</param>
    /// <param name="elevations">Each user's ψ, in radians.</param>
    /// <param name="even">The weighted cos nθ for even n, by order and user.</param>
    /// <param name="odd">The weighted sin nθ for odd n.</param>
    public void Add(Matrix columns, double[] elevations, Matrix even, Matrix odd)
    {
        var (lags, width) = (columns.Rows / 2, Harmonics.PaddedColumns(elevations.Length));
        Harmonics.Fill(elevations, _cosines.ColumnRange(0, width), _sines.ColumnRange(0, width));
        for (var lag = 0; lag < lags; lag++)
        {
            var z = 2 * Math.PI * spacingWavelengths * lag;
            var halves = Bessel.Sequence(z / 2);
            AddParity(columns.Row(lag), halves, Bessel.Orders(z), parity: 0, even);
            AddParity(columns.Row(lags + lag), halves, Bessel.Orders(z), parity: 1, odd);
        }
    }

    private void AddParity(Span<double> sums, double[] halves, int orders, int parity, Matrix harmonics)
    {
        var cosines = _cosines.Block(0, 0, Math.Min(orders, weights.Length), sums.Length).AlternateRows(parity);
        var products = _products.Block(0, 0, (Math.Min(orders, azimuthOrders) + 1 - parity) / 2, cosines.Rows);
        for (var i = 0; i < products.Rows; i++)
        {
            // With n = 2i + parity and p = 2j + parity. J of a negative order −l is (−1)^l·J_l.
            var row = products.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                var sign = j > i && (j - i) % 2 == 1 ? -1 : 1;
                row[j] = i + j + parity < halves.Length ? sign * halves[i + j + parity] * halves[Math.Abs(i - j)] * weights[(2 * j) + parity] : 0;
            }
        }

        var bessels = _bessels.Block(0, 0, products.Rows, sums.Length);
        bessels.Clear();
        MatrixProduct.Add(bessels, 1, products, cosines);
        for (var i = 0; i < bessels.Rows; i++)
        {
            Vectors.AddProducts(sums, 1, bessels.Row(i), harmonics.Row(i));
        }
    }
}
