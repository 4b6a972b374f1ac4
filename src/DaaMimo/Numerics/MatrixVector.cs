using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>A matrix times a vector, four rows at a time, since one short row would not keep the processor busy.</summary>
internal static unsafe class MatrixVector
{
    /// <summary>result = A·x.</summary>
    public static void Multiply(in Matrix a, ReadOnlySpan<double> x, Span<double> result)
    {
        Vectors.RequireEqual(a.ColumnStride, 1);
        Vectors.RequireEqual(a.Columns, x.Length);
        fixed (double* entries = a.Data, vector = x, products = result[..a.Rows])
        {
            Lanes.Run(new Product(entries + a.Offset, a.RowStride, a.Rows, a.Columns, vector, products));
        }
    }

    private readonly struct Product(double* a, nint stride, nint rows, nint columns, double* x, double* result) : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var v = x;
            var length = columns;
            for (nint i = 0; i < rows; i += 4)
            {
                // Rows past the end repeat the last one.
                nint i1 = Math.Min(i + 1, rows - 1), i2 = Math.Min(i + 2, rows - 1), i3 = Math.Min(i + 3, rows - 1), k = 0;
                double* a0 = a + (i * stride), a1 = a + (i1 * stride), a2 = a + (i2 * stride), a3 = a + (i3 * stride);
                T s0 = default, s1 = default, s2 = default, s3 = default;
                for (; k + T.Count <= length; k += T.Count)
                {
                    var entry = T.Load(v + k);
                    s0 = T.MultiplyAdd(T.Load(a0 + k), entry, s0);
                    s1 = T.MultiplyAdd(T.Load(a1 + k), entry, s1);
                    s2 = T.MultiplyAdd(T.Load(a2 + k), entry, s2);
                    s3 = T.MultiplyAdd(T.Load(a3 + k), entry, s3);
                }

                double r0 = T.Sum(s0), r1 = T.Sum(s1), r2 = T.Sum(s2), r3 = T.Sum(s3);
                for (; k < length; k++)
                {
                    r0 += a0[k] * v[k];
                    r1 += a1[k] * v[k];
                    r2 += a2[k] * v[k];
                    r3 += a3[k] * v[k];
                }

                (result[i], result[i1], result[i2], result[i3]) = (r0, r1, r2, r3);
            }
        }
    }
}
