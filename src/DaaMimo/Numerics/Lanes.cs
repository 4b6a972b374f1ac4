using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DaaMimo.Numerics;

/// <summary>A vector register of doubles. Each kernel is written once against this, for every width.</summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T All(double value);

    static abstract T Load(double* source);

    static abstract void Store(double* destination, T lanes);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract double Sum(T lanes);
}

internal static class Lanes
{
    /// <summary>Kernels are compiled for this processor at their first call. A short run would otherwise end in the JIT's slow first tier.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    /// <summary>Doubles in the widest register that this processor has; a constant to the compiler.</summary>
    public static int Widest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;
    }
}

internal readonly unsafe struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> _value = value;

    public static int Count => 8;
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._value + b._value);
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._value - b._value);
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._value * b._value);
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a._value / b._value);
    public static Lanes8 All(double value) => new(Vector512.Create(value));
    public static Lanes8 Load(double* source) => new(Vector512.Load(source));
    public static void Store(double* destination, Lanes8 lanes) => lanes._value.Store(destination);
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));
    public static double Sum(Lanes8 lanes) => Vector512.Sum(lanes._value);
}

internal readonly unsafe struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private readonly Vector256<double> _value = value;

    public static int Count => 4;
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a._value + b._value);
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a._value - b._value);
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a._value * b._value);
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a._value / b._value);
    public static Lanes4 All(double value) => new(Vector256.Create(value));
    public static Lanes4 Load(double* source) => new(Vector256.Load(source));
    public static void Store(double* destination, Lanes4 lanes) => lanes._value.Store(destination);
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) => new(Vector256.MultiplyAddEstimate(a._value, b._value, c._value));
    public static double Sum(Lanes4 lanes) => Vector256.Sum(lanes._value);
}

internal readonly unsafe struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private readonly Vector128<double> _value = value;

    public static int Count => 2;
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a._value + b._value);
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a._value - b._value);
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a._value * b._value);
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a._value / b._value);
    public static Lanes2 All(double value) => new(Vector128.Create(value));
    public static Lanes2 Load(double* source) => new(Vector128.Load(source));
    public static void Store(double* destination, Lanes2 lanes) => lanes._value.Store(destination);
    public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.MultiplyAddEstimate(a._value, b._value, c._value));
    public static double Sum(Lanes2 lanes) => Vector128.Sum(lanes._value);
}

internal readonly unsafe struct Lanes1(double value) : ILanes<Lanes1>
{
    private readonly double _value = value;

    public static int Count => 1;
    public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a._value + b._value);
    public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a._value - b._value);
    public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a._value * b._value);
    public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a._value / b._value);
    public static Lanes1 All(double value) => new(value);
    public static Lanes1 Load(double* source) => new(*source);
    public static void Store(double* destination, Lanes1 lanes) => *destination = lanes._value;
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new((a._value * b._value) + c._value);
    public static double Sum(Lanes1 lanes) => lanes._value;
}
