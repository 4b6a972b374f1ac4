using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>
/// Real matrices, the same in every lane. A 1 × 1 matrix stands for a multiple of I, and one of twice a batch's rows
/// is the <see cref="Embedding"/> of a complex matrix.
/// </summary>
internal sealed unsafe class BatchMaps
{
    // The maps lie in bands of this many rows, each by columns, in the order in which the kernel reads them.
    private const int BandRows = 4;

    private readonly int _rows, _columns, _count;
    private readonly nint _bytesOfMap;
    private readonly void* _entries;

    /// <param name="count">One for each column of a result, or one for them all.</param>
    /// <param name="maps">By number, and all of one size.</param>
    /// <param name="batches">Holds their copy.</param>
    public BatchMaps(int count, Func<int, Matrix> maps, BatchFactory batches)
    {
        var first = maps(0);
        (_rows, _columns, _count) = (first.Rows, first.Columns, count);
        nint numbers = (_rows + BandRows - 1) / BandRows * BandRows * _columns;
        var precision = batches.Precision;
        _bytesOfMap = numbers * precision.Bytes;
        _entries = batches.NewBytes(_count * _bytesOfMap);
        for (var map = 0; map < _count; map++)
        {
            var entries = map == 0 ? first : maps(map);
            for (var i = 0; i < _rows; i++)
            {
                var at = (map * numbers) + (i / BandRows * BandRows * _columns) + (i % BandRows);
                for (var k = 0; k < _columns; k++, at += BandRows)
                {
                    precision.Write(_entries, at, entries[i, k]);
                }
            }
        }
    }

    /// <summary>Adds a symmetric map to the upper triangle.</summary>
    public static void AddUpper(Batch sum, Matrix map)
    {
        Vectors.RequireEqual(sum.Rows, sum.Columns);
        Vectors.RequireEqual(map.Rows == 1 || map.Rows == 2 * sum.Rows ? sum.Rows : map.Rows, sum.Rows);
        sum.Precision.Run(new Addition(sum, map));
    }

    /// <summary>Column j of the result is its map times column sources[j].</summary>
    public void Apply(Batch result, Batch from, int[] sources)
    {
        var parts = _columns > from.Rows ? 2 : 1;
        Vectors.RequireEqual(parts * from.Rows, _columns == 1 ? result.Rows : _columns);
        Vectors.RequireEqual(parts * result.Rows, _columns == 1 ? result.Rows : _rows);
        Vectors.RequireEqual(result.Columns, _count == 1 ? result.Columns : _count);
        Vectors.RequireEqual(result.Columns, sources.Length);
        Vectors.RequireEqual((int)(result.RowStride | from.RowStride), 1);
        result.Precision.Run(new Application(result, this, from, sources));
    }

    private readonly struct Application(Batch result, BatchMaps maps, Batch from, int[] sources) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            nint size = result.Rows, depth = from.Rows, stride = maps._count == 1 ? 0 : maps._bytesOfMap;
            nint fromStride = from.ColumnStride, resultStride = result.ColumnStride;
            ComplexLanes<T>* first = from.At<T>(0, 0), y = result.At<T>(0, 0);
            var (isMultiple, columns) = (maps._columns == 1, (uint)from.Columns);
            var map = (byte*)maps._entries;
            foreach (var source in sources)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)source, columns);
                if (isMultiple)
                {
                    Scale(y, T.Repeat(map, 0), first + (source * fromStride), size);
                }
                else if (maps._columns > depth)
                {
                    MultiplyEmbedded((T*)y, map, (T*)(first + (source * fromStride)), 2 * size);
                }
                else
                {
                    Multiply(y, map, first + (source * fromStride), size, depth);
                }

                map += stride;
                y += resultStride;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Scale<T>(ComplexLanes<T>* y, T factor, ComplexLanes<T>* x, nint size)
            where T : unmanaged, IArithmetic<T>
        {
            for (nint i = 0; i < size; i++)
            {
                y[i] = x[i] * factor;
            }
        }

        // A column's registers hold real and imaginary parts in turn, which is the vector that an embedding acts on.
        [MethodImpl(Lanes.Kernel)]
        private static void MultiplyEmbedded<T>(T* y, byte* map, T* x, nint size)
            where T : unmanaged, IArithmetic<T>
        {
            for (var left = size; left > 0; left -= BandRows, y += BandRows)
            {
                T y0 = default, y1 = default, y2 = default, y3 = default;
                for (nint k = 0; k < size; k++, map += BandRows * (sizeof(T) / T.Count))
                {
                    y0 = T.MultiplyAdd(x[k], T.Repeat(map, 0), y0);
                    y1 = T.MultiplyAdd(x[k], T.Repeat(map, 1), y1);
                    y2 = T.MultiplyAdd(x[k], T.Repeat(map, 2), y2);
                    y3 = T.MultiplyAdd(x[k], T.Repeat(map, 3), y3);
                }

                // Rows past the end land on the first two, which are written after them.
                var third = left >= BandRows ? 2 : 0;
                (y[third], y[third + 1]) = (y2, y3);
                (y[0], y[1]) = (y0, y1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Multiply<T>(ComplexLanes<T>* y, byte* map, ComplexLanes<T>* x, nint size, nint depth)
            where T : unmanaged, IArithmetic<T>
        {
            var bytesOfColumn = BandRows * (sizeof(T) / T.Count);
            for (var left = size; left > 0; left -= BandRows, y += BandRows)
            {
                ComplexLanes<T> y0 = default, y1 = default, y2 = default, y3 = default;
                for (ComplexLanes<T>* source = x, end = x + depth; source < end; source++, map += bytesOfColumn)
                {
                    var entry = *source;
                    y0.AddScaled(entry, T.Repeat(map, 0));
                    y1.AddScaled(entry, T.Repeat(map, 1));
                    y2.AddScaled(entry, T.Repeat(map, 2));
                    y3.AddScaled(entry, T.Repeat(map, 3));
                }

                if (left >= BandRows)
                {
                    y[3] = y3;
                    y[2] = y2;
                    y[1] = y1;
                }
                else
                {
                    // Rows past the end land on the last one, which is written after them.
                    y[left - 1] = y2;
                    y[Math.Min(1, left - 1)] = y1;
                }

                y[0] = y0;
            }
        }
    }

    private readonly struct Addition(Batch sum, Matrix map) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var isMultiple = map.Rows == 1;
            var step = map.Rows / sum.Rows;
            for (var j = 0; j < sum.Columns; j++)
            {
                for (var i = isMultiple ? j : 0; i <= j; i++)
                {
                    sum.At<T>(i, j)->Real += T.All(isMultiple ? map[0, 0] : map[step * j, step * i]);
                    if (step == 2)
                    {
                        sum.At<T>(i, j)->Imaginary += T.All(map[2 * j, (2 * i) + 1]);
                    }
                }
            }
        }
    }
}
