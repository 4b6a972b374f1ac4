using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>
/// A sequence of matrices of CN(0, 1) entries, of which any can be drawn at once. An entry is a hash of its key and the
/// matrix's number, so it does not depend on threads or on the width of the vectors. That hash has 32 bits, from which
/// both the magnitude and the phase follow, in single precision.
/// </summary>
internal sealed unsafe class BatchNormals
{
    // These stay in the first-level cache from one pass to the next.
    private const int NumbersInAPass = 512;

    private readonly int _rows, _columns, _lanes;

    // For each entry, by columns, and each lane.
    private readonly uint* _starts, _masks;
    private readonly float* _real, _imaginary;

    /// <param name="keys">Random bits for each entry, column by column.</param>
    /// <param name="rows">Of each matrix.</param>
    /// <param name="batches">That of the batches to fill.</param>
    public BatchNormals(ReadOnlySpan<ulong> keys, int rows, BatchFactory batches)
    {
        (_rows, _columns, _lanes) = (rows, keys.Length / rows, batches.Precision.Count);
        var padded = ((long)keys.Length * _lanes) + Vector<uint>.Count;
        _starts = (uint*)batches.NewBytes(sizeof(uint) * padded);
        _masks = (uint*)batches.NewBytes(sizeof(uint) * padded);
        _real = (float*)batches.NewBytes(sizeof(float) * padded);
        _imaginary = (float*)batches.NewBytes(sizeof(float) * padded);
        for (int entry = 0, i = 0; entry < keys.Length; entry++)
        {
            for (var lane = 0u; lane < _lanes; lane++, i++)
            {
                (_starts[i], _masks[i]) = ((uint)keys[entry] + lane, (uint)(keys[entry] >> 32));
            }
        }
    }

    /// <summary>Puts the matrix with this number in the first lane, and its successors in the others.</summary>
    public void Fill(Batch result, int first)
    {
        Vectors.RequireEqual(result.Rows, _rows);
        Vectors.RequireEqual(result.Columns, _columns);
        Vectors.RequireEqual(result.Precision.Count, _lanes);
        Draw((uint)first);
        result.Precision.Run(new Placing(result, _real, _imaginary));
    }

    // MurmurHash3's finaliser (Appleby).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Mix(Vector<uint> x)
    {
        x = (x ^ (x >>> 16)) * 0x85EBCA6B;
        x = (x ^ (x >>> 13)) * 0xC2B2AE35;
        return x ^ (x >>> 16);
    }

    // In (0, 1), from the upper 23 bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Uniform(Vector<uint> bits) =>
        Vector.ConvertToSingle(Vector.AsVectorInt32((bits >>> 8) | Vector<uint>.One)) * (1f / (1 << 24));

    // With u = 2^e·m and m within √2 of 1, ln m = 2·artanh((m − 1)/(m + 1)).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> MinusLog(Vector<float> u)
    {
        const int RootOfAHalf = 0x3F3504F3;
        var exponent = (Vector.AsVectorInt32(u) - new Vector<int>(RootOfAHalf)) >> 23;
        var m = Vector.AsVectorSingle(Vector.AsVectorInt32(u) - (exponent << 23));
        var s = (Vector<float>.One - m) / (Vector<float>.One + m);
        var square = s * s;
        var series = Horner(Horner(Horner(new(2f / 7), square, 2f / 5), square, 2f / 3), square, 2);
        return (s * series) - (Vector.ConvertToSingle(exponent) * 0.69314718f);
    }

    // Not fused, so that every processor draws the same bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Horner(Vector<float> sum, Vector<float> x, float c) => (sum * x) + Vector.Create(c);

    // The Box–Muller transform, in three short passes, since the processor cannot overlap the turns of one long loop.
    private void Draw(uint first)
    {
        for (nint i = 0, all = _rows * _columns * _lanes; i < all; i += NumbersInAPass)
        {
            var count = Math.Min(NumbersInAPass, all - i);
            Hash(_starts + i, _masks + i, first, radiusBits: (uint*)_real + i, angleBits: (uint*)_imaginary + i, count);
            ToRadii(_real + i, count);
            Turn(_real + i, _imaginary + i, count);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private static void Hash(uint* starts, uint* masks, uint first, uint* radiusBits, uint* angleBits, nint count)
    {
        for (nint i = 0; i < count; i += Vector<uint>.Count)
        {
            var bits = Mix(Mix(Vector.Load(starts + i) + new Vector<uint>(first)) ^ Vector.Load(masks + i));
            bits.Store(radiusBits + i);
            Mix(bits + new Vector<uint>(0x9E3779B9)).Store(angleBits + i);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private static void ToRadii(float* bits, nint count)
    {
        for (nint i = 0; i < count; i += Vector<uint>.Count)
        {
            Vector.SquareRoot(MinusLog(Uniform(Vector.Load((uint*)bits + i)))).Store(bits + i);
        }
    }

    // Taylor series give an angle within 45° of zero, which is then doubled. One more bit gives the sign.
    [MethodImpl(Lanes.Kernel)]
    private static void Turn(float* real, float* imaginary, nint count)
    {
        for (nint i = 0; i < count; i += Vector<uint>.Count)
        {
            var angleBits = Vector.Load((uint*)imaginary + i);
            var radius = Vector.Load(real + i) ^ Vector.AsVectorSingle(angleBits << 31);
            var half = (Uniform(angleBits) - new Vector<float>(0.5f)) * (MathF.PI / 2);
            var square = half * half;
            var sine = half * Horner(Horner(Horner(new(-1f / 5040), square, 1f / 120), square, -1f / 6), square, 1);
            var cosine = Horner(Horner(new(1f / 40320), square, -1f / 720), square, 1f / 24);
            cosine = Horner(Horner(cosine, square, -0.5f), square, 1);
            (radius * (cosine - sine) * (cosine + sine)).Store(real + i);
            (radius * (sine + sine) * cosine).Store(imaginary + i);
        }
    }

    private readonly struct Placing(Batch result, float* real, float* imaginary) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            nint next = 0;
            for (var j = 0; j < result.Columns; j++)
            {
                var entry = result.At<T>(0, j);
                for (var left = result.Rows; left > 0; left--, entry += result.RowStride, next += T.Count)
                {
                    *entry = new(T.FromSingles(real + next), T.FromSingles(imaginary + next));
                }
            }
        }
    }
}
