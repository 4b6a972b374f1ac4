using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Kernels on each column w of a batch by itself.</summary>
internal static unsafe class BatchColumns
{
    /// <summary>result = factor·source.</summary>
    public static void Scale(Batch result, double factor, Batch source)
    {
        Vectors.RequireEqual(result.Rows, source.Rows);
        Vectors.RequireEqual(result.Columns, source.Columns);
        result.Precision.Run(new Scaling(result, factor, source));
    }

    /// <summary>w ← w/‖w‖.</summary>
    public static void Normalise(Batch columns) => columns.Precision.Run(new Normalisation(columns));

    /// <summary>sum += constant·factor·source, where the factor has one entry.</summary>
    public static void AddTimes(Batch sum, Complex constant, Batch factor, Batch source)
    {
        Vectors.RequireEqual(sum.Rows, source.Rows);
        Vectors.RequireEqual(sum.Columns, source.Columns);
        sum.Precision.Run(new Accumulation(sum, constant, factor, source));
    }

    /// <summary>Sets the lanes from this one on to zero, so that they add nothing to any sum.</summary>
    public static void ClearLanes(Batch columns, int firstLane) =>
        columns.Precision.Run(new Clearing(columns, firstLane));

    /// <summary>Adds ‖w‖² or ‖w‖⁴ to each column's sum.</summary>
    public static void AddNorms(BatchSums sums, Batch columns, bool toTheFourth)
    {
        Vectors.RequireEqual(sums.Count, columns.Columns);
        columns.Precision.Run(new Norms(sums, columns, toTheFourth));
    }

    /// <summary>
    /// Adds the lower triangle of each column's Re w·wᴴ, row by row, to consecutive sums. Where the size is twice the
    /// rows, it is that of x·xᵀ, for the real vector x of w's real and imaginary parts in turn.
    /// </summary>
    public static void AddOuterProducts(BatchSums sums, Batch columns, int size)
    {
        Vectors.RequireEqual(size, size > columns.Rows ? 2 * columns.Rows : columns.Rows);
        Vectors.RequireEqual(sums.Count, Triangle.Count(size) * columns.Columns);
        Vectors.RequireEqual((int)columns.RowStride, 1);
        if (size > columns.Rows)
        {
            columns.Precision.Run(new RealOuterProducts(sums, columns));
        }
        else
        {
            columns.Precision.Run(new OuterProducts(sums, columns));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SquaredNorm<T>(in Batch columns, int column)
        where T : unmanaged, IArithmetic<T>
    {
        T sum = default;
        for (var i = 0; i < columns.Rows; i++)
        {
            sum += columns.At<T>(i, column)->AddSquareTo(default);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ScaleColumn<T>(in Batch result, T factor, in Batch source, int column)
        where T : unmanaged, IArithmetic<T>
    {
        ComplexLanes<T>* to = result.At<T>(0, column), from = source.At<T>(0, column);
        for (var left = result.Rows; left > 0; left--, to += result.RowStride, from += source.RowStride)
        {
            *to = *from * factor;
        }
    }

    private readonly struct Accumulation(Batch sum, Complex constant, Batch factor, Batch source) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var times = new ComplexLanes<T>(T.All(constant.Real), T.All(constant.Imaginary)) * *factor.At<T>(0, 0);
            for (var j = 0; j < sum.Columns; j++)
            {
                for (var i = 0; i < sum.Rows; i++)
                {
                    *sum.At<T>(i, j) += *source.At<T>(i, j) * times;
                }
            }
        }
    }

    private readonly struct Scaling(Batch result, double factor, Batch source) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            for (var j = 0; j < result.Columns; j++)
            {
                ScaleColumn(result, T.All(factor), source, j);
            }
        }
    }

    private readonly struct Normalisation(Batch columns) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            for (var j = 0; j < columns.Columns; j++)
            {
                ScaleColumn(columns, T.All(1) / T.Sqrt(SquaredNorm<T>(columns, j)), columns, j);
            }
        }
    }

    private readonly struct Clearing(Batch columns, int firstLane) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var kept = T.All(1);
            new Span<byte>(&kept, sizeof(T))[(firstLane * columns.Precision.Bytes)..].Clear();
            for (var j = 0; j < columns.Columns; j++)
            {
                ScaleColumn(columns, kept, columns, j);
            }
        }
    }

    private readonly struct Norms(BatchSums sums, Batch columns, bool toTheFourth) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            for (var j = 0; j < columns.Columns; j++)
            {
                var square = SquaredNorm<T>(columns, j);
                sums.Start<T>()[j] += toTheFourth ? square * square : square;
            }
        }
    }

    private readonly struct RealOuterProducts(BatchSums sums, Batch columns) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var sum = sums.Start<T>();
            for (var j = 0; j < columns.Columns; j++)
            {
                for (T* x = (T*)columns.At<T>(0, j), row = x, end = x + (2 * columns.Rows); row < end; row++)
                {
                    for (var other = x; other <= row; other++, sum++)
                    {
                        *sum = T.MultiplyAdd(*row, *other, *sum);
                    }
                }
            }
        }
    }

    private readonly struct OuterProducts(BatchSums sums, Batch columns) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var sum = sums.Start<T>();
            for (var j = 0; j < columns.Columns; j++)
            {
                var w = columns.At<T>(0, j);
                for (ComplexLanes<T>* row = w, end = w + columns.Rows; row < end; row++)
                {
                    var entry = *row;
                    for (var other = w; other <= row; other++, sum++)
                    {
                        var partial = T.MultiplyAdd(entry.Imaginary, other->Imaginary, *sum);
                        *sum = T.MultiplyAdd(entry.Real, other->Real, partial);
                    }
                }
            }
        }
    }
}
