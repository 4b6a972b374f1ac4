using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Real square matrices that are the same in every lane. One of size 1 × 1 stands for that multiple of the identity.</summary>
internal static unsafe class BatchMaps
{
    /// <summary>Column j of the result is maps[j] times column sources[j].</summary>
    public static void Apply(Batch result, Matrix[] maps, Batch from, int[] sources)
    {
        Vectors.RequireEqual(result.Rows, from.Rows);
        Vectors.RequireEqual(result.Columns, maps.Length);
        Vectors.RequireEqual(result.Columns, sources.Length);
        Vectors.RequireEqual((int)(result.RowStride | from.RowStride), 1);
        Lanes.Run(new Application(result, maps, from, sources));
    }

    /// <summary>Adds a symmetric map to the upper triangle.</summary>
    public static void AddUpper(Batch sum, Matrix map)
    {
        Vectors.RequireEqual(sum.Rows, sum.Columns);
        Vectors.RequireEqual(map.Rows == 1 ? sum.Rows : map.Rows, sum.Rows);
        Lanes.Run(new Addition(sum, map));
    }

    private readonly struct Application(Batch result, Matrix[] maps, Batch from, int[] sources) : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            nint size = result.Rows;
            for (var j = 0; j < maps.Length; j++)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)sources[j], (uint)from.Columns);
                ref readonly var map = ref maps[j];
                ComplexLanes<T>* x = from.At<T>(0, sources[j]), y = result.At<T>(0, j);
                if (map.Rows == 1)
                {
                    var factor = T.All(map[0, 0]);
                    for (nint i = 0; i < size; i++)
                    {
                        y[i] = x[i] * factor;
                    }

                    continue;
                }

                Vectors.RequireEqual(map.Rows, (int)size);
                fixed (double* entries = &map[0, 0])
                {
                    Multiply(y, entries, map.RowStride, map.ColumnStride, x, size);
                }
            }
        }

        // Four rows at a time. Rows past the end repeat the last one.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Multiply<T>(ComplexLanes<T>* y, double* map, nint rowStride, nint step, ComplexLanes<T>* x, nint size)
            where T : unmanaged, ILanes<T>
        {
            for (nint i = 0; i < size; i += 4)
            {
                nint i1 = Math.Min(i + 1, size - 1), i2 = Math.Min(i + 2, size - 1), i3 = Math.Min(i + 3, size - 1);
                double* a0 = map + (i * rowStride), a1 = map + (i1 * rowStride), a2 = map + (i2 * rowStride), a3 = map + (i3 * rowStride);
                ComplexLanes<T> y0 = default, y1 = default, y2 = default, y3 = default;
                nint k = 0;
                for (ComplexLanes<T>* source = x, end = x + size; source < end; source++, k += step)
                {
                    var entry = *source;
                    y0.AddScaled(entry, T.All(a0[k]));
                    y1.AddScaled(entry, T.All(a1[k]));
                    y2.AddScaled(entry, T.All(a2[k]));
                    y3.AddScaled(entry, T.All(a3[k]));
                }

                (y[i], y[i1], y[i2], y[i3]) = (y0, y1, y2, y3);
            }
        }
    }

    private readonly struct Addition(Batch sum, Matrix map) : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var isMultiple = map.Rows == 1;
            for (var j = 0; j < sum.Columns; j++)
            {
                for (var i = isMultiple ? j : 0; i <= j; i++)
                {
                    sum.At<T>(i, j)->Real += T.All(isMultiple ? map[0, 0] : map[j, i]);
                }
            }
        }
    }
}
