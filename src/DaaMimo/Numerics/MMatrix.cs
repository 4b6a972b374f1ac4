namespace DaaMimo.Numerics;

/// <summary>
/// The LU factors of a matrix whose off-diagonal entries are −N ≤ 0 and whose row sums s ≥ 0 are known.
/// Taking each pivot from its row's sum (Grassmann, Taksar and Heyman) means that nothing is ever subtracted,
/// so the tiny entries of a non-negative solution are as accurate as its large ones.
/// </summary>
internal sealed class MMatrix
{
    private const int Panel = 16;

    // −L below the diagonal, the pivots on it, and −U above it.
    private readonly Matrix _factors;

    /// <summary>Factors in place, and overwrites the sums. N's diagonal is not read.</summary>
    public MMatrix(Matrix offDiagonal, double[] rowSums, Workers workers)
    {
        _factors = offDiagonal;
        var size = rowSums.Length;
        for (var first = 0; first < size; first += Panel)
        {
            int end = Math.Min(first + Panel, size), rest = size - end;
            FactorPanelRows(first, end, rowSums);
            EliminateBelowPanel(first, end, rowSums);
            var below = _factors.Block(end, first, rest, end - first);
            var right = _factors.Block(first, end, end - first, rest);
            MatrixProduct.Add(_factors.Block(end, end, rest, rest), 1, below, right, workers);
        }
    }

    /// <summary>b ← A⁻¹b.</summary>
    public void Solve(Span<double> b)
    {
        for (var i = 0; i < b.Length; i++)
        {
            b[i] += Vectors.Dot(_factors.Row(i)[..i], b[..i]);
        }

        for (var i = b.Length - 1; i >= 0; i--)
        {
            var row = _factors.Row(i);
            b[i] = (b[i] + Vectors.Dot(row[(i + 1)..], b[(i + 1)..])) / row[i];
        }
    }

    /// <summary>The same for each row of a matrix, with most of the work in matrix products.</summary>
    public void SolveRows(Matrix rows)
    {
        if (rows.Rows == 1)
        {
            Solve(rows.Row(0));
            return;
        }

        using var arena = new Arena();
        var (size, b) = (rows.Columns, arena.Zeros(rows.Columns, rows.Rows));
        rows.TransposeInto(b);
        for (var first = 0; first < size; first += Panel)
        {
            var width = Math.Min(Panel, size - first);
            var left = _factors.Block(first, 0, width, first);
            MatrixProduct.Add(b.RowRange(first, width), 1, left, b.RowRange(0, first));
            for (var i = first; i < first + width; i++)
            {
                b.RowRange(first, i - first).AddWeightedRows(_factors.Row(i)[first..i], b.Row(i));
            }
        }

        for (var end = size; end > 0; end -= Panel)
        {
            int width = Math.Min(Panel, end), first = end - width, rest = size - end;
            var right = _factors.Block(first, end, width, rest);
            MatrixProduct.Add(b.RowRange(first, width), 1, right, b.RowRange(end, rest));
            for (var i = end - 1; i >= first; i--)
            {
                b.RowRange(i + 1, end - i - 1).AddWeightedRows(_factors.Row(i)[(i + 1)..end], b.Row(i));
                Vectors.Scale(b.Row(i), 1 / _factors[i, i], b.Row(i));
            }
        }

        b.TransposeInto(rows);
    }

    /// <summary>b ← A⁻ᵀb.</summary>
    public void SolveTransposed(Span<double> b)
    {
        for (var i = 0; i < b.Length; i++)
        {
            var row = _factors.Row(i);
            b[i] /= row[i];
            Vectors.AddScaled(b[(i + 1)..], b[i], row[(i + 1)..]);
        }

        for (var i = b.Length - 1; i >= 0; i--)
        {
            Vectors.AddScaled(b[..i], b[i], _factors.Row(i)[..i]);
        }
    }

    private void FactorPanelRows(int first, int end, double[] sums)
    {
        for (var k = first; k < end; k++)
        {
            var right = _factors.Row(k)[(k + 1)..];
            var pivot = _factors[k, k] = sums[k] + Vectors.Sum(right);
            for (var i = k + 1; i < end; i++)
            {
                var multiplier = _factors[i, k] /= pivot;
                Vectors.AddScaled(_factors.Row(i)[(k + 1)..], multiplier, right);
                sums[i] += multiplier * sums[k];
            }
        }
    }

    // The multipliers are N₂₁·U₁₁⁻¹, and U₁₁⁻¹ is non-negative too.
    private void EliminateBelowPanel(int first, int end, double[] sums)
    {
        int width = end - first, rest = sums.Length - end;
        if (rest == 0)
        {
            return;
        }

        using var arena = new Arena();
        Matrix inverse = arena.Zeros(width, width), original = arena.Zeros(rest, width);
        for (var i = width - 1; i >= 0; i--)
        {
            var row = _factors.Row(first + i)[first..end];
            inverse[i, i] = 1;
            inverse.RowRange(i + 1, width - i - 1).AddWeightedRows(row[(i + 1)..], inverse.Row(i));
            Vectors.Scale(inverse.Row(i), 1 / row[i], inverse.Row(i));
        }

        var below = _factors.Block(end, first, rest, width);
        below.CopyTo(original);
        below.Clear();
        MatrixProduct.Add(below, 1, original, inverse);
        for (var i = 0; i < rest; i++)
        {
            sums[end + i] += Vectors.Dot(below.Row(i), sums.AsSpan(first, width));
        }
    }
}
