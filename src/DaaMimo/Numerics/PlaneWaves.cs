using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>The sums r(m) = Σ w_k·exp(j·m·κ·sin(θ + δ_k)), with one θ in each vector lane.</summary>
internal sealed unsafe class PlaneWaves(double wavenumber, (double Offset, double Weight)[] waves)
{
    private readonly (double Sin, double Cos, double Weight)[] _waves =
        Array.ConvertAll(waves, wave => (Math.Sin(wave.Offset), Math.Cos(wave.Offset), wave.Weight));

    /// <summary>Fills a column for each θ with Re r(m), then Im r(m). The angles must fill whole registers.</summary>
    public void Fill(Matrix columns, ReadOnlySpan<double> angles)
    {
        Vectors.RequireEqual(columns.Columns, angles.Length);
        Vectors.RequireEqual(columns.Columns, Lanes.Padded(angles.Length));
        var lags = columns.Rows / 2;
        using var arena = new Arena();
        var memory = arena.AlignedZeros(8 * _waves.Length * Lanes.Widest);
        fixed (double* entries = columns.Row(0), thetas = angles)
        {
            for (var first = 0; first < angles.Length; first += Lanes.Widest)
            {
                Lanes.Run(new Sum(this, thetas + first, entries + first, lags, columns.RowStride, memory));
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Start<T>(T theta, Wave<T>* wave)
        where T : unmanaged, ILanes<T>
    {
        var direction = T.Turn(theta) * T.All(wavenumber);
        foreach (var (sin, cos, weight) in _waves)
        {
            var one = T.Turn(T.MultiplyAdd(direction.Imaginary, T.All(cos), direction.Real * T.All(sin)));
            var two = one * one;
            wave->Value = new(T.All(weight), default);
            wave->One = one;
            wave->Two = two;
            wave->Five = two * two * one;
            wave++;
        }
    }

    /// <summary>A wave's term at the current m, and the factors that take it one, two and five further.</summary>
    private struct Wave<T>
        where T : unmanaged, ILanes<T>
    {
        public ComplexLanes<T> Value, One, Two, Five;
    }

    /// <summary>Five m at a time, since the terms on both sides of the middle one share their products.</summary>
    private readonly struct Sum(PlaneWaves owner, double* angles, double* result, nint lags, nint stride, void* memory)
        : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            Wave<T>* first = (Wave<T>*)memory, end = first + owner._waves.Length;
            owner.Start(T.Load(angles), first);
            for (nint m = 0; m - 2 < lags; m += 5)
            {
                ComplexLanes<T> middle = default, cos1 = default, sin1 = default, cos2 = default, sin2 = default;
                for (var wave = first; wave < end; wave++)
                {
                    var value = wave->Value;
                    middle += value;
                    cos1.AddScaled(value, wave->One.Real);
                    sin1.AddScaled(value, wave->One.Imaginary);
                    cos2.AddScaled(value, wave->Two.Real);
                    sin2.AddScaled(value, wave->Two.Imaginary);
                    wave->Value = value * wave->Five;
                }

                Store(m - 2, cos2.MinusJ(sin2));
                Store(m - 1, cos1.MinusJ(sin1));
                Store(m, middle);
                Store(m + 1, cos1.PlusJ(sin1));
                Store(m + 2, cos2.PlusJ(sin2));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Store<T>(nint m, ComplexLanes<T> sum)
            where T : unmanaged, ILanes<T>
        {
            if (m >= 0 && m < lags)
            {
                T.Store(result + (m * stride), sum.Real);
                T.Store(result + ((lags + m) * stride), sum.Imaginary);
            }
        }
    }
}
