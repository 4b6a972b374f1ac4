namespace DaaMimo.Numerics;

/// <summary>
/// The Cholesky factor of a positive definite H = blockdiag(D) + V·Vᵀ, in time linear in its size. Eliminating a block
/// leaves blockdiag(D) + V·P·Vᵀ, so only the small matrix P changes, as in a Kalman filter. D may be indefinite.
/// </summary>
internal sealed class BlockPlusLowRank
{
    // Smaller blocks are merged, to give the matrix product something to work on.
    private const int MinBlock = 24;

    private readonly List<(int First, Matrix Entries, Matrix Factor)> _blocks = [];
    private readonly Matrix[] _given;

    // Block row i of the factor is (U_i, K_i·Vᵀ).
    private readonly Matrix _k;
    private readonly Matrix _p;

    /// <param name="blockStart">Where each block begins, and lastly the size of H.</param>
    /// <param name="rank">The columns of V.</param>
    public BlockPlusLowRank(int[] blockStart, int rank)
    {
        (V, _k, _p) = (new Matrix(blockStart[^1], rank), new Matrix(blockStart[^1], rank), new Matrix(rank, rank));
        _given = new Matrix[blockStart.Length - 1];
        for (int block = 0, end; block < _given.Length; block = end)
        {
            var first = blockStart[block];
            end = block + 1;
            while (end < _given.Length && blockStart[end] - first < MinBlock)
            {
                end++;
            }

            var size = blockStart[end] - first;
            _blocks.Add((first, new Matrix(size, size), new Matrix(size, size)));
            for (var i = block; i < end; i++)
            {
                int offset = blockStart[i] - first, length = blockStart[i + 1] - blockStart[i];
                _given[i] = _blocks[^1].Entries.Block(offset, offset, length, length);
            }
        }
    }

    public Matrix V { get; }

    /// <summary>One block of D, of which the caller fills the upper triangle.</summary>
    public Matrix Block(int index) => _given[index];

    /// <summary>Factors H with its diagonal raised by a relative amount. False if that is indefinite.</summary>
    public bool Factor(double regularisation, Workers workers)
    {
        _k.Clear();
        _p.Clear();
        _p.AddToDiagonal(1);
        foreach (var (first, entries, factor) in _blocks)
        {
            Matrix v = V.RowRange(first, factor.Rows), k = _k.RowRange(first, factor.Rows);
            entries.CopyTo(factor);
            for (var i = 0; i < factor.Rows; i++)
            {
                factor[i, i] += regularisation * (Math.Abs(factor[i, i]) + Vectors.Dot(v.Row(i), v.Row(i)));
            }

            MatrixProduct.Add(k, 1, v, _p);
            MatrixProduct.AddUpper(factor, 1, k, v.Transposed);
            if (!Cholesky.Factor(factor))
            {
                return false;
            }

            Cholesky.SolveLower(factor, k);
            MatrixProduct.Add(_p, -1, k.Transposed, k, workers);
        }

        return true;
    }

    /// <summary>b ← H⁻¹b.</summary>
    public void Solve(Span<double> b)
    {
        var carried = new double[V.Columns];
        foreach (var (first, _, factor) in _blocks)
        {
            var part = b.Slice(first, factor.Rows);
            Subtract(part, V.RowRange(first, factor.Rows), carried);
            Cholesky.SolveLower(factor, part);
            _k.RowRange(first, factor.Rows).AddWeightedRows(part, carried);
        }

        Array.Clear(carried);
        for (var i = _blocks.Count - 1; i >= 0; i--)
        {
            var (first, _, factor) = _blocks[i];
            var part = b.Slice(first, factor.Rows);
            Subtract(part, _k.RowRange(first, factor.Rows), carried);
            Cholesky.SolveUpper(factor, part);
            V.RowRange(first, factor.Rows).AddWeightedRows(part, carried);
        }
    }

    private static void Subtract(Span<double> b, Matrix a, double[] x)
    {
        Span<double> product = stackalloc double[b.Length];
        a.Multiply(x, product);
        Vectors.AddScaled(b, -1, product);
    }
}
