namespace DaaMimo.Numerics;

/// <summary>
/// Traces of products of Hermitian Toeplitz matrices, in real arithmetic and O(M³). Such a matrix is stored as a
/// column of 2M numbers: the real parts of its first column, then the imaginary parts.
/// </summary>
internal static class CholeskyTraces
{
    /// <summary>
    /// For each column of <paramref name="r"/>, finds the weights whose dot product with any stored T is
    /// tr(R·Q⁻¹·R·T) (<paramref name="quadratic"/>) and tr(R·Q⁻¹·T) (<paramref name="linear"/>).
    /// </summary>
    /// <returns>The first column whose Q is not positive definite, or null.</returns>
    public static int? Compute(Matrix q, Matrix r, Matrix quadratic, Matrix linear, Workers workers)
    {
        var size = q.Rows / 2;
        var problems = Enumerable.Range(0, q.Columns).ToArray();
        var sharingQ = problems.GroupBy(column => problems.First(earlier => Same(q, earlier, column))).ToArray();
        var failed = new bool[q.Columns];
        workers.For(sharingQ.Length, 3.0 * size * size * size * q.Columns, group =>
        {
            Matrix factor = new(size, size), x = new(size, size), product = new(size, size);
            FillRealForm(factor, q, sharingQ[group].Key);
            if (!Cholesky.Factor(factor))
            {
                failed[sharingQ[group].Key] = true;
                return;
            }

            foreach (var column in sharingQ[group])
            {
                // With Q = UᵀU and X = U⁻ᵀR: R·Q⁻¹·R = XᵀX and Q⁻¹·R = U⁻¹X.
                FillRealForm(x, r, column);
                Cholesky.SolveLower(factor, x);
                product.Clear();
                MatrixProduct.AddUpper(product, 1, x.Transposed, x);
                WriteWeights(product, symmetric: true, quadratic, column);
                Cholesky.SolveUpper(factor, x);
                WriteWeights(x, symmetric: false, linear, column);
            }
        });
        return Array.IndexOf(failed, true) is >= 0 and var first ? first : null;
    }

    private static bool Same(Matrix columns, int one, int other)
    {
        var row = 0;
        while (row < columns.Rows && columns[row, one].Equals(columns[row, other]))
        {
            row++;
        }

        return row == columns.Rows;
    }

    // One unitary change of basis turns each into S[p, q] = Re r(p − q) − Im r(p + q − M + 1), and keeps traces.
    private static void FillRealForm(Matrix s, Matrix columns, int column)
    {
        int size = s.Rows, middle = size - 1;
        double[] real = new double[(2 * size) - 1], imaginary = new double[(2 * size) - 1];
        for (var m = 0; m < size; m++)
        {
            real[middle - m] = real[middle + m] = columns[m, column];
            imaginary[middle - m] = -columns[size + m, column];
            imaginary[middle + m] = columns[size + m, column];
        }

        for (var p = 0; p < size; p++)
        {
            Vectors.Combine(s.Row(p), 1, real.AsSpan(middle - p, size), -1, imaginary.AsSpan(p, size));
        }
    }

    // tr(A·S) = Σ Re r(m)·D(m) − Σ Im r(m)·H(m), with D and H the sums along A's diagonals and antidiagonals.
    private static void WriteWeights(Matrix a, bool symmetric, Matrix weights, int column)
    {
        int size = a.Rows, middle = size - 1;
        double[] diagonal = new double[(2 * size) - 1], antidiagonal = new double[(2 * size) - 1];
        for (var p = 0; p < size; p++)
        {
            // Of a symmetric matrix only the upper triangle is there: count it twice, and the diagonal once.
            var (first, factor) = symmetric ? (p, 2) : (0, 1);
            a[p, p] /= factor;
            var row = a.Row(p)[first..];
            Vectors.AddScaled(diagonal.AsSpan(middle - p + first, row.Length), factor, row);
            Vectors.AddScaled(antidiagonal.AsSpan(p + first, row.Length), factor, row);
        }

        for (var m = 0; m < size; m++)
        {
            weights[m, column] = diagonal[middle + m] + (m == 0 ? 0 : diagonal[middle - m]);
            weights[size + m, column] = antidiagonal[middle - m] - antidiagonal[middle + m];
        }
    }
}
