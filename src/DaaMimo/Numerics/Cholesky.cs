namespace DaaMimo.Numerics;

/// <summary>A = UᵀU with U upper triangular. Recursive halving leaves most work to the matrix product.</summary>
internal static class Cholesky
{
    private const int Unblocked = 12;

    /// <summary>Replaces A's upper triangle by U; the lower is not read. False if A is not positive definite.</summary>
    public static bool Factor(Matrix a)
    {
        if (a.Rows <= Unblocked)
        {
            return FactorSmall(a);
        }

        var (top, corner, bottom) = Split(a);
        if (!Factor(top))
        {
            return false;
        }

        SolveLower(top, corner);
        MatrixProduct.AddUpper(bottom, -1, corner.Transposed, corner);
        return Factor(bottom);
    }

    /// <summary>B ← U⁻ᵀB.</summary>
    public static void SolveLower(Matrix u, Matrix b)
    {
        if (u.Rows <= Unblocked)
        {
            Span<double> weights = stackalloc double[Unblocked];
            for (var i = 0; i < u.Rows; i++)
            {
                for (var above = 0; above < i; above++)
                {
                    weights[above] = -u[above, i];
                }

                var row = b.Row(i);
                b.RowRange(0, i).AddWeightedRows(weights, row);
                Vectors.Scale(row, 1 / u[i, i], row);
            }

            return;
        }

        var (top, corner, bottom) = Split(u);
        Matrix first = b.RowRange(0, top.Rows), second = b.RowRange(top.Rows, bottom.Rows);
        SolveLower(top, first);
        MatrixProduct.Add(second, -1, corner.Transposed, first);
        SolveLower(bottom, second);
    }

    /// <summary>B ← U⁻¹B.</summary>
    public static void SolveUpper(Matrix u, Matrix b)
    {
        if (u.Rows <= Unblocked)
        {
            for (var i = u.Rows - 1; i >= 0; i--)
            {
                var row = b.Row(i);
                Vectors.Scale(row, 1 / u[i, i], row);
                for (var above = 0; above < i; above++)
                {
                    Vectors.AddScaled(b.Row(above), -u[above, i], row);
                }
            }

            return;
        }

        var (top, corner, bottom) = Split(u);
        Matrix first = b.RowRange(0, top.Rows), second = b.RowRange(top.Rows, bottom.Rows);
        SolveUpper(bottom, second);
        MatrixProduct.Add(first, -1, corner, second);
        SolveUpper(top, first);
    }

    /// <summary>b ← U⁻ᵀb.</summary>
    public static void SolveLower(Matrix u, Span<double> b)
    {
        for (var i = 0; i < b.Length; i++)
        {
            var row = u.Row(i);
            b[i] /= row[i];
            Vectors.AddScaled(b[(i + 1)..], -b[i], row[(i + 1)..]);
        }
    }

    /// <summary>b ← U⁻¹b.</summary>
    public static void SolveUpper(Matrix u, Span<double> b)
    {
        for (var i = b.Length - 1; i >= 0; i--)
        {
            var row = u.Row(i);
            b[i] = (b[i] - Vectors.Dot(row[(i + 1)..], b[(i + 1)..])) / row[i];
        }
    }

    /// <summary>b ← A⁻¹b.</summary>
    public static void Solve(Matrix u, Span<double> b)
    {
        SolveLower(u, b);
        SolveUpper(u, b);
    }

    private static (Matrix Top, Matrix Corner, Matrix Bottom) Split(Matrix a)
    {
        int half = ((a.Rows / 2) + 3) / 4 * 4, rest = a.Rows - half;
        return (a.Block(0, 0, half, half), a.Block(0, half, half, rest), a.Block(half, half, rest, rest));
    }

    private static bool FactorSmall(Matrix a)
    {
        for (var k = 0; k < a.Rows; k++)
        {
            var pivotRow = a.Row(k);
            if (!(pivotRow[k] > 0 && double.IsFinite(pivotRow[k])))
            {
                return false;
            }

            var scale = 1 / Math.Sqrt(pivotRow[k]);
            for (var j = k; j < pivotRow.Length; j++)
            {
                pivotRow[j] *= scale;
            }

            for (var i = k + 1; i < a.Rows; i++)
            {
                var row = a.Row(i);
                for (var j = i; j < row.Length; j++)
                {
                    row[j] -= pivotRow[i] * pivotRow[j];
                }
            }
        }

        return true;
    }
}
