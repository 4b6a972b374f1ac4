using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>A matrix times a vector, four rows at a time, to keep the processor busy on short rows.</summary>
internal static unsafe class MatrixVector
{
    /// <summary>result = A·x.</summary>
    public static void Multiply(in Matrix a, ReadOnlySpan<double> x, Span<double> result)
    {
        Vectors.RequireEqual(a.ColumnStride, 1);
        Vectors.RequireEqual(a.Columns, x.Length);
        fixed (double* entries = a.Storage, vector = x, products = result[..a.Rows])
        {
            Lanes.Run(new Product(entries + a.Offset, a.RowStride, a.Rows, a.Columns, vector, products));
        }
    }

    /// <summary>sum += Aᵀ·weights.</summary>
    public static void AddWeightedRows(in Matrix a, ReadOnlySpan<double> weights, Span<double> sum)
    {
        Vectors.RequireEqual(a.ColumnStride, 1);
        Vectors.RequireEqual(a.Columns, sum.Length);
        fixed (double* entries = a.Storage, factors = weights[..a.Rows], sums = sum)
        {
            Lanes.Run(new TransposedProduct(entries + a.Offset, a.RowStride, a.Rows, a.Columns, factors, sums));
        }
    }

    private readonly struct TransposedProduct(double* a, nint stride, nint rows, nint columns, double* x, double* sum)
        : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var s = sum;
            var length = columns;
            for (nint i = 0; i < rows; i += 4)
            {
                // Rows past the end repeat the last one, with no weight.
                nint i1 = Math.Min(i + 1, rows - 1), i2 = Math.Min(i + 2, rows - 1), i3 = Math.Min(i + 3, rows - 1);
                nint k = 0;
                double* a0 = a + (i * stride), a1 = a + (i1 * stride), a2 = a + (i2 * stride), a3 = a + (i3 * stride);
                double x0 = x[i], x1 = i1 > i ? x[i1] : 0, x2 = i2 > i1 ? x[i2] : 0, x3 = i3 > i2 ? x[i3] : 0;
                T w0 = T.All(x0), w1 = T.All(x1), w2 = T.All(x2), w3 = T.All(x3);
                for (; k + T.Count <= length; k += T.Count)
                {
                    var half = T.MultiplyAdd(w1, T.Load(a1 + k), T.MultiplyAdd(w0, T.Load(a0 + k), T.Load(s + k)));
                    T.Store(s + k, T.MultiplyAdd(w3, T.Load(a3 + k), T.MultiplyAdd(w2, T.Load(a2 + k), half)));
                }

                for (; k < length; k++)
                {
                    s[k] += (x0 * a0[k]) + (x1 * a1[k]) + ((x2 * a2[k]) + (x3 * a3[k]));
                }
            }
        }
    }

    private readonly struct Product(double* a, nint stride, nint rows, nint columns, double* x, double* result)
        : IKernel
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
                nint i1 = Math.Min(i + 1, rows - 1), i2 = Math.Min(i + 2, rows - 1), i3 = Math.Min(i + 3, rows - 1);
                nint k = 0;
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
