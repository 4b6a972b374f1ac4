using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaaMimo.Numerics;

/// <summary>A vector register. Each kernel is written once against this, for every width.</summary>
internal unsafe interface IArithmetic<T>
    where T : unmanaged, IArithmetic<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T All(double value);

    /// <summary>In every lane, one of some numbers that have this register's precision.</summary>
    static abstract T Repeat(void* numbers, nint index);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a·b, fused where the processor can.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    static abstract T Sqrt(T lanes);

    /// <summary>As the processor has it, so with no promise about NaN.</summary>
    static abstract T Min(T a, T b);

    /// <inheritdoc cref="Min"/>
    static abstract T Max(T a, T b);

    static abstract T FromSingles(float* source);

    static abstract double Sum(T lanes);
}

/// <summary>A vector register of doubles.</summary>
internal unsafe interface ILanes<T> : IArithmetic<T>
    where T : unmanaged, ILanes<T>
{
    static abstract T Load(double* source);

    static abstract void Store(double* destination, T lanes);

    /// <summary>exp(j·angle).</summary>
    static abstract ComplexLanes<T> Turn(T angle);
}

/// <summary>A kernel with its arguments, to be run at any width.</summary>
internal interface IKernel
{
    void Run<T>()
        where T : unmanaged, ILanes<T>;
}

internal static class Lanes
{
    /// <summary>
    /// Kernels are compiled for this processor at their first call. A short run would otherwise end in the JIT's slow
    /// first tier.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    /// <summary>Doubles in the widest register that this processor has; a constant to the compiler.</summary>
    public static int Widest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated ? 8
            : Vector256.IsHardwareAccelerated ? 4
            : Vector128.IsHardwareAccelerated ? 2 : 1;
    }

    /// <summary>A count, rounded up to whole registers.</summary>
    public static int Padded(int count) => (count + Widest - 1) / Widest * Widest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel
    {
        switch (Widest)
        {
            case 8: kernel.Run<Lanes8>(); break;
            case 4: kernel.Run<Lanes4>(); break;
            case 2: kernel.Run<Lanes2>(); break;
            default: kernel.Run<Lanes1>(); break;
        }
    }
}
