using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DaaMimo.Numerics.Batches;

internal readonly unsafe struct Singles16(Vector512<float> value) : IArithmetic<Singles16>
{
    private readonly Vector512<float> _value = value;

    public static int Count => 16;
    public static Singles16 operator +(Singles16 a, Singles16 b) => new(a._value + b._value);
    public static Singles16 operator -(Singles16 a, Singles16 b) => new(a._value - b._value);
    public static Singles16 operator *(Singles16 a, Singles16 b) => new(a._value * b._value);
    public static Singles16 operator /(Singles16 a, Singles16 b) => new(a._value / b._value);
    public static Singles16 All(double value) => new(Vector512.Create((float)value));
    public static Singles16 Repeat(void* numbers, nint index) => new(Vector512.Create(((float*)numbers)[index]));
    public static Singles16 MultiplyAdd(Singles16 a, Singles16 b, Singles16 c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));
    public static Singles16 MultiplySubtract(Singles16 a, Singles16 b, Singles16 c) =>
        Avx512F.IsSupported ? new(Avx512F.FusedMultiplyAddNegated(a._value, b._value, c._value)) : c - (a * b);
    public static Singles16 Sqrt(Singles16 lanes) => new(Vector512.Sqrt(lanes._value));
    public static Singles16 Min(Singles16 a, Singles16 b) => new(Vector512.MinNative(a._value, b._value));
    public static Singles16 Max(Singles16 a, Singles16 b) => new(Vector512.MaxNative(a._value, b._value));
    public static Singles16 FromSingles(float* source) => new(Vector512.Load(source));
    public static double Sum(Singles16 lanes) => Vector512.Sum(lanes._value);
}

/// <summary>Eight or four, as the processor has them.</summary>
internal readonly unsafe struct Singles(Vector<float> value) : IArithmetic<Singles>
{
    private readonly Vector<float> _value = value;

    public static int Count => Vector<float>.Count;
    public static Singles operator +(Singles a, Singles b) => new(a._value + b._value);
    public static Singles operator -(Singles a, Singles b) => new(a._value - b._value);
    public static Singles operator *(Singles a, Singles b) => new(a._value * b._value);
    public static Singles operator /(Singles a, Singles b) => new(a._value / b._value);
    public static Singles All(double value) => new(new((float)value));
    public static Singles Repeat(void* numbers, nint index) => new(new(((float*)numbers)[index]));
    public static Singles MultiplyAdd(Singles a, Singles b, Singles c) =>
        new(Vector.MultiplyAddEstimate(a._value, b._value, c._value));
    public static Singles MultiplySubtract(Singles a, Singles b, Singles c) => Fma.IsSupported && Count == 8
        ? new(Fma.MultiplyAddNegated(a._value.AsVector256(), b._value.AsVector256(), c._value.AsVector256()).AsVector())
        : new(Vector.MultiplyAddEstimate(-a._value, b._value, c._value));
    public static Singles Sqrt(Singles lanes) => new(Vector.SquareRoot(lanes._value));
    public static Singles Min(Singles a, Singles b) => new(Vector.MinNative(a._value, b._value));
    public static Singles Max(Singles a, Singles b) => new(Vector.MaxNative(a._value, b._value));
    public static Singles FromSingles(float* source) => new(Vector.Load(source));
    public static double Sum(Singles lanes) => Vector.Sum(lanes._value);
}
