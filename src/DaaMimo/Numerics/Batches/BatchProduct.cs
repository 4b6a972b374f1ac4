using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>The inner products of A's columns with B's: entry (i, j) is Σ_k A[k, i]·conj B[k, j].</summary>
internal static unsafe class BatchProduct
{
    public static void Assign(Batch c, Batch a, Batch b) => Assign(c, a, b, upper: false);

    /// <summary>For a Hermitian result: only C's upper triangle is meaningful afterwards.</summary>
    public static void AssignUpper(Batch c, Batch a, Batch b) => Assign(c, a, b, upper: true);

    /// <summary>Adds each product's squared magnitude to sum number i·(B's columns) + j.</summary>
    public static void AddSquares(BatchSums sums, Batch a, Batch b)
    {
        Vectors.RequireEqual(a.Rows, b.Rows);
        Vectors.RequireEqual(sums.Count, a.Columns * b.Columns);
        a.Precision.Run(new Squares(sums, a, b));
    }

    /// <summary>Adds the real parts of some products, each to the sum with its place in the list.</summary>
    public static void AddRealParts(BatchSums sums, Batch a, Batch b, (int I, int J)[] entries)
    {
        Vectors.RequireEqual(a.Rows, b.Rows);
        Vectors.RequireEqual(sums.Count, entries.Length);
        a.Precision.Run(new RealParts(sums, a, b, entries));
    }

    /// <summary>The same with the imaginary parts too, which follow all the real ones in the sums.</summary>
    public static void AddBothParts(BatchSums sums, Batch a, Batch b, (int I, int J)[] entries)
    {
        Vectors.RequireEqual(a.Rows, b.Rows);
        Vectors.RequireEqual(sums.Count, 2 * entries.Length);
        a.Precision.Run(new BothParts(sums, a, b, entries));
    }

    private static void Assign(Batch c, Batch a, Batch b, bool upper)
    {
        Vectors.RequireEqual(a.Rows, b.Rows);
        Vectors.RequireEqual(c.Rows, a.Columns);
        Vectors.RequireEqual(c.Columns, b.Columns);
        c.Precision.Run(new Products(c, a, b, upper));
    }

    private readonly struct Products(Batch c, Batch a, Batch b, bool upper) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            for (nint i = 0; i < a.Columns; i += 2)
            {
                var nextI = Math.Min(i + 1, a.Columns - 1);
                ComplexLanes<T>* a0 = a.At<T>(0, i), a1 = a.At<T>(0, nextI), c0 = c.At<T>(i, 0), c1 = c.At<T>(nextI, 0);
                for (var j = upper ? i : 0; j < b.Columns; j += 2)
                {
                    var nextJ = Math.Min(j + 1, b.Columns - 1);
                    var tile = Tile<T>.Of(a0, a1, a.RowStride, b.At<T>(0, j), b.At<T>(0, nextJ), b.RowStride, a.Rows);
                    c0[j * c.ColumnStride] = tile.C00;
                    c1[j * c.ColumnStride] = tile.C10;
                    c0[nextJ * c.ColumnStride] = tile.C01;
                    c1[nextJ * c.ColumnStride] = tile.C11;
                }
            }
        }
    }

    private readonly struct Squares(BatchSums sums, Batch a, Batch b) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            nint columns = b.Columns, depth = a.Rows;
            nint aStep = a.RowStride, bStep = b.RowStride, bStride = b.ColumnStride;
            for (nint i = 0; i < a.Columns; i += 2)
            {
                var nextI = Math.Min(i + 1, a.Columns - 1);
                ComplexLanes<T>* a0 = a.At<T>(0, i), a1 = a.At<T>(0, nextI), b0 = b.At<T>(0, 0);
                T* sums0 = sums.Start<T>() + (i * columns), sums1 = sums.Start<T>() + (nextI * columns);
                for (nint j = 0; j < columns; j += 2, b0 += 2 * bStride)
                {
                    var nextJ = Math.Min(j + 1, columns - 1);
                    var tile = Tile<T>.Of(a0, a1, aStep, b0, b0 + ((nextJ - j) * bStride), bStep, depth);

                    // All are read before any is written, since at an edge two of them are one.
                    T s00 = tile.C00.AddSquareTo(sums0[j]), s01 = tile.C01.AddSquareTo(sums0[nextJ]);
                    T s10 = tile.C10.AddSquareTo(sums1[j]), s11 = tile.C11.AddSquareTo(sums1[nextJ]);
                    (sums0[j], sums0[nextJ], sums1[j], sums1[nextJ]) = (s00, s01, s10, s11);
                }
            }
        }
    }

    private readonly struct BothParts(BatchSums sums, Batch a, Batch b, (int I, int J)[] entries) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var sum = sums.Start<T>();
            foreach (var (i, j) in entries)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)i, (uint)a.Columns);
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)j, (uint)b.Columns);
                ComplexLanes<T>* left = a.At<T>(0, i), right = b.At<T>(0, j);
                ComplexLanes<T> product = default;
                for (var k = a.Rows; k > 0; k--, left += a.RowStride, right += b.RowStride)
                {
                    product.AddTimesConjugate(*left, *right);
                }

                sum[entries.Length] += product.Imaginary;
                *sum++ += product.Real;
            }
        }
    }

    private readonly struct RealParts(BatchSums sums, Batch a, Batch b, (int I, int J)[] entries) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var sum = sums.Start<T>();
            nint aStep = a.RowStride, bStep = b.RowStride;
            foreach (var (i, j) in entries)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)i, (uint)a.Columns);
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)j, (uint)b.Columns);
                ComplexLanes<T>* left = a.At<T>(0, i), right = b.At<T>(0, j);
                T real = default, imaginary = default;
                for (var k = a.Rows; k > 0; k--, left += aStep, right += bStep)
                {
                    real = T.MultiplyAdd(left->Real, right->Real, real);
                    imaginary = T.MultiplyAdd(left->Imaginary, right->Imaginary, imaginary);
                }

                *sum++ += real + imaginary;
            }
        }
    }
}

/// <summary>A 2 × 2 block of Aᵀ·conj B. Its eight sums and six operands fit in 16 registers.</summary>
internal unsafe struct Tile<T>
    where T : unmanaged, IArithmetic<T>
{
    public ComplexLanes<T> C00, C01, C10, C11;

    /// <summary>From two columns of each. At an edge, a column may be given twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<T> Of(
        ComplexLanes<T>* a0, ComplexLanes<T>* a1, nint aStep,
        ComplexLanes<T>* b0, ComplexLanes<T>* b1, nint bStep, nint depth)
    {
        Tile<T> tile = default;
        for (; depth > 0; depth--, a0 += aStep, a1 += aStep, b0 += bStep, b1 += bStep)
        {
            ComplexLanes<T> first = *a0, second = *a1, b = *b0;
            tile.C00.AddTimesConjugate(first, b);
            tile.C10.AddTimesConjugate(second, b);
            b = *b1;
            tile.C01.AddTimesConjugate(first, b);
            tile.C11.AddTimesConjugate(second, b);
        }

        return tile;
    }
}
