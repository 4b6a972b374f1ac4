using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>
/// The matrix product, blocked for registers as in Goto's method. Every entry is summed in the same order wherever
/// it lies, so splitting a product among threads changes no bit.
/// </summary>
internal static unsafe class MatrixProduct
{
    // 4 rows × 3 vectors of sums, 3 vectors of B and one of A fill 16 registers.
    private const int TileRows = 4;
    private const int TileVectors = 3;

    // A packed panel of B, this deep, stays in the first-level cache.
    private const int PanelDepth = 128;

    // This many rows of A, a panel deep, stay in the second-level cache.
    private const int BandRows = 192;

    /// <summary>C += factor·A·B. A and B may be transposes.</summary>
    public static void Add(Matrix c, double factor, Matrix a, Matrix b)
    {
        Vectors.RequireEqual(c.Rows, a.Rows);
        Vectors.RequireEqual(a.Columns, b.Rows);
        Vectors.RequireEqual(c.Columns, b.Columns);
        Vectors.RequireEqual(c.ColumnStride, 1);
        switch (Lanes.Widest)
        {
            case 8: Add<Lanes8>(c, factor, a, b); break;
            case 4: Add<Lanes4>(c, factor, a, b); break;
            case 2: Add<Lanes2>(c, factor, a, b); break;
            default: Add<Lanes1>(c, factor, a, b); break;
        }
    }

    /// <summary>The same, with bands of rows shared among idle threads.</summary>
    public static void Add(Matrix c, double factor, Matrix a, Matrix b, Workers workers)
    {
        workers.For((c.Rows + BandRows - 1) / BandRows, 2.0 * c.Rows * b.Rows * b.Columns, band =>
        {
            int first = band * BandRows, rows = Math.Min(BandRows, c.Rows - first);
            Add(c.RowRange(first, rows), factor, a.RowRange(first, rows), b);
        });
    }

    /// <summary>The same for a symmetric result: only C's upper triangle is meaningful afterwards.</summary>
    public static void AddUpper(Matrix c, double factor, Matrix a, Matrix b)
    {
        const int Strip = 24;
        for (var first = 0; first < c.Columns; first += Strip)
        {
            int width = Math.Min(Strip, c.Columns - first), rows = first + width;
            Add(c.Block(0, first, rows, width), factor, a.RowRange(0, rows), b.ColumnRange(first, width));
        }
    }

    [SkipLocalsInit]
    [MethodImpl(Lanes.Kernel)]
    private static void Add<T>(in Matrix c, double factor, in Matrix a, in Matrix b)
        where T : unmanaged, ILanes<T>
    {
        const int CacheLine = 64;
        var buffer = stackalloc byte[(PanelDepth * TileVectors * sizeof(T)) + CacheLine];
        var panel = (double*)(((nint)buffer + CacheLine - 1) & ~(CacheLine - 1));
        var edge = stackalloc double[TileRows * TileVectors * T.Count];
        fixed (double* aData = a.Storage, bData = b.Storage, cData = c.Storage)
        {
            for (var band = 0; band < c.Rows; band += BandRows)
            {
                for (var k = 0; k < b.Rows; k += PanelDepth)
                {
                    var depth = Math.Min(PanelDepth, b.Rows - k);
                    for (int j = 0, width; j < c.Columns; j += width)
                    {
                        width = c.Columns - j > T.Count ? TileVectors * T.Count : T.Count;
                        var columns = Math.Min(width, c.Columns - j);
                        var source = bData + Index(b, k, j);
                        Pack<T>(panel, width, factor, source, b.RowStride, b.ColumnStride, depth, columns);
                        for (var i = band; i < Math.Min(band + BandRows, c.Rows); i += TileRows)
                        {
                            var rows = Math.Min(TileRows, c.Rows - i);
                            var target = cData + Index(c, i, j);
                            if (rows == TileRows && columns == width)
                            {
                                AddTile<T>(target, c.RowStride, aData + Index(a, i, k), a, rows, panel, width, depth);
                            }
                            else
                            {
                                new Span<double>(edge, TileRows * width).Clear();
                                AddTile<T>(edge, width, aData + Index(a, i, k), a, rows, panel, width, depth);
                                AddEdge(target, c.RowStride, edge, width, rows, columns);
                            }
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Index(in Matrix m, nint i, nint j) => m.Offset + (i * m.RowStride) + (j * m.ColumnStride);

    [MethodImpl(Lanes.Kernel)]
    private static void Pack<T>(
        double* panel, int width, double factor, double* b, nint rowStride, nint columnStride, int depth, int columns)
        where T : unmanaged, ILanes<T>
    {
        var factors = T.All(factor);
        var whole = columnStride == 1 ? columns / T.Count * T.Count : 0;
        for (var k = 0; k < depth; k++, panel += width, b += rowStride)
        {
            nint j = 0;
            for (; j < whole; j += T.Count)
            {
                T.Store(panel + j, factors * T.Load(b + j));
            }

            for (var padding = j; padding < width; padding += T.Count)
            {
                T.Store(panel + padding, default);
            }

            for (; j < columns; j++)
            {
                panel[j] = factor * b[j * columnStride];
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private static void AddTile<T>(
        double* c, nint stride, double* a0, in Matrix a, int rows, double* panel, int width, int depth)
        where T : unmanaged, ILanes<T>
    {
        // Rows past the end repeat the last one, and are thrown away.
        var a1 = rows > 1 ? a0 + a.RowStride : a0;
        var a2 = rows > 2 ? a1 + a.RowStride : a1;
        var a3 = rows > 3 ? a2 + a.RowStride : a2;
        nint step = a.ColumnStride, end = depth * step;
        T c00 = default, c10 = default, c20 = default, c30 = default;
        if (width == T.Count)
        {
            for (nint k = 0; k < end; k += step, panel += T.Count)
            {
                var b = T.Load(panel);
                c00 = T.MultiplyAdd(T.All(a0[k]), b, c00);
                c10 = T.MultiplyAdd(T.All(a1[k]), b, c10);
                c20 = T.MultiplyAdd(T.All(a2[k]), b, c20);
                c30 = T.MultiplyAdd(T.All(a3[k]), b, c30);
            }

            AddColumn(c, stride, c00, c10, c20, c30);
            return;
        }

        T c01 = default, c11 = default, c21 = default, c31 = default;
        T c02 = default, c12 = default, c22 = default, c32 = default;
        for (nint k = 0; k < end; k += step, panel += TileVectors * T.Count)
        {
            T b0 = T.Load(panel), b1 = T.Load(panel + T.Count), b2 = T.Load(panel + (2 * T.Count));
            var x = T.All(a0[k]);
            c00 = T.MultiplyAdd(x, b0, c00);
            c01 = T.MultiplyAdd(x, b1, c01);
            c02 = T.MultiplyAdd(x, b2, c02);
            x = T.All(a1[k]);
            c10 = T.MultiplyAdd(x, b0, c10);
            c11 = T.MultiplyAdd(x, b1, c11);
            c12 = T.MultiplyAdd(x, b2, c12);
            x = T.All(a2[k]);
            c20 = T.MultiplyAdd(x, b0, c20);
            c21 = T.MultiplyAdd(x, b1, c21);
            c22 = T.MultiplyAdd(x, b2, c22);
            x = T.All(a3[k]);
            c30 = T.MultiplyAdd(x, b0, c30);
            c31 = T.MultiplyAdd(x, b1, c31);
            c32 = T.MultiplyAdd(x, b2, c32);
        }

        AddColumn(c, stride, c00, c10, c20, c30);
        AddColumn(c + T.Count, stride, c01, c11, c21, c31);
        AddColumn(c + (2 * T.Count), stride, c02, c12, c22, c32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn<T>(double* c, nint stride, T row0, T row1, T row2, T row3)
        where T : unmanaged, ILanes<T>
    {
        T.Store(c, T.Load(c) + row0);
        T.Store(c + stride, T.Load(c + stride) + row1);
        T.Store(c + (2 * stride), T.Load(c + (2 * stride)) + row2);
        T.Store(c + (3 * stride), T.Load(c + (3 * stride)) + row3);
    }

    private static void AddEdge(double* c, nint stride, double* tile, int width, int rows, int columns)
    {
        for (var i = 0; i < rows; i++, c += stride, tile += width)
        {
            for (var j = 0; j < columns; j++)
            {
                c[j] += tile[j];
            }
        }
    }
}
