namespace DaaMimo.Numerics;

/// <summary>
/// A = diag(d) + F·Fᵀ with d > 0 and F = C·diag(w), and its non-negative least squares. With G = d^(−½)·F, it factors
/// the smaller of I + G·Gᵀ and I + Gᵀ·G, so a long d with few columns of F is cheap, and so is the reverse.
/// </summary>
internal readonly ref struct DiagonalPlusLowRank
{
    private readonly ReadOnlySpan<double> _diagonal, _weights;
    private readonly Matrix _c;

    // d^(−½) on the free entries, and 0 on those held at zero.
    private readonly Span<double> _scale;
    private readonly Matrix _g;
    private readonly Matrix _factor;

    /// <param name="workspace">Of at least <see cref="WorkspaceLength"/>. It serves one matrix after another.</param>
    public DiagonalPlusLowRank(
        ReadOnlySpan<double> diagonal, Matrix c, ReadOnlySpan<double> weights, double[] workspace)
    {
        var order = Math.Min(c.Rows, c.Columns);
        _diagonal = diagonal;
        _weights = weights;
        _c = c;
        _scale = workspace.AsSpan(0, c.Rows);
        _g = new(workspace, c.Rows, c.Columns, offset: c.Rows);
        _factor = new(workspace, order, order, offset: c.Rows * (1 + c.Columns));
    }

    private bool IsLowRank => _c.Columns < _c.Rows;

    public static int WorkspaceLength(Matrix c) => c.Rows * (1 + (2 * c.Columns));

    /// <summary>
    /// Minimises yᵀAy/2 − aᵀy over y ≥ 0 by block principal pivoting, with Murty's rule against cycling.
    /// <paramref name="free"/> is a guess at y's support, and becomes that support.
    /// </summary>
    /// <returns>An upper bound on (aᵀy)²/yᵀAy over all y ≥ 0, from the dual: true even where y is inexact.</returns>
    public double MinimiseNonNegative(ReadOnlySpan<double> a, Span<bool> free, Span<double> y)
    {
        const int Patience = 3;
        Span<double> t = stackalloc double[_c.Columns], weighted = stackalloc double[_c.Columns];
        Span<int> wrong = stackalloc int[a.Length];
        int fewest = int.MaxValue, tries = Patience;
        for (var round = 0; ; round++)
        {
            Factor(free);
            Solve(a, y, t);

            // For any t, (aᵀy)²/yᵀAy ≤ tᵀt + Σ max(a − F·t, 0)²/d. At t = Fᵀy it is tight.
            var bound = Vectors.Dot(t, t);
            var wrongCount = 0;
            weighted.Clear();
            Vectors.AddProducts(weighted, 1, _weights, t);
            for (var i = 0; i < a.Length; i++)
            {
                var surplus = a[i] - Vectors.Dot(_c.Row(i), weighted);
                bound += surplus <= 0 ? 0 : surplus * surplus / _diagonal[i];
                if (free[i] ? y[i] < 0 : surplus > 1e-13 * a[i])
                {
                    wrong[wrongCount++] = i;
                }

                y[i] = Math.Max(y[i], 0);
            }

            // Rounding can make even Murty's rule cycle.
            if (wrongCount == 0 || round > 50 + (10 * a.Length))
            {
                return bound;
            }

            (fewest, tries) = wrongCount < fewest ? (wrongCount, Patience) : (fewest, tries - 1);
            for (var k = tries >= 0 ? 0 : wrongCount - 1; k < wrongCount; k++)
            {
                free[wrong[k]] ^= true;
            }
        }
    }

    /// <summary>Adds factor·Bᵀ·A⁻¹·B to the upper triangle of a sum, on the free entries. Overwrites B.</summary>
    public void AddInverseForm(Matrix sum, double factor, Matrix b, ReadOnlySpan<bool> free)
    {
        Factor(free);
        for (var i = 0; i < b.Rows; i++)
        {
            Vectors.Scale(b.Row(i), _scale[i], b.Row(i));
        }

        if (IsLowRank)
        {
            // (I + G·Gᵀ)⁻¹ = I − G·(I + GᵀG)⁻¹·Gᵀ.
            using var arena = new Arena();
            var reduced = arena.Zeros(_g.Columns, b.Columns);
            MatrixProduct.Add(reduced, 1, _g.Transposed, b);
            Cholesky.SolveLower(_factor, reduced);
            MatrixProduct.AddUpper(sum, -factor, reduced.Transposed, reduced);
        }
        else
        {
            Cholesky.SolveLower(_factor, b);
        }

        // The rows off the support are zero.
        var used = 0;
        for (var i = 0; i < b.Rows; i++)
        {
            if (_scale[i] != 0)
            {
                b.Row(i).CopyTo(b.Row(used++));
            }
        }

        MatrixProduct.AddUpper(sum, factor, b.RowRange(0, used).Transposed, b.RowRange(0, used));
    }

    private void Factor(ReadOnlySpan<bool> free)
    {
        for (var i = 0; i < _scale.Length; i++)
        {
            _scale[i] = free[i] ? 1 / Math.Sqrt(_diagonal[i]) : 0;
            Span<double> g = _g.Row(i), c = _c.Row(i);
            for (var k = 0; k < g.Length; k++)
            {
                g[k] = _scale[i] * c[k] * _weights[k];
            }
        }

        if (IsLowRank)
        {
            _factor.Clear();
            MatrixProduct.AddUpper(_factor, 1, _g.Transposed, _g);
        }

        for (var i = 0; i < _factor.Rows; i++)
        {
            if (!IsLowRank)
            {
                _g.RowRange(i, _g.Rows - i).Multiply(_g.Row(i), _factor.Row(i)[i..]);
            }

            _factor[i, i] += 1;
        }

        // The identity keeps this positive definite. Only NaN can fail, and that reaches the bound.
        Cholesky.Factor(_factor);
    }

    // y = A⁻¹a on the free entries, and t = Fᵀy.
    private void Solve(ReadOnlySpan<double> a, Span<double> y, Span<double> t)
    {
        for (var i = 0; i < y.Length; i++)
        {
            y[i] = _scale[i] * a[i];
        }

        if (!IsLowRank)
        {
            Cholesky.Solve(_factor, y);
        }

        t.Clear();
        _g.AddWeightedRows(y, t);
        if (IsLowRank)
        {
            Cholesky.Solve(_factor, t);
        }

        for (var i = 0; i < y.Length; i++)
        {
            y[i] = _scale[i] * (y[i] - (IsLowRank ? Vectors.Dot(_g.Row(i), t) : 0));
        }
    }
}
