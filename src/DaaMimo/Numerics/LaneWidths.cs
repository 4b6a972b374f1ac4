using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DaaMimo.Numerics;

internal readonly unsafe struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> _value = value;

    public static int Count => 8;
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._value + b._value);
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._value - b._value);
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._value * b._value);
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a._value / b._value);
    public static Lanes8 All(double value) => new(Vector512.Create(value));
    public static Lanes8 Repeat(void* numbers, nint index) => All(((double*)numbers)[index]);
    public static Lanes8 Load(double* source) => new(Vector512.Load(source));
    public static void Store(double* destination, Lanes8 lanes) => lanes._value.Store(destination);
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));
    public static Lanes8 MultiplySubtract(Lanes8 a, Lanes8 b, Lanes8 c) =>
        Avx512F.IsSupported ? new(Avx512F.FusedMultiplyAddNegated(a._value, b._value, c._value)) : c - (a * b);
    public static Lanes8 Sqrt(Lanes8 lanes) => new(Vector512.Sqrt(lanes._value));
    public static Lanes8 Min(Lanes8 a, Lanes8 b) => new(Vector512.MinNative(a._value, b._value));
    public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector512.MaxNative(a._value, b._value));
    public static Lanes8 FromSingles(float* source) =>
        new(Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe()));
    public static double Sum(Lanes8 lanes) => Vector512.Sum(lanes._value);

    public static ComplexLanes<Lanes8> Turn(Lanes8 angle)
    {
        var (sin, cos) = Vector512.SinCos(angle._value);
        return new(new(cos), new(sin));
    }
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
    public static Lanes4 Repeat(void* numbers, nint index) => All(((double*)numbers)[index]);
    public static Lanes4 Load(double* source) => new(Vector256.Load(source));
    public static void Store(double* destination, Lanes4 lanes) => lanes._value.Store(destination);
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Vector256.MultiplyAddEstimate(a._value, b._value, c._value));
    public static Lanes4 MultiplySubtract(Lanes4 a, Lanes4 b, Lanes4 c) =>
        Fma.IsSupported ? new(Fma.MultiplyAddNegated(a._value, b._value, c._value)) : c - (a * b);
    public static Lanes4 Sqrt(Lanes4 lanes) => new(Vector256.Sqrt(lanes._value));
    public static Lanes4 Min(Lanes4 a, Lanes4 b) => new(Vector256.MinNative(a._value, b._value));
    public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector256.MaxNative(a._value, b._value));
    public static Lanes4 FromSingles(float* source) =>
        new(Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe()));
    public static double Sum(Lanes4 lanes) => Vector256.Sum(lanes._value);

    public static ComplexLanes<Lanes4> Turn(Lanes4 angle)
    {
        var (sin, cos) = Vector256.SinCos(angle._value);
        return new(new(cos), new(sin));
    }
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
    public static Lanes2 Repeat(void* numbers, nint index) => All(((double*)numbers)[index]);
    public static Lanes2 Load(double* source) => new(Vector128.Load(source));
    public static void Store(double* destination, Lanes2 lanes) => lanes._value.Store(destination);
    public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(a._value, b._value, c._value));
    public static Lanes2 MultiplySubtract(Lanes2 a, Lanes2 b, Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(-a._value, b._value, c._value));
    public static Lanes2 Sqrt(Lanes2 lanes) => new(Vector128.Sqrt(lanes._value));
    public static Lanes2 Min(Lanes2 a, Lanes2 b) => new(Vector128.MinNative(a._value, b._value));
    public static Lanes2 Max(Lanes2 a, Lanes2 b) => new(Vector128.MaxNative(a._value, b._value));
    public static Lanes2 FromSingles(float* source) => new(Vector128.Create(source[0], (double)source[1]));
    public static double Sum(Lanes2 lanes) => Vector128.Sum(lanes._value);

    public static ComplexLanes<Lanes2> Turn(Lanes2 angle)
    {
        var (sin, cos) = Vector128.SinCos(angle._value);
        return new(new(cos), new(sin));
    }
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
    public static Lanes1 Repeat(void* numbers, nint index) => All(((double*)numbers)[index]);
    public static Lanes1 Load(double* source) => new(*source);
    public static void Store(double* destination, Lanes1 lanes) => *destination = lanes._value;
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new((a._value * b._value) + c._value);
    public static Lanes1 MultiplySubtract(Lanes1 a, Lanes1 b, Lanes1 c) => c - (a * b);
    public static Lanes1 Sqrt(Lanes1 lanes) => new(Math.Sqrt(lanes._value));
    public static Lanes1 Min(Lanes1 a, Lanes1 b) => new(double.MinNative(a._value, b._value));
    public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(double.MaxNative(a._value, b._value));
    public static Lanes1 FromSingles(float* source) => new(*source);
    public static double Sum(Lanes1 lanes) => lanes._value;

    public static ComplexLanes<Lanes1> Turn(Lanes1 angle)
    {
        var (sin, cos) = Math.SinCos(angle._value);
        return new(new(cos), new(sin));
    }
}
