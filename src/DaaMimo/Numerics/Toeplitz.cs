namespace DaaMimo.Numerics;

/// <summary>
/// Hermitian Toeplitz and Toeplitz-block-Toeplitz matrices T of one shape, in real arithmetic. T[p, q] = r(x_p − x_q),
/// where index p = block·Width + i has the position x_p = block·(2·Width − 1) + i, and r(−m) = conj r(m).
/// One T is stored as a column of 2·Lags numbers: the real parts of r(m) for m ≥ 0, then the imaginary parts.
/// </summary>
internal readonly record struct Toeplitz(int Blocks, int Width)
{
    public int Size => Blocks * Width;

    /// <summary>The step in position from one block to the next.</summary>
    public int Pitch => (2 * Width) - 1;

    public int Lags => Position(Size - 1) + 1;

    /// <summary>The lags of both signs, and so the length of a spectrum.</summary>
    public int Frequencies => (2 * Lags) - 1;

    public int Position(int index) => (index / Width * Pitch) + (index % Width);

    /// <summary>A lag as a step between blocks, at least 0, and a step of either sign within a block.</summary>
    public (int Blocks, int Within) Split(int lag)
    {
        var blocks = (lag + Width - 1) / Pitch;
        return (blocks, lag - (blocks * Pitch));
    }

    /// <summary>How many entries of T are r(lag) or its conjugate.</summary>
    public int Occurrences(int lag)
    {
        var (blocks, within) = Split(lag);
        return (lag == 0 ? 1 : 2) * (Blocks - blocks) * (Width - Math.Abs(within));
    }

    /// <summary>
    /// With the reversal J, the unitary (I + j·J)/√2 turns every T into S[p, q] = Re T[p, q] − Im T[p, Size − 1 − q].
    /// </summary>
    public void FillRealForm(Matrix s, Matrix columns, int column)
    {
        int lags = Lags, middle = lags - 1;
        Span<double> real = stackalloc double[(2 * lags) - 1], imaginary = stackalloc double[(2 * lags) - 1];
        for (var m = 0; m < lags; m++)
        {
            real[middle - m] = real[middle + m] = columns[m, column];
            imaginary[middle - m] = -columns[lags + m, column];
            imaginary[middle + m] = columns[lags + m, column];
        }

        for (var p = 0; p < Size; p++)
        {
            for (int q = 0, x = Position(p), y = 0; q < Size; q += Width, y += Pitch)
            {
                var part = s.Row(p).Slice(q, Width);
                Vectors.Combine(part, 1, real.Slice(middle - x + y, Width), -1, imaginary.Slice(x + y, Width));
            }
        }
    }

    /// <summary>
    /// The weights whose dot product with any stored column is tr(A·S) = Σ Re r(m)·D(m) − Σ Im r(m)·H(m), with D and H
    /// the sums along A's diagonals and antidiagonals. A symmetric A's diagonal is overwritten.
    /// </summary>
    public void WriteWeights(Matrix a, bool symmetric, Matrix weights, int column)
    {
        int lags = Lags, middle = lags - 1;
        Span<double> diagonal = stackalloc double[(2 * lags) - 1], antidiagonal = stackalloc double[(2 * lags) - 1];
        for (var p = 0; p < Size; p++)
        {
            // Of a symmetric matrix only the upper triangle is there: count it twice, and the diagonal once.
            var (first, factor) = symmetric ? (p, 2) : (0, 1);
            a[p, p] /= factor;
            for (int q = first, x = Position(p); q < Size; q += Width - (q % Width))
            {
                var part = a.Row(p).Slice(q, Width - (q % Width));
                Vectors.AddScaled(diagonal.Slice(middle - x + Position(q), part.Length), factor, part);
                Vectors.AddScaled(antidiagonal.Slice(x + Position(q), part.Length), factor, part);
            }
        }

        for (var m = 0; m < lags; m++)
        {
            weights[m, column] = diagonal[middle + m] + (m == 0 ? 0 : diagonal[middle - m]);
            weights[lags + m, column] = antidiagonal[middle - m] - antidiagonal[middle + m];
        }
    }
}
