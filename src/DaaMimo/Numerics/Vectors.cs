using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaaMimo.Numerics;

/// <summary>Kernels on vectors. A result depends on the values alone, never on where they lie in memory.</summary>
internal static unsafe class Vectors
{
    [MethodImpl(Lanes.Kernel)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        RequireEqual(a.Length, b.Length);
        return Lanes.Widest switch
        {
            8 => Dot<Lanes8>(a, b),
            4 => Dot<Lanes4>(a, b),
            2 => Dot<Lanes2>(a, b),
            _ => Dot<Lanes1>(a, b),
        };
    }

    /// <summary>Each entry's real and imaginary part in turn.</summary>
    public static Span<double> AsReals(this Span<Complex> entries) => MemoryMarshal.Cast<Complex, double>(entries);

    public static Span<Complex> AsComplex(this Span<double> parts) => MemoryMarshal.Cast<double, Complex>(parts);

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>result = p·a + q·b. The result may be a or b.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Combine(Span<double> result, double p, ReadOnlySpan<double> a, double q, ReadOnlySpan<double> b)
    {
        RequireEqual(result.Length, a.Length);
        RequireEqual(result.Length, b.Length);
        switch (Lanes.Widest)
        {
            case 8: Combine<Lanes8>(result, p, a, q, b); break;
            case 4: Combine<Lanes4>(result, p, a, q, b); break;
            case 2: Combine<Lanes2>(result, p, a, q, b); break;
            default: Combine<Lanes1>(result, p, a, q, b); break;
        }
    }

    /// <summary>sum += factor·a.</summary>
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> a) =>
        Combine(sum, factor, a, 1, sum);

    /// <summary>result = factor·a.</summary>
    public static void Scale(Span<double> result, double factor, ReadOnlySpan<double> a) =>
        Combine(result, factor, a, 0, a);

    /// <summary>factor·a, as a new vector.</summary>
    public static double[] Times(double factor, ReadOnlySpan<double> a)
    {
        var result = new double[a.Length];
        Scale(result, factor, a);
        return result;
    }

    /// <summary>sum += factor·a·b, entry by entry.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void AddProducts(Span<double> sum, double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        RequireEqual(sum.Length, a.Length);
        RequireEqual(sum.Length, b.Length);
        switch (Lanes.Widest)
        {
            case 8: AddProducts<Lanes8>(sum, factor, a, b); break;
            case 4: AddProducts<Lanes4>(sum, factor, a, b); break;
            case 2: AddProducts<Lanes2>(sum, factor, a, b); break;
            default: AddProducts<Lanes1>(sum, factor, a, b); break;
        }
    }

    /// <summary>a ← a·b, entry by entry.</summary>
    public static void Multiply(Span<double> a, ReadOnlySpan<double> b)
    {
        for (var i = 0; i < a.Length; i++)
        {
            a[i] *= b[i];
        }
    }

    public static void AddToAll(Span<double> sum, double amount)
    {
        foreach (ref var entry in sum)
        {
            entry += amount;
        }
    }

    public static double Sum(ReadOnlySpan<double> a)
    {
        var sum = 0.0;
        foreach (var value in a)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>The greatest entry, or NaN if there is one: a bound must not skip what it cannot compare.</summary>
    public static double Max(ReadOnlySpan<double> a)
    {
        var max = double.NegativeInfinity;
        foreach (var value in a)
        {
            max = Math.Max(max, value);
        }

        return max;
    }

    /// <summary>The least entry, or NaN if there is one.</summary>
    public static double Min(ReadOnlySpan<double> a)
    {
        var min = double.PositiveInfinity;
        foreach (var value in a)
        {
            min = Math.Min(min, value);
        }

        return min;
    }

    /// <summary>Adds each value to the sum in its place.</summary>
    public static double[] SumBy(int[] places, int length, double[] values)
    {
        var sums = new double[length];
        for (var i = 0; i < places.Length; i++)
        {
            sums[places[i]] += values[i];
        }

        return sums;
    }

    /// <summary>The vector whose i-th entry is <paramref name="entry"/>(i).</summary>
    public static double[] From(int length, Func<int, double> entry)
    {
        var result = new double[length];
        for (var i = 0; i < length; i++)
        {
            result[i] = entry(i);
        }

        return result;
    }

    // The kernels use pointers, so this is their only bounds check.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void RequireEqual(int length, int other)
    {
        if (length != other)
        {
            Fail();
        }

        static void Fail() => throw new ArgumentException("The operands' sizes differ.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot<T>(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
        where T : unmanaged, ILanes<T>
    {
        fixed (double* a = left, b = right)
        {
            // Four sums, so that no multiply-add waits for the one before.
            T s0 = default, s1 = default, s2 = default, s3 = default;
            nint i = 0, width = T.Count, length = left.Length;
            for (; i + (4 * width) <= length; i += 4 * width)
            {
                s0 = T.MultiplyAdd(T.Load(a + i), T.Load(b + i), s0);
                s1 = T.MultiplyAdd(T.Load(a + i + width), T.Load(b + i + width), s1);
                s2 = T.MultiplyAdd(T.Load(a + i + (2 * width)), T.Load(b + i + (2 * width)), s2);
                s3 = T.MultiplyAdd(T.Load(a + i + (3 * width)), T.Load(b + i + (3 * width)), s3);
            }

            for (; i + width <= length; i += width)
            {
                s0 = T.MultiplyAdd(T.Load(a + i), T.Load(b + i), s0);
            }

            var rest = 0.0;
            for (; i < length; i++)
            {
                rest += a[i] * b[i];
            }

            return T.Sum(s0 + s1 + (s2 + s3)) + rest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine<T>(
        Span<double> result, double p, ReadOnlySpan<double> left, double q, ReadOnlySpan<double> right)
        where T : unmanaged, ILanes<T>
    {
        fixed (double* to = result, a = left, b = right)
        {
            T ps = T.All(p), qs = T.All(q);
            nint i = 0, length = result.Length;
            for (; i + T.Count <= length; i += T.Count)
            {
                T.Store(to + i, T.MultiplyAdd(ps, T.Load(a + i), qs * T.Load(b + i)));
            }

            for (; i < length; i++)
            {
                to[i] = (p * a[i]) + (q * b[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts<T>(
        Span<double> sum, double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
        where T : unmanaged, ILanes<T>
    {
        fixed (double* to = sum, a = left, b = right)
        {
            var factors = T.All(factor);
            nint i = 0, length = sum.Length;
            for (; i + T.Count <= length; i += T.Count)
            {
                T.Store(to + i, T.MultiplyAdd(factors * T.Load(a + i), T.Load(b + i), T.Load(to + i)));
            }

            for (; i < length; i++)
            {
                to[i] += factor * a[i] * b[i];
            }
        }
    }
}
