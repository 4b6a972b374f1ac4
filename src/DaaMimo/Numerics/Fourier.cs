using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DaaMimo.Numerics;

/// <summary>
/// The fast Fourier transform in place, with one sequence in each vector lane. Spectra are left in a scrambled order,
/// which <see cref="Backward"/> expects, and which products entry by entry do not mind.
/// </summary>
internal sealed unsafe class Fourier
{
    private static readonly Fourier?[] Plans = new Fourier[31];

    // The parts of exp(−2πj·k/N) in both precisions, so that no kernel converts them. A plan is never freed.
    private readonly double* _turns;
    private readonly float* _singleTurns;

    private Fourier(int length)
    {
        Length = length;
        _turns = (double*)NativeMemory.Alloc((nuint)length, 2 * sizeof(double));
        _singleTurns = (float*)NativeMemory.Alloc((nuint)length, 2 * sizeof(float));
        for (var k = 0; k < length; k++)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * k / length);
            (_turns[2 * k], _turns[(2 * k) + 1]) = (cos, sin);
            (_singleTurns[2 * k], _singleTurns[(2 * k) + 1]) = ((float)cos, (float)sin);
        }
    }

    /// <summary>N, a power of two.</summary>
    public int Length { get; }

    public static Fourier OfAtLeast(int length)
    {
        var rounded = BitOperations.RoundUpToPowerOf2((uint)length);
        return Plans[BitOperations.Log2(rounded)] ??= new((int)rounded);
    }

    /// <summary>X(k) = Σ x(n)·exp(−2πj·kn/N).</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Forward<T>(ComplexLanes<T>* x)
        where T : unmanaged, IArithmetic<T>
    {
        var part = Length;
        for (; part >= 4; part /= 4)
        {
            nint quarter = part / 4, step = Length / part;
            for (nint k = 0; k < quarter; k++)
            {
                ComplexLanes<T> w1 = Turn<T>(k * step), w2 = Turn<T>(2 * k * step), w3 = Turn<T>(3 * k * step);
                for (ComplexLanes<T>* p = x + k, end = x + Length; p < end; p += part)
                {
                    ComplexLanes<T> even = p[0] + p[2 * quarter], evenLess = p[0] - p[2 * quarter];
                    ComplexLanes<T> odd = p[quarter] + p[3 * quarter], oddLess = p[quarter] - p[3 * quarter];
                    p[0] = even + odd;
                    p[2 * quarter] = (even - odd) * w2;
                    p[quarter] = evenLess.MinusJ(oddLess) * w1;
                    p[3 * quarter] = evenLess.PlusJ(oddLess) * w3;
                }
            }
        }

        if (part == 2)
        {
            TransformPairs(x);
        }
    }

    /// <summary>From X back to N·x.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Backward<T>(ComplexLanes<T>* x)
        where T : unmanaged, IArithmetic<T>
    {
        var end = x + Length;
        var hasPairs = BitOperations.Log2((uint)Length) % 2 == 1;
        if (hasPairs)
        {
            TransformPairs(x);
        }
        else if (Length > 1)
        {
            // The first pass turns nothing.
            for (var p = x; p < end; p += 4)
            {
                JoinQuarters(p, 1, p[1], p[2], p[3]);
            }
        }

        for (nint part = hasPairs ? 8 : 16; part <= Length; part *= 4)
        {
            nint quarter = part / 4, step = Length / part;
            for (nint k = 0; k < quarter; k++)
            {
                ComplexLanes<T> w1 = Turn<T>(k * step), w2 = Turn<T>(2 * k * step), w3 = Turn<T>(3 * k * step);
                for (var p = x + k; p < end; p += part)
                {
                    ComplexLanes<T> b = p[quarter].TimesConjugate(w1), d = p[3 * quarter].TimesConjugate(w3);
                    JoinQuarters(p, quarter, b, p[2 * quarter].TimesConjugate(w2), d);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void JoinQuarters<T>(
        ComplexLanes<T>* p, nint quarter, ComplexLanes<T> b, ComplexLanes<T> c, ComplexLanes<T> d)
        where T : unmanaged, IArithmetic<T>
    {
        ComplexLanes<T> odd = b + d, oddLess = b - d, even = p[0] + c, evenLess = p[0] - c;
        p[0] = even + odd;
        p[2 * quarter] = even - odd;
        p[quarter] = evenLess.PlusJ(oddLess);
        p[3 * quarter] = evenLess.MinusJ(oddLess);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexLanes<T> Turn<T>(nint k)
        where T : unmanaged, IArithmetic<T>
    {
        var turns = sizeof(T) == T.Count * sizeof(float) ? (void*)_singleTurns : _turns;
        return new(T.Repeat(turns, 2 * k), T.Repeat(turns, (2 * k) + 1));
    }

    [MethodImpl(Lanes.Kernel)]
    private void TransformPairs<T>(ComplexLanes<T>* x)
        where T : unmanaged, IArithmetic<T>
    {
        for (ComplexLanes<T>* p = x, end = x + Length; p < end; p += 2)
        {
            ComplexLanes<T> a = p[0], b = p[1];
            p[0] = a + b;
            p[1] = a - b;
        }
    }
}
