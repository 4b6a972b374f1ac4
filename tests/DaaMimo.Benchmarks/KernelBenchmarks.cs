using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using MathNet.Numerics.LinearAlgebra.Double;
using Matrix = DaaMimo.Numerics.Matrix;

namespace DaaMimo.Benchmarks;

/// <summary>Our kernels beside MathNet's, on one thread.</summary>
[Config(typeof(WithFlops))]
public class KernelBenchmarks
{
    private Matrix _a, _result;
    private DenseMatrix _theirA = null!, _theirResult = null!;

    [Params(60, 256)]
    public int Size { get; set; }

    [GlobalSetup]
    public void MakePositiveDefiniteMatrices()
    {
        var random = new Random(1);
        var root = DenseMatrix.Create(Size, Size, (_, _) => random.NextDouble() - 0.5);
        (_theirA, _theirResult) = (DenseMatrix.OfMatrix(root.TransposeThisAndMultiply(root) + DenseMatrix.CreateIdentity(Size)), new(Size));
        (_a, _result) = (new(Size, Size), new(Size, Size));
        _theirA.Values.CopyTo(_a.Entries);
    }

    [Benchmark]
    [Flops(2)]
    public void Product()
    {
        _result.Clear();
        MatrixProduct.Add(_result, 1, _a, _a);
    }

    [Benchmark]
    [Flops(2)]
    public void MathNetProduct() => _theirA.Multiply(_theirA, _theirResult);

    [Benchmark]
    [Flops(1.0 / 3)]
    public bool Factor()
    {
        _a.CopyTo(_result);
        return Cholesky.Factor(_result);
    }

    [Benchmark]
    [Flops(1.0 / 3)]
    public object MathNetFactor() => _theirA.Cholesky();

    [Benchmark]
    [Flops(7.0 / 3)]
    public object FactorAndSolve()
    {
        Factor();
        var solution = new Matrix(_a.Entries.ToArray(), _a.Rows, _a.Columns);
        Cholesky.SolveLower(_result, solution);
        Cholesky.SolveUpper(_result, solution);
        return solution;
    }

    [Benchmark]
    [Flops(7.0 / 3)]
    public object MathNetFactorAndSolve() => _theirA.Cholesky().Solve(_theirA);

    private sealed class WithFlops : ManualConfig
    {
        public WithFlops() => AddColumn(new FlopsColumn());
    }
}
