namespace DaaMimo.Channels;

/// <summary>
/// Covariances with elevation. Since sin a·cos b = (sin(a + b) + sin(a − b))/2, each J_n(z) of the azimuth series
/// becomes Σ_p J_{(n+p)/2}(z/2)·J_{(n−p)/2}(z/2)·w_p·cos pψ, over p ≥ 0 of n's parity. w_0 = 1 and w_p = 2·E[cos pε].
/// </summary>
/// <param name="spacingWavelengths">s.</param>
/// <param name="weights">w, as far as it matters.</param>
/// <param name="azimuthOrders">How many n matter.</param>
internal sealed class ElevationSeries(double spacingWavelengths, double[] weights, int azimuthOrders)
{
    private readonly double[] _noSines = new double[weights.Length];

    /// <summary>Adds some users' r(m), as real parts and then imaginary parts.</summary>
    /// <param name="columns">A column for each user.</param>
    /// <param name="elevations">Each user's ψ, in radians.</param>
    /// <param name="harmonics">By order and user: the weighted cos nθ for even n, and sin nθ for odd n.</param>
    public void Add(Matrix columns, double[] elevations, Matrix harmonics)
    {
        using var arena = new Arena();
        var (lags, cosines) = (columns.Rows / 2, Harmonics.Table(elevations, weights, _noSines, arena));
        var buffer = new double[harmonics.Rows];
        for (var lag = 0; lag < lags; lag++)
        {
            var z = 2 * Math.PI * spacingWavelengths * lag;
            var halves = Bessel.Sequence(z / 2, buffer);
            var byElevation = cosines.RowRange(0, Math.Min(Bessel.Orders(z), weights.Length));
            var byAzimuth = harmonics.RowRange(0, Math.Min(Bessel.Orders(z), azimuthOrders));
            for (var parity = 0; parity < 2; parity++)
            {
                var sums = columns.Row((parity * lags) + lag);
                AddParity(sums, halves, parity, byElevation.AlternateRows(parity), byAzimuth.AlternateRows(parity));
            }
        }
    }

    private static void AddParity(Span<double> sums, Span<double> halves, int parity, Matrix cosines, Matrix harmonics)
    {
        using var arena = new Arena();
        Matrix products = arena.Zeros(harmonics.Rows, cosines.Rows), bessels = arena.Zeros(harmonics.Rows, sums.Length);
        for (var i = 0; i < products.Rows; i++)
        {
            // With n = 2i + parity and p = 2j + parity. J of a negative order −l is (−1)^l·J_l.
            var row = products.Row(i);
            for (var j = 0; j < Math.Min(row.Length, halves.Length - i - parity); j++)
            {
                var sign = j > i && (j - i) % 2 == 1 ? -1 : 1;
                row[j] = sign * halves[i + j + parity] * halves[Math.Abs(i - j)];
            }
        }

        MatrixProduct.Add(bessels, 1, products, cosines);
        for (var i = 0; i < bessels.Rows; i++)
        {
            Vectors.AddProducts(sums, 1, bessels.Row(i), harmonics.Row(i));
        }
    }
}
