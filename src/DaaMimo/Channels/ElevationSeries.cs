namespace DaaMimo.Channels;

/// <summary>
/// Covariances with elevation. Since sin a·cos b = (sin(a + b) + sin(a − b))/2, each J_n(z) of the azimuth series
/// becomes Σ_p J_{(n+p)/2}(z/2)·J_{(n−p)/2}(z/2)·w_p, over the p ≥ 0 of n's parity. Between antennas that are k rows
/// apart, w_p = E[cos pψ·exp(−j·2π·s·k·sin ψ)], doubled for p > 0.
/// </summary>
/// <param name="spacingWavelengths">s.</param>
/// <param name="coefficient">E[cos pε] for the deviation ε of the elevation.</param>
/// <param name="azimuthOrders">How many n matter.</param>
internal sealed class ElevationSeries(double spacingWavelengths, Func<int, double> coefficient, int azimuthOrders)
{
    /// <summary>Adds some users' r, each to its column.</summary>
    /// <param name="elevations">Each user's ψ, in radians.</param>
    /// <param name="harmonics">By order and user: the weighted cos nθ for even n, and sin nθ for odd n.</param>
    public void Add(Matrix columns, Toeplitz shape, double[] elevations, Matrix harmonics)
    {
        using var arena = new Arena();
        var weights = Weights(shape, elevations, arena);
        var buffer = new double[harmonics.Rows];
        for (var across = 0; across < shape.Width; across++)
        {
            var halves = Bessel.Sequence(Argument(across) / 2, buffer);
            var orders = Bessel.Orders(Argument(across));
            for (var parity = 0; parity < 2; parity++)
            {
                using var inner = new Arena();
                var byAzimuth = harmonics.RowRange(0, Math.Min(orders, azimuthOrders)).AlternateRows(parity);
                var count = (Math.Min(orders, weights[0].Real.Rows) - parity + 1) / 2;
                var terms = inner.Zeros(count, elevations.Length);
                MatrixProduct.Add(terms, 1, BesselProducts(halves, parity, count, byAzimuth.Rows, inner), byAzimuth);
                for (var down = 0; down < shape.Blocks; down++)
                {
                    var real = SumOfProducts(terms, weights[down].Real.AlternateRows(parity), inner);
                    var imaginary = down == 0
                        ? []
                        : SumOfProducts(terms, weights[down].Imaginary.AlternateRows(parity), inner);
                    AddToLags(columns, down * shape.Pitch, across, parity, real, imaginary);
                }
            }
        }
    }

    // With n = 2i + parity and p = 2k + parity, by k and i. J of a negative order −l is (−1)^l·J_l.
    private static Matrix BesselProducts(Span<double> halves, int parity, int rows, int columns, Arena arena)
    {
        var products = arena.Zeros(rows, columns);
        for (var k = 0; k < rows; k++)
        {
            var row = products.Row(k);
            for (var i = 0; i < Math.Min(row.Length, halves.Length - k - parity); i++)
            {
                var sign = k > i && (k - i) % 2 == 1 ? -1 : 1;
                row[i] = (k + parity == 0 ? 1 : 2) * sign * halves[i + k + parity] * halves[Math.Abs(i - k)];
            }
        }

        return products;
    }

    private static Span<double> SumOfProducts(Matrix terms, Matrix weights, Arena arena)
    {
        var sums = arena.Zeros(1, terms.Columns).Entries;
        for (var k = 0; k < terms.Rows; k++)
        {
            Vectors.AddProducts(sums, 1, terms.Row(k), weights.Row(k));
        }

        return sums;
    }

    // r(middle ± across) = the even orders' sum ± j·the odd orders' sum.
    private static void AddToLags(
        Matrix columns, int middle, int across, int parity, Span<double> real, Span<double> imaginary)
    {
        ReadOnlySpan<int> signs = middle > 0 && across > 0 ? [1, -1] : [1];
        foreach (var sign in signs)
        {
            var lag = middle + (sign * across);
            Span<double> toReal = columns.Row(lag), toImaginary = columns.Row((columns.Rows / 2) + lag);
            Vectors.AddScaled(parity == 0 ? toReal : toImaginary, parity == 0 ? 1 : sign, real);
            if (!imaginary.IsEmpty)
            {
                Vectors.AddScaled(parity == 0 ? toImaginary : toReal, parity == 0 ? 1 : -sign, imaginary);
            }
        }
    }

    private double Argument(int lag) => 2 * Math.PI * spacingWavelengths * lag;

    /// <summary>
    /// For each step between rows, E[cos pψ·exp(−j·z·sin ψ)] by p and user. By the Jacobi–Anger expansion that is
    /// Σ_even J_m(z)·E[cos (p + m)ψ] − j·Σ_odd J_m(z)·E[sin (p + m)ψ], over m of both signs.
    /// </summary>
    private (Matrix Real, Matrix Imaginary)[] Weights(Toeplitz shape, double[] elevations, Arena arena)
    {
        int orders = Bessel.Orders(Argument(shape.Width - 1)), reach = Bessel.Orders(Argument(shape.Blocks - 1));
        var coefficients = Vectors.From(orders + (shape.Blocks > 1 ? reach : 0), coefficient);
        var nonZero = Array.FindLastIndex(coefficients, value => value != 0) + 1;
        var cosines = Harmonics.Table(elevations, coefficients, new double[coefficients.Length], arena);
        if (shape.Blocks == 1)
        {
            return [(cosines.RowRange(0, nonZero), default)];
        }

        var sines = Harmonics.Table(elevations, new double[coefficients.Length], coefficients, arena);
        var rows = Math.Min(orders, nonZero + reach);
        return [.. Enumerable.Range(0, shape.Blocks).Select(down =>
        {
            var bessel = Bessel.Sequence(Argument(down), new double[reach]).ToArray();
            return (Convolve(bessel, cosines, parity: 0), Convolve(bessel, sines, parity: 1));
        })];

        Matrix Convolve(double[] bessel, Matrix table, int parity)
        {
            var sums = arena.Zeros(rows, elevations.Length);
            for (var first = 0; first < 2; first++)
            {
                // The rows p = first, first + 2 and so on take the orders k = |p + m| of one parity.
                var firstOrder = (first + parity) % 2;
                var orderRows = table.RowRange(0, Math.Min(nonZero, rows + bessel.Length)).AlternateRows(firstOrder);
                using var inner = new Arena();
                var band = inner.Zeros(sums.AlternateRows(first).Rows, orderRows.Rows)
                    .Fill((i, k) => Weight(p: (2 * i) + first, order: (2 * k) + firstOrder));
                MatrixProduct.Add(sums.AlternateRows(first), parity == 0 ? 1 : -1, band, orderRows);
            }

            return sums;

            // m = order − p, and m = −order − p, whose signs in J and in the sine cancel.
            double Weight(int p, int order) => J(order - p) + (order > 0 ? J(order + p) : 0);
            double J(int m) =>
                Math.Abs(m) >= bessel.Length ? 0 : m < 0 && parity == 1 ? -bessel[-m] : bessel[Math.Abs(m)];
        }
    }
}
