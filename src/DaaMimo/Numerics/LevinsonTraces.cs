using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>
/// What <see cref="CholeskyTraces"/> computes, in O(M²) and with one problem in each vector lane. Its error grows
/// faster with Q's condition number, so the caller must keep that small. docs/solvers.md gives the formulas.
/// </summary>
internal static unsafe class LevinsonTraces
{
    private const int Spectra = 4;

    /// <inheritdoc cref="CholeskyTraces.Compute"/>
    public static void Compute(Matrix q, Matrix r, Matrix quadratic, Matrix linear)
    {
        // Long enough for products of spectra not to wrap around.
        var fourier = Fourier.OfAtLeast(q.Rows - 1);
        using var arena = new Arena();
        var memory = arena.AlignedZeros(2 * Spectra * fourier.Length * Lanes.Widest);
        for (var first = 0; first < q.Columns; first += Lanes.Widest)
        {
            var count = Math.Min(Lanes.Widest, q.Columns - first);
            Lanes.Run(new Batch(Part(q), Part(r), Part(quadratic), Part(linear), fourier, memory));

            Matrix Part(Matrix columns) => columns.ColumnRange(first, count);
        }
    }

    private readonly struct Batch(Matrix qs, Matrix rs, Matrix quadratic, Matrix linear, Fourier fourier, void* memory)
        : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            int size = qs.Rows / 2, length = fourier.Length;
            ComplexLanes<T>* r = (ComplexLanes<T>*)memory, alpha = r + length, z = alpha + length, c = z + length;
            new Span<ComplexLanes<T>>(r, Spectra * length).Clear();
            Gather(qs, c);
            Gather(rs, r);
            var inverseError = T.All(1) / Levinson(c, r, alpha, z, size);

            // c = R·α and z ← R·z are convolutions with r, whose spectrum is real.
            for (var m = 1; m < size; m++)
            {
                r[length - m] = r[m].Conjugate;
            }

            fourier.Forward(r);
            fourier.Forward(alpha);
            fourier.Forward(z);
            for (var k = 0; k < length; k++)
            {
                var spectrum = r[k].Real * T.All(1.0 / length);
                c[k] = alpha[k] * spectrum;
                z[k] *= spectrum;
            }

            fourier.Backward(c);
            fourier.Backward(z);

            // Each diagonal of R·Q⁻¹·R is its first entry, (R·z)(m), and a running sum of rank two from k = 1.
            for (var m = 0; m < size; m++)
            {
                z[m] = (z[m] - (c[m].TimesConjugate(c[0]) * inverseError)) * T.All(size - m);
            }

            SumDiagonals(c, alpha, rising: r, size, inverseError);
            for (var m = 0; m < size; m++)
            {
                z[m] += c[m];
            }

            Scatter(z, quadratic);
            Scatter(alpha, linear);
        }

        /// <summary>
        /// From c and the spectrum of α: c(m) ← Σ (M − m − 2k)·c(m + k)·conj c(k) and
        /// α(m) ← Σ (M − m − k)·c(m + k)·conj α(k) − k·α(m + k)·conj c(k), each times a factor.
        /// </summary>
        [MethodImpl(Lanes.Kernel)]
        private void SumDiagonals<T>(
            ComplexLanes<T>* c, ComplexLanes<T>* alpha, ComplexLanes<T>* rising, int size, T factor)
            where T : unmanaged, ILanes<T>
        {
            var length = fourier.Length;
            for (var n = 0; n < length; n++)
            {
                c[n] = n < size ? c[n] : default;
                rising[n] = c[n] * T.All(2 * n);
            }

            fourier.Forward(c);
            fourier.Forward(rising);
            factor *= T.All(1.0 / length);
            for (var k = 0; k < length; k++)
            {
                ComplexLanes<T> whole = c[k] * T.All(size), mixed = whole.TimesConjugate(alpha[k]);
                mixed.Real -= rising[k].TimesConjugate(alpha[k]).Real;
                alpha[k] = mixed * factor;
                c[k] = new((whole - rising[k]).TimesConjugate(c[k]).Real * factor, default);
            }

            fourier.Backward(c);
            fourier.Backward(alpha);
        }
    }

    /// <summary>Solves Q·α = E·e₀ with α₀ = 1, and Q·z = r, where α and z start at zero. Returns E.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static T Levinson<T>(
        ComplexLanes<T>* q, ComplexLanes<T>* r, ComplexLanes<T>* alpha, ComplexLanes<T>* z, int size)
        where T : unmanaged, ILanes<T>
    {
        T error = q[0].Real, inverseError = T.All(1) / error;
        alpha[0].Real = T.All(1);
        z[0] = r[0] * inverseError;
        for (var n = 1; n < size; n++)
        {
            Convolve(q + n, alpha, z, n, out var ofAlpha, out var ofZ);
            var reflection = ofAlpha * (default(T) - inverseError);
            error *= T.All(1) - reflection.AddSquareTo(default);
            inverseError = T.All(1) / error;
            for (ComplexLanes<T>* low = alpha, high = alpha + n; low <= high; low++, high--)
            {
                ComplexLanes<T> a = *low, b = *high, sum = a;
                sum.AddTimesConjugate(reflection, b);
                b.AddTimesConjugate(reflection, a);
                *low = sum;
                *high = b;
            }

            var step = (r[n] - ofZ) * inverseError;
            for (ComplexLanes<T>* entry = z, mirror = alpha + n; mirror >= alpha; entry++, mirror--)
            {
                var sum = *entry;
                sum.AddTimesConjugate(step, *mirror);
                *entry = sum;
            }
        }

        return error;
    }

    /// <summary>Σ q(−k)·a(k) and Σ q(−k)·b(k), in eight separate sums, to keep the processor busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Convolve<T>(
        ComplexLanes<T>* q, ComplexLanes<T>* a, ComplexLanes<T>* b, int length,
        out ComplexLanes<T> ofA, out ComplexLanes<T> ofB)
        where T : unmanaged, ILanes<T>
    {
        ComplexLanes<T> realA = default, imaginaryA = default, realB = default, imaginaryB = default;
        for (var end = a + length; a < end; q--, a++, b++)
        {
            ComplexLanes<T> entry = *q, other = *a;
            realA.AddScaled(entry, other.Real);
            imaginaryA.AddScaled(entry, other.Imaginary);
            other = *b;
            realB.AddScaled(entry, other.Real);
            imaginaryB.AddScaled(entry, other.Imaginary);
        }

        ofA = realA.PlusJ(imaginaryA);
        ofB = realB.PlusJ(imaginaryB);
    }

    // Spare lanes repeat the last problem.
    [MethodImpl(Lanes.Kernel)]
    private static void Gather<T>(in Matrix columns, ComplexLanes<T>* lags)
        where T : unmanaged, ILanes<T>
    {
        int size = columns.Rows / 2, last = columns.Columns - 1;
        for (var m = 0; m < size; m++)
        {
            Span<double> real = columns.Row(m), imaginary = columns.Row(size + m);
            var lanes = (double*)(lags + m);
            for (var lane = 0; lane < T.Count; lane++)
            {
                lanes[lane] = real[Math.Min(lane, last)];
                lanes[T.Count + lane] = imaginary[Math.Min(lane, last)];
            }
        }
    }

    // Diagonals m and −m are conjugate, so each but the main one counts twice in a trace.
    [MethodImpl(Lanes.Kernel)]
    private static void Scatter<T>(ComplexLanes<T>* diagonalSums, in Matrix weights)
        where T : unmanaged, ILanes<T>
    {
        var size = weights.Rows / 2;
        diagonalSums[0] = new(diagonalSums[0].Real * T.All(0.5), default);
        for (var m = 0; m < size; m++)
        {
            Span<double> real = weights.Row(m), imaginary = weights.Row(size + m);
            var lanes = (double*)(diagonalSums + m);
            for (var lane = 0; lane < real.Length; lane++)
            {
                real[lane] = 2 * lanes[lane];
                imaginary[lane] = 2 * lanes[T.Count + lane];
            }
        }
    }
}
