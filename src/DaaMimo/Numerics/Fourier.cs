using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>
/// The fast Fourier transform in place, with one sequence in each vector lane. Spectra are left in a scrambled order,
/// which <see cref="Backward"/> expects, and which products entry by entry do not mind.
/// </summary>
internal sealed unsafe class Fourier
{
    private static readonly Fourier?[] Plans = new Fourier[31];

    // exp(−2πj·k/N).
    private readonly Complex[] _turns;

    private Fourier(int length)
    {
        _turns = new Complex[length];
        for (var k = 0; k < length; k++)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * k / length);
            _turns[k] = new(cos, sin);
        }
    }

    /// <summary>N, a power of two.</summary>
    public int Length => _turns.Length;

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
        var hasPairs = BitOperations.Log2((uint)Length) % 2 == 1;
        if (hasPairs)
        {
            TransformPairs(x);
        }

        for (var part = hasPairs ? 8 : 4; part <= Length; part *= 4)
        {
            nint quarter = part / 4, step = Length / part;
            for (nint k = 0; k < quarter; k++)
            {
                ComplexLanes<T> w1 = Turn<T>(k * step), w2 = Turn<T>(2 * k * step), w3 = Turn<T>(3 * k * step);
                for (ComplexLanes<T>* p = x + k, end = x + Length; p < end; p += part)
                {
                    ComplexLanes<T> b = p[quarter].TimesConjugate(w1), d = p[3 * quarter].TimesConjugate(w3);
                    ComplexLanes<T> odd = b + d, oddLess = b - d, c = p[2 * quarter].TimesConjugate(w2);
                    ComplexLanes<T> even = p[0] + c, evenLess = p[0] - c;
                    p[0] = even + odd;
                    p[2 * quarter] = even - odd;
                    p[quarter] = evenLess.PlusJ(oddLess);
                    p[3 * quarter] = evenLess.MinusJ(oddLess);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexLanes<T> Turn<T>(nint k)
        where T : unmanaged, IArithmetic<T> => new(T.All(_turns[k].Real), T.All(_turns[k].Imaginary));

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
