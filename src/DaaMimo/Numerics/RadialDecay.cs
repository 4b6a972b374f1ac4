using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

internal static class RadialDecay
{
    // Terms stop falling at 1e-30, before they turn subnormal and slow.
    private const double MinExponent = -69;

    /// <summary>sum += exp(−rate·‖(x, y) + shift‖), entry by entry.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static void Add(
        Span<double> sum, ReadOnlySpan<double> x, ReadOnlySpan<double> y, (double X, double Y) shift, double rate)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= sum.Length; i += Vector<double>.Count)
        {
            var dx = new Vector<double>(x[i..]) + new Vector<double>(shift.X);
            var dy = new Vector<double>(y[i..]) + new Vector<double>(shift.Y);
            var exponent = Vector.MaxNative(-rate * Vector.SquareRoot((dx * dx) + (dy * dy)), new(MinExponent));
            (new Vector<double>(sum[i..]) + Vector.Exp(exponent)).CopyTo(sum[i..]);
        }

        for (; i < sum.Length; i++)
        {
            double dx = x[i] + shift.X, dy = y[i] + shift.Y;
            sum[i] += Math.Exp(Math.Max(-rate * Math.Sqrt((dx * dx) + (dy * dy)), MinExponent));
        }
    }
}
