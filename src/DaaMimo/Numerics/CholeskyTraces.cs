namespace DaaMimo.Numerics;

/// <summary>Traces of products of <see cref="Toeplitz"/> matrices, in real arithmetic and O(M³).</summary>
internal static class CholeskyTraces
{
    /// <summary>
    /// For each column of <paramref name="r"/>, finds the weights whose dot product with any stored T is
    /// tr(R·Q⁻¹·R·T) (<paramref name="quadratic"/>) and tr(R·Q⁻¹·T) (<paramref name="linear"/>).
    /// </summary>
    /// <returns>The first column whose Q is not positive definite, or null.</returns>
    public static int? Compute(Toeplitz shape, Matrix q, Matrix r, Matrix quadratic, Matrix linear, Workers workers)
    {
        var size = shape.Size;
        var qs = new Matrix(q.Columns, q.Rows);
        q.TransposeInto(qs);
        bool HaveOneQ(int one, int other) => qs.Row(one).SequenceEqual(qs.Row(other));
        var problems = Enumerable.Range(0, q.Columns).ToArray();
        var sharingQ = problems.GroupBy(column => problems.First(earlier => HaveOneQ(earlier, column))).ToArray();
        var failed = new bool[q.Columns];
        workers.For(sharingQ.Length, 3.0 * size * size * size * q.Columns, group =>
        {
            using var arena = new Arena();
            Matrix factor = arena.Zeros(size, size), x = arena.Zeros(size, size), product = arena.Zeros(size, size);
            shape.FillRealForm(factor, q, sharingQ[group].Key);
            if (!Cholesky.Factor(factor))
            {
                failed[sharingQ[group].Key] = true;
                return;
            }

            foreach (var column in sharingQ[group])
            {
                // With Q = UᵀU and X = U⁻ᵀR: R·Q⁻¹·R = XᵀX and Q⁻¹·R = U⁻¹X.
                shape.FillRealForm(x, r, column);
                Cholesky.SolveLower(factor, x);
                product.Clear();
                MatrixProduct.AddUpper(product, 1, x.Transposed, x);
                shape.WriteWeights(product, symmetric: true, quadratic, column);
                Cholesky.SolveUpper(factor, x);
                shape.WriteWeights(x, symmetric: false, linear, column);
            }
        });
        return Array.IndexOf(failed, true) is >= 0 and var first ? first : null;
    }
}
