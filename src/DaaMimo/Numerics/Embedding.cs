using System.Numerics;

namespace DaaMimo.Numerics;

/// <summary>
/// A complex matrix as a real one of twice the size, in which a + j·b is the block [[a, −b], [b, a]]. Products,
/// inverses and Cholesky factors carry over, and the transpose is the adjoint, so the real kernels serve for both.
/// </summary>
internal static class Embedding
{
    /// <param name="entries">Of the complex matrix, by rows.</param>
    public static void Fill(Matrix embedded, ReadOnlySpan<Complex> entries)
    {
        for (int p = 0, next = 0; p < embedded.Rows; p += 2)
        {
            Span<double> upper = embedded.Row(p), lower = embedded.Row(p + 1);
            for (var q = 0; q < upper.Length; q += 2, next++)
            {
                upper[q] = lower[q + 1] = entries[next].Real;
                lower[q] = entries[next].Imaginary;
                upper[q + 1] = -lower[q];
            }
        }
    }

    /// <summary>The weights whose real dot product with a Hermitian matrix's entries is tr(W·its embedding).</summary>
    public static void WriteWeights(Matrix w, Span<Complex> weights)
    {
        for (int p = 0, next = 0; p < w.Rows; p += 2)
        {
            Span<double> upper = w.Row(p), lower = w.Row(p + 1);
            for (var q = 0; q < upper.Length; q += 2)
            {
                weights[next++] = new(upper[q] + lower[q + 1], lower[q] - upper[q + 1]);
            }
        }
    }
}
