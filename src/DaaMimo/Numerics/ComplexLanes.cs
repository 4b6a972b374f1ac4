using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>One complex number in each lane, so that scalar-looking code solves several problems at once.</summary>
internal struct ComplexLanes<T>(T real, T imaginary)
    where T : unmanaged, IArithmetic<T>
{
    public T Real = real;
    public T Imaginary = imaginary;

    public readonly ComplexLanes<T> Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, default(T) - Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator +(in ComplexLanes<T> a, in ComplexLanes<T> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator -(in ComplexLanes<T> a, in ComplexLanes<T> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(in ComplexLanes<T> a, T factor) =>
        new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(in ComplexLanes<T> a, in ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Imaginary, b.Imaginary, a.Real * b.Real),
            T.MultiplyAdd(a.Real, b.Imaginary, a.Imaginary * b.Real));

    /// <summary>this·conj b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<T> TimesConjugate(in ComplexLanes<T> b) =>
        new(T.MultiplyAdd(Imaginary, b.Imaginary, Real * b.Real),
            T.MultiplySubtract(Real, b.Imaginary, Imaginary * b.Real));

    /// <summary>this + j·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<T> PlusJ(in ComplexLanes<T> b) => new(Real - b.Imaginary, Imaginary + b.Real);

    /// <summary>this − j·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<T> MinusJ(in ComplexLanes<T> b) => new(Real + b.Imaginary, Imaginary - b.Real);

    /// <summary>this += a·conj b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTimesConjugate(in ComplexLanes<T> a, in ComplexLanes<T> b)
    {
        Real = T.MultiplyAdd(a.Imaginary, b.Imaginary, T.MultiplyAdd(a.Real, b.Real, Real));
        Imaginary = T.MultiplySubtract(a.Real, b.Imaginary, T.MultiplyAdd(a.Imaginary, b.Real, Imaginary));
    }

    /// <summary>this += a·factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScaled(in ComplexLanes<T> a, T factor)
    {
        Real = T.MultiplyAdd(a.Real, factor, Real);
        Imaginary = T.MultiplyAdd(a.Imaginary, factor, Imaginary);
    }

    /// <summary>sum + |this|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T AddSquareTo(T sum) => T.MultiplyAdd(Real, Real, T.MultiplyAdd(Imaginary, Imaginary, sum));
}
