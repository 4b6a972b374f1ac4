using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Numerics;

/// <summary>
/// What <see cref="CholeskyTraces"/> computes, in O(M²) and with one problem in each vector lane. Its error grows
/// faster with Q's condition number, so the caller must keep that small. docs/solvers.md gives the formulas.
/// </summary>
internal static unsafe class LevinsonTraces
{
    private const int Sequences = 11;

    /// <inheritdoc cref="CholeskyTraces.Compute"/>
    public static void Compute(Matrix q, Matrix r, Matrix quadratic, Matrix linear)
    {
        var scratch = NativeMemory.AlignedAlloc((nuint)(Sequences * q.Rows * Lanes.Widest * sizeof(double)), 64);
        try
        {
            for (var first = 0; first < q.Columns; first += Lanes.Widest)
            {
                switch (Lanes.Widest)
                {
                    case 8: Batch<Lanes8>.Compute(q, r, quadratic, linear, first, scratch); break;
                    case 4: Batch<Lanes4>.Compute(q, r, quadratic, linear, first, scratch); break;
                    case 2: Batch<Lanes2>.Compute(q, r, quadratic, linear, first, scratch); break;
                    default: Batch<Lanes1>.Compute(q, r, quadratic, linear, first, scratch); break;
                }
            }
        }
        finally
        {
            NativeMemory.AlignedFree(scratch);
        }
    }

    private static class Batch<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(Lanes.Kernel)]
        public static void Compute(in Matrix qs, in Matrix rs, in Matrix quadratic, in Matrix linear, int first, void* scratch)
        {
            // q and r run from lag 1 − M to M − 1, and point at lag 0.
            var size = qs.Rows / 2;
            ComplexLanes<T>* q = (ComplexLanes<T>*)scratch + size, r = q + (2 * size), alpha = r + size, z = alpha + size, c = z + size;
            ComplexLanes<T>* falling = c + size, rising = falling + size, phi = rising + size, w = phi + size;
            Gather(qs, first, q);
            Gather(rs, first, r);

            var inverseError = T.All(1) / Levinson(q, r, alpha, z, size);
            CorrelateEachLag(alpha, r, c, size);
            CorrelateEachLag(z, r, phi, size);
            for (var n = 0; n < size; n++)
            {
                falling[n] = c[n] * T.All(size - n);
                rising[n] = c[n] * T.All(n);
            }

            for (var m = 0; m < size; m++)
            {
                // Each diagonal of R·Q⁻¹·R is its first entry, (R·z)(m), and a running sum of rank two from k = 1.
                var length = size - m;
                var ahead = Correlate(falling + m, c, alpha, length);
                var behind = Correlate(rising, c + m, alpha + m, length);
                var change = ahead.First - (falling[m] * c[0].Conjugate) - behind.First.Conjugate;
                phi[m] = (phi[m] * T.All(length)) + (change * inverseError);
                w[m] = (ahead.Second - behind.Second.Conjugate) * inverseError;
            }

            Scatter(phi, quadratic, first);
            Scatter(w, linear, first);
        }

        /// <summary>Solves Q·α = E·e₀ with α₀ = 1, and Q·z = r. Returns E.</summary>
        [MethodImpl(Lanes.Kernel)]
        private static T Levinson(ComplexLanes<T>* q, ComplexLanes<T>* r, ComplexLanes<T>* alpha, ComplexLanes<T>* z, int size)
        {
            var error = q[0].Real;
            alpha[0] = new(T.All(1), default);
            z[0] = r[0] * (T.All(1) / error);
            for (var n = 1; n < size; n++)
            {
                var known = Correlate(q - n, alpha, z, n);
                var reflection = known.First.Conjugate * (T.All(-1) / error);
                alpha[n] = default;
                for (ComplexLanes<T>* low = alpha, high = alpha + n; low <= high; low++, high--)
                {
                    ComplexLanes<T> a = *low, b = *high;
                    *low = a + (reflection * b.Conjugate);
                    *high = b + (reflection * a.Conjugate);
                }

                error *= T.All(1) - (reflection * reflection.Conjugate).Real;
                var step = (r[n] - known.Second.Conjugate) * (T.All(1) / error);
                z[n] = default;
                for (ComplexLanes<T>* entry = z, mirror = alpha + n; mirror >= alpha; entry++, mirror--)
                {
                    *entry += step * mirror->Conjugate;
                }
            }

            return error;
        }

        /// <summary>result(n) = Σ a(k)·conj r(k − n).</summary>
        [MethodImpl(Lanes.Kernel)]
        private static void CorrelateEachLag(ComplexLanes<T>* a, ComplexLanes<T>* r, ComplexLanes<T>* result, int size)
        {
            for (var n = 0; n < size; n += 2)
            {
                var next = Math.Min(n + 1, size - 1);
                var pair = Correlate(a, r - n, r - next, size);
                result[n] = pair.First;
                result[next] = pair.Second;
            }
        }

        /// <summary>Σ a(k)·conj b(k) for two sequences b, since it takes eight separate sums to keep a processor busy.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Pair Correlate(ComplexLanes<T>* a, ComplexLanes<T>* first, ComplexLanes<T>* second, nint length)
        {
            ComplexLanes<T> real0 = default, imaginary0 = default, real1 = default, imaginary1 = default;
            for (nint k = 0, end = length * sizeof(ComplexLanes<T>); k < end; k += sizeof(ComplexLanes<T>))
            {
                ComplexLanes<T> entry = At(a, k), b = At(first, k);
                real0.AddScaled(entry, b.Real);
                imaginary0.AddScaled(entry, b.Imaginary);
                b = At(second, k);
                real1.AddScaled(entry, b.Real);
                imaginary1.AddScaled(entry, b.Imaginary);
            }

            return new()
            {
                First = new(real0.Real + imaginary0.Imaginary, real0.Imaginary - imaginary0.Real),
                Second = new(real1.Real + imaginary1.Imaginary, real1.Imaginary - imaginary1.Real),
            };
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ComplexLanes<T> At(ComplexLanes<T>* sequence, nint bytes) => *(ComplexLanes<T>*)((byte*)sequence + bytes);

        // Spare lanes repeat the last problem.
        [MethodImpl(Lanes.Kernel)]
        private static void Gather(in Matrix columns, int first, ComplexLanes<T>* lags)
        {
            var size = columns.Rows / 2;
            for (var m = 0; m < size; m++)
            {
                var lanes = (double*)(lags + m);
                for (var lane = 0; lane < T.Count; lane++)
                {
                    var column = Math.Min(first + lane, columns.Columns - 1);
                    lanes[lane] = columns[m, column];
                    lanes[T.Count + lane] = columns[size + m, column];
                }

                lags[-m] = lags[m].Conjugate;
            }
        }

        // Diagonals m and −m are conjugate, so each but the main one counts twice in a trace.
        [MethodImpl(Lanes.Kernel)]
        private static void Scatter(ComplexLanes<T>* diagonalSums, in Matrix weights, int first)
        {
            var size = weights.Rows / 2;
            for (var m = 0; m < size; m++)
            {
                var lanes = (double*)(diagonalSums + m);
                for (var lane = 0; lane < Math.Min(T.Count, weights.Columns - first); lane++)
                {
                    weights[m, first + lane] = (m == 0 ? 1 : 2) * lanes[lane];
                    weights[size + m, first + lane] = (m == 0 ? 0 : 2) * lanes[T.Count + lane];
                }
            }
        }

        private struct Pair
        {
            public ComplexLanes<T> First, Second;
        }
    }
}
