using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>One complex number in each lane, so that scalar-looking code solves several problems at once.</summary>
internal struct ComplexLanes<T>(T real, T imaginary)
    where T : unmanaged, ILanes<T>
{
    public T Real = real;
    public T Imaginary = imaginary;

    public readonly ComplexLanes<T> Conjugate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Real, default(T) - Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator +(in ComplexLanes<T> a, in ComplexLanes<T> b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator -(in ComplexLanes<T> a, in ComplexLanes<T> b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(in ComplexLanes<T> a, T factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(in ComplexLanes<T> a, in ComplexLanes<T> b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), T.MultiplyAdd(a.Real, b.Imaginary, a.Imaginary * b.Real));
}
