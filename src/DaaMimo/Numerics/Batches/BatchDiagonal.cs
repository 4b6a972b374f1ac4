using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>
/// Sums Re g and |g|² for the inner product g of each column of B with the same column of A. A typical value is
/// subtracted from g first, so that its variance survives the rounding even where it is tiny.
/// </summary>
internal sealed unsafe class BatchDiagonal(Batch a, Batch b, BatchFactory batches)
{
    private readonly BatchSums _differences = batches.NewSums(b.Columns), _squares = batches.NewSums(b.Columns);
    private readonly double[] _offsets = new double[b.Columns];
    private long _added;

    public void Add()
    {
        Vectors.RequireEqual(a.Rows, b.Rows);
        var isFirst = _added == 0;
        b.Precision.Run(new Addition(a.ColumnRange(0, b.Columns), b, _differences, _squares, _offsets, isFirst));
        _added += b.Precision.Count;
    }

    public double RealTotal(int column) => _differences.Total(column) + (_added * _offsets[column]);

    public double SquareTotal(int column) =>
        _squares.Total(column) + (_offsets[column] * (_differences.Total(column) + RealTotal(column)));

    private readonly struct Addition(
        Batch a, Batch b, BatchSums differences, BatchSums squares, double[] offsets, bool isFirst) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            for (var j = 0; j < offsets.Length; j++)
            {
                ComplexLanes<T> product = default;
                ComplexLanes<T>* left = a.At<T>(0, j), right = b.At<T>(0, j);
                for (var k = a.Rows; k > 0; k--, left += a.RowStride, right += b.RowStride)
                {
                    product.AddTimesConjugate(*left, *right);
                }

                if (isFirst)
                {
                    offsets[j] = (float)(T.Sum(product.Real) / T.Count);
                }

                product.Real -= T.All(offsets[j]);
                differences.Start<T>()[j] += product.Real;
                squares.Start<T>()[j] = product.AddSquareTo(squares.Start<T>()[j]);
            }
        }
    }
}
