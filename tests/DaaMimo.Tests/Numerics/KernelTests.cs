using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using DenseVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace DaaMimo.Tests.Numerics;

/// <summary>Each kernel against MathNet, at every size from 1 to 70.</summary>
public class KernelTests
{
    private static readonly int[] Sizes = [.. Enumerable.Range(1, 70)];
    private readonly Random _random = new(1);

    [Fact]
    public void VectorKernels() => Assert.All(Sizes, n =>
    {
        DenseVector a = RandomVector(n), b = RandomVector(n);
        double[] result = a.ToArray();
        Close.Absolute(a * b, Vectors.Dot(a.ToArray(), b.ToArray()), 1e-13);
        Vectors.Combine(result, 2, result, -3, b.ToArray());
        Same((2 * a) - (3 * b), result);
        Vectors.AddProducts(result, 0.5, a.ToArray(), b.ToArray());
        Same((2 * a) - (3 * b) + (0.5 * a.PointwiseMultiply(b)), result);
    });

    [Fact]
    public void MatrixTimesVector() => Assert.All(Sizes, n =>
    {
        var (a, x, y) = (RandomMatrix(n, 71 - n), RandomVector(71 - n), RandomVector(n));
        double[] product = new double[n], transposed = new double[71 - n];
        Ours(a).Multiply(x.ToArray(), product);
        Ours(a).AddWeightedRows(y.ToArray(), transposed);
        Same(a * x, product);
        Same(y * a, transposed);
    });

    [Fact]
    public void ProductWritesItsBlockAndNothingElse() => Assert.All([.. Sizes, 200, 391], n =>
    {
        int depth = (n * 7 % 70) + (n > 70 ? n : 1), columns = 71 - Math.Min(n, 70) + (n / 100 * 30);
        Dense a = RandomMatrix(n, depth), b = RandomMatrix(depth, columns), around = RandomMatrix(n + 2, columns + 2);
        Matrix plain = Ours(around), turned = Ours(around);
        MatrixProduct.Add(plain.Block(1, 1, n, columns), -2, Ours(a), Ours(b));
        MatrixProduct.Add(turned.Block(1, 1, n, columns), -2, Ours(a.Transpose()).Transposed, Ours(b.Transpose()).Transposed, new Workers(3));
        around.SetSubMatrix(1, 1, around.SubMatrix(1, n, 1, columns) - (2 * a * b));
        Same(around, plain);
        Assert.Equal(plain.Entries.ToArray(), turned.Entries.ToArray());
    });

    [Fact]
    public void CholeskyAndItsSolves() => Assert.All(Sizes, n =>
    {
        var (root, b, x) = (RandomMatrix(n, n), RandomMatrix(n, 71 - n), RandomVector(n));
        var a = root.TransposeThisAndMultiply(root) + Dense.Build.DenseIdentity(n);
        Matrix factor = Ours(a.UpperTriangle()), solved = Ours(b);
        Assert.True(Cholesky.Factor(factor));
        Same(a.Cholesky().Factor.Transpose(), Ours(Theirs(factor).UpperTriangle()));
        Cholesky.SolveLower(factor, solved);
        Cholesky.SolveUpper(factor, solved);
        Same(a.Solve(b), solved);
        var vector = x.ToArray();
        Cholesky.Solve(factor, vector);
        Same(a.Solve(x), vector);
        a[n - 1, n - 1] = -1;
        Assert.False(Cholesky.Factor(Ours(a)));
    });

    [Fact]
    public void MMatrixSolves() => Assert.All(Sizes, n =>
    {
        var (off, sums, b) = (RandomMatrix(n, n).PointwiseAbs(), RandomVector(n).PointwiseAbs() + 0.1, RandomVector(n));
        var a = Dense.Build.DenseOfDiagonalVector(off.RowSums() + sums) - off;
        var system = new MMatrix(Ours(off), sums.ToArray(), Workers.Single);
        double[] plain = b.ToArray(), transposed = b.ToArray();
        system.Solve(plain);
        system.SolveTransposed(transposed);
        Same(a.Solve(b), plain);
        Same(a.Transpose().Solve(b), transposed);
        var several = RandomMatrix(5, n);
        var rows = Ours(several);
        system.SolveRows(rows);
        Same(a.Solve(several.Transpose()).Transpose(), rows);

        // A·1 is the row sums, however small they are. An ordinary LU would lose every digit here.
        double[] tiny = (1e-40 * sums).ToArray(), ones = [.. tiny];
        new MMatrix(Ours(off), tiny, Workers.Single).Solve(ones);
        Same(DenseVector.Build.Dense(n, 1), ones);
    });

    [Fact]
    public void NonNegativeMinimumMeetsItsOptimalityConditions() => Assert.All(Sizes, n =>
    {
        var (f, d, a) = (RandomMatrix(n, n * 5 % 23), RandomVector(n).PointwiseAbs() + 0.05, RandomVector(n).PointwiseAbs());
        var dense = Dense.Build.DenseOfDiagonalVector(d) + (f.ColumnCount > 0 ? f * f.Transpose() : Dense.Build.Dense(n, n));
        var (y, free, workspace) = (new double[n], new bool[n], Vectors.From(DiagonalPlusLowRank.WorkspaceLength(Ours(f)), _ => 7));
        var matrix = new DiagonalPlusLowRank(d.ToArray(), Ours(f), Vectors.From(f.ColumnCount, _ => 1), workspace);
        var bound = matrix.MinimiseNonNegative(a.ToArray(), free, y);
        var slope = (dense * DenseVector.Build.Dense(y)) - a;
        Assert.All(Enumerable.Range(0, n), i => Close.Absolute(0, Math.Min(y[i], slope[i]), 1e-10));
        Close.Relative(a * DenseVector.Build.Dense(y), bound, 1e-10);

        var (b, support) = (RandomMatrix(n, 5), Dense.Build.Diagonal([.. free.Select(isFree => isFree ? 1.0 : 0)]));
        var sum = new Matrix(5, 5);
        matrix.AddInverseForm(sum, 2, Ours(b), free);
        var restricted = (support * dense * support) + Dense.Build.DenseIdentity(n) - support;
        Same((2 * (support * b).TransposeThisAndMultiply(restricted.Solve(support * b))).UpperTriangle(), Ours(Theirs(sum).UpperTriangle()));
    });

    [Fact]
    public void BlockPlusLowRankSolves() => Assert.All(Sizes, n =>
    {
        int[] starts = [0, .. Enumerable.Range(1, n - 1).Where(_ => _random.Next(4) == 0), n];
        var (v, b) = (RandomMatrix(n, 1 + (n % 9)), RandomVector(n));
        var (dense, matrix) = (v * v.Transpose(), new BlockPlusLowRank(starts, v.ColumnCount));
        Ours(v).CopyTo(matrix.V);
        foreach (var (index, (first, end)) in starts.Zip(starts.Skip(1)).Index())
        {
            var root = RandomMatrix(end - first, end - first);
            var block = (root * root.Transpose()) + Dense.Build.DenseIdentity(end - first);
            Ours(block.UpperTriangle()).CopyTo(matrix.Block(index));
            dense.SetSubMatrix(first, first, dense.SubMatrix(first, end - first, first, end - first) + block);
        }

        var x = b.ToArray();
        Assert.True(matrix.Factor(0, Workers.Single));
        matrix.Solve(x);
        Same(dense.Solve(b), x);
    });

    [Fact]
    public void HarmonicsAreCosinesAndSines() => Assert.All(Sizes, n =>
    {
        var angles = 4 * RandomVector(n);
        DenseVector a = RandomVector(300), b = RandomVector(300);
        using var arena = new Arena();
        var expected = Dense.Build.Dense(300, n, (order, i) => (a[order] * Math.Cos(order * angles[i])) + (b[order] * Math.Sin(order * angles[i])));
        Same(expected, Harmonics.Table(angles.ToArray(), a.ToArray(), b.ToArray(), arena));
    });

    [Fact]
    public void GaussLegendreIsExactForPolynomials() => Assert.All([.. Sizes, 700], n =>
    {
        var rule = GaussLegendre.Rule(n);
        Assert.All([0, 1, n - 1, n, (2 * n) - 2], degree =>
            Close.Absolute(degree % 2 == 0 ? 1.0 / (degree + 1) : 0, rule.Sum(point => point.Weight * Math.Pow(point.Node, degree)), 4e-15));
    });

    [Fact]
    public void PlaneWavesAreTheirSum() => Assert.All(Sizes, n =>
    {
        DenseVector angles = 4 * RandomVector(Lanes.Padded(71 - n)), offsets = RandomVector(1 + (n % 9)), weights = RandomVector(offsets.Count);
        var columns = new Matrix(2 * n, angles.Count);
        new PlaneWaves(7, [.. offsets.Zip(weights)]).Fill(columns, angles.ToArray());
        Same(Dense.Build.Dense(n, angles.Count, (m, i) => weights * Phases(m, i).PointwiseCos()), columns.RowRange(0, n));
        Same(Dense.Build.Dense(n, angles.Count, (m, i) => weights * Phases(m, i).PointwiseSin()), columns.RowRange(n, n));

        DenseVector Phases(int m, int i) => 7 * m * (offsets + angles[i]).PointwiseSin();
    });

    [Fact]
    public void BothRoutesToTheToeplitzTraces() => Assert.All(Sizes, n =>
    {
        var count = n > 20 ? 2 : 1 + (n % 11);
        Dense qs = ToeplitzColumns(n, count), rs = ToeplitzColumns(n, count), probe = ToeplitzColumns(n, 1);
        qs.SetRow(0, qs.Row(0) + 1);
        Matrix[] weights = [.. Enumerable.Range(0, 4).Select(_ => new Matrix(2 * n, count))];
        LevinsonTraces.Compute(Ours(qs), Ours(rs), weights[0], weights[1]);
        Assert.Null(CholeskyTraces.Compute(new(1, n), Ours(qs), Ours(rs), weights[2], weights[3], Workers.Single));
        for (var i = 0; i < count; i++)
        {
            var (r, t) = (Toeplitz(rs, i), Toeplitz(probe, 0));
            var w = Toeplitz(qs, i).Solve(r).ConjugateTranspose();
            Complex[] expected = [(w * r).PointwiseMultiply(t.Transpose()).RowSums().Sum(), w.PointwiseMultiply(t.Transpose()).RowSums().Sum()];
            Assert.All(weights.Index(), route => Close.Absolute(expected[route.Index % 2].Real, Theirs(route.Item).Column(i) * probe.Column(0), 1e-11 * n * n * n));
        }
    });

    private static MathNet.Numerics.LinearAlgebra.Matrix<Complex> Toeplitz(Dense columns, int i) => CreateMatrix.Dense(columns.RowCount / 2, columns.RowCount / 2, (p, q) =>
        new Complex(columns[Math.Abs(p - q), i], Math.Sign(p - q) * columns[(columns.RowCount / 2) + Math.Abs(p - q), i]));

    private static Matrix Ours(Dense dense)
    {
        var matrix = new Matrix(dense.RowCount, dense.ColumnCount);
        dense.ToRowMajorArray().CopyTo(matrix.Entries);
        return matrix;
    }

    private static Dense Theirs(Matrix matrix) => Dense.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j]);

    private static void Same(Dense expected, Matrix actual) => Close.Absolute(0, (expected - Theirs(actual)).FrobeniusNorm(), 1e-11 * (1 + expected.FrobeniusNorm()));

    private static void Same(DenseVector expected, double[] actual) => Close.Absolute(0, (expected - DenseVector.Build.Dense(actual)).L2Norm(), 1e-11 * (1 + expected.L2Norm()));

    private Dense RandomMatrix(int rows, int columns) => Dense.Build.Dense(rows, columns, (_, _) => (2 * _random.NextDouble()) - 1);

    private DenseVector RandomVector(int length) => RandomMatrix(length, 1).Column(0);

    // Sums of plane waves, which are positive semidefinite.
    private Dense ToeplitzColumns(int size, int count)
    {
        var phases = 3 * RandomMatrix(count, 4);
        return Dense.Build.Dense(2 * size, count, (m, i) => phases.Row(i).Sum(phase => m < size ? Math.Cos(m * phase) : Math.Sin((m - size) * phase)) / 4);
    }
}
