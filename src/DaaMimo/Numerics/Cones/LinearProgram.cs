namespace DaaMimo.Numerics.Cones;

/// <summary>
/// Minimise cᵀy such that A·y ≥ b and y ≥ 0, with far more variables than constraints. The cone solver gets the dual,
/// maximise bᵀw such that Aᵀw ≤ c and w ≥ 0, whose normal equations have a row for each constraint.
/// </summary>
internal sealed class LinearProgram : IConeProgram
{
    private readonly Matrix _columns, _weighted, _normal, _factor;
    private readonly double[] _columnScales;

    /// <param name="columns">Aᵀ. Each of its rows is scaled in place to a largest entry of 1.</param>
    /// <param name="bounds">b.</param>
    /// <param name="costs">c.</param>
    public LinearProgram(Matrix columns, double[] bounds, double[] costs, Arena arena)
    {
        _columns = columns;
        _columnScales = Vectors.From(columns.Rows, j =>
            1 / Math.Max(costs[j], Math.Max(Vectors.Max(columns.Row(j)), -Vectors.Min(columns.Row(j)))));
        for (var j = 0; j < columns.Rows; j++)
        {
            Vectors.Scale(columns.Row(j), _columnScales[j], columns.Row(j));
        }

        Cost = Array.ConvertAll(bounds, bound => -bound);
        Offset = [.. costs.Zip(_columnScales, (cost, scale) => cost * scale), .. new double[bounds.Length]];
        Cones = new([new Orthant(Offset.Length)]);
        _weighted = arena.Zeros(columns.Rows, bounds.Length);
        _normal = arena.Zeros(bounds.Length, bounds.Length);
        _factor = arena.Zeros(bounds.Length, bounds.Length);
    }

    public double[] Cost { get; }

    public double[] Offset { get; }

    public ConeProduct Cones { get; }

    private int Variables => _columns.Rows;

    /// <summary>y at the solver's iterate.</summary>
    public double[] Solution(ConeSolver solver) =>
        Vectors.From(Variables, j => solver.Z[j] * _columnScales[j] / solver.Tau);

    /// <summary>w at the solver's iterate, taken from the slacks of w ≥ 0, which are always positive.</summary>
    public double[] Multipliers(ConeSolver solver) =>
        Vectors.From(Cost.Length, i => solver.Slacks[Variables + i] / solver.Tau);

    public void AddProduct(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        var product = new double[Variables];
        _columns.Multiply(x, product);
        Vectors.AddScaled(sum[..Variables], factor, product);
        Vectors.AddScaled(sum[Variables..], -factor, x);
    }

    public void AddTransposedProduct(Span<double> sum, double factor, ReadOnlySpan<double> z)
    {
        var product = new double[sum.Length];
        _columns.AddWeightedRows(z[..Variables], product);
        Vectors.AddScaled(sum, factor, product);
        Vectors.AddScaled(sum, -factor, z[Variables..]);
    }

    public bool FactorNormalEquations()
    {
        var weights = Vectors.From(Offset.Length, _ => 1);
        Cones.Unscale(weights);
        for (var j = 0; j < Variables; j++)
        {
            Vectors.Scale(_weighted.Row(j), weights[j], _columns.Row(j));
        }

        _normal.Clear();
        MatrixProduct.AddUpper(_normal, 1, _weighted.Transposed, _weighted);
        for (var i = 0; i < Cost.Length; i++)
        {
            _normal[i, i] += weights[Variables + i] * weights[Variables + i];
        }

        return Loading.LinearStep.Try(TryFactor) is not null;

        bool TryFactor(double loading)
        {
            _normal.CopyTo(_factor);
            for (var i = 0; i < Cost.Length; i++)
            {
                _factor[i, i] *= 1 + loading;
            }

            return Cholesky.Factor(_factor);
        }
    }

    public void SolveNormalEquations(Span<double> b) => Cholesky.Solve(_factor, b);
}
