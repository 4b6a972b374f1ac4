namespace DaaMimo.Numerics;

/// <summary>
/// Hermitian Toeplitz matrices in real arithmetic. One is stored as a column of 2M numbers: the real parts of its first
/// column r, then the imaginary parts.
/// </summary>
internal static class Toeplitz
{
    /// <summary>One unitary change of basis turns each into S[p, q] = Re r(p − q) − Im r(p + q − M + 1).</summary>
    public static void FillRealForm(Matrix s, Matrix columns, int column)
    {
        int size = s.Rows, middle = size - 1;
        Span<double> real = stackalloc double[(2 * size) - 1], imaginary = stackalloc double[(2 * size) - 1];
        for (var m = 0; m < size; m++)
        {
            real[middle - m] = real[middle + m] = columns[m, column];
            imaginary[middle - m] = -columns[size + m, column];
            imaginary[middle + m] = columns[size + m, column];
        }

        for (var p = 0; p < size; p++)
        {
            Vectors.Combine(s.Row(p), 1, real.Slice(middle - p, size), -1, imaginary.Slice(p, size));
        }
    }

    /// <summary>
    /// The weights whose dot product with any stored column is tr(A·S) = Σ Re r(m)·D(m) − Σ Im r(m)·H(m), with D and H
    /// the sums along A's diagonals and antidiagonals. A symmetric A's diagonal is overwritten.
    /// </summary>
    public static void WriteWeights(Matrix a, bool symmetric, Matrix weights, int column)
    {
        int size = a.Rows, middle = size - 1;
        Span<double> diagonal = stackalloc double[(2 * size) - 1], antidiagonal = stackalloc double[(2 * size) - 1];
        for (var p = 0; p < size; p++)
        {
            // Of a symmetric matrix only the upper triangle is there: count it twice, and the diagonal once.
            var (first, factor) = symmetric ? (p, 2) : (0, 1);
            a[p, p] /= factor;
            var row = a.Row(p)[first..];
            Vectors.AddScaled(diagonal.Slice(middle - p + first, row.Length), factor, row);
            Vectors.AddScaled(antidiagonal.Slice(p + first, row.Length), factor, row);
        }

        for (var m = 0; m < size; m++)
        {
            weights[m, column] = diagonal[middle + m] + (m == 0 ? 0 : diagonal[middle - m]);
            weights[size + m, column] = antidiagonal[middle - m] - antidiagonal[middle + m];
        }
    }
}
