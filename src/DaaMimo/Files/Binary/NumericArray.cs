using System.Buffers.Binary;

namespace DaaMimo.Files.Binary;

/// <summary>A real or complex array of any shape, left in the bytes that it was stored in. True is 1.</summary>
/// <param name="IsColumnMajor">Whether the first index varies fastest in memory, as in MATLAB.</param>
/// <param name="Real">The real parts. An entry's offset is Σ index·<see cref="Stride"/> over the axes.</param>
/// <param name="Imaginary">The imaginary parts at the same offsets, or null for a real array.</param>
internal sealed record NumericArray(int[] Shape, bool IsColumnMajor, StoredNumbers Real, StoredNumbers? Imaginary)
{
    public int Length => (int)Count(Shape);

    /// <summary>The number of entries as a double, which no header can make overflow.</summary>
    public static double Count(int[] shape) => shape.Contains(0) ? 0 : shape.Aggregate(1.0, (all, size) => all * size);

    public static string Describe(int[] shape) => string.Join(" × ", shape);

    /// <summary>The distance between neighbours along an axis. It is 0 for an axis that the array lacks.</summary>
    public int Stride(int axis) =>
        (uint)axis >= Shape.Length ? 0 : (int)Count(IsColumnMajor ? Shape[..axis] : Shape[(axis + 1)..]);
}

internal enum NumberKind { Signed, Unsigned, Floating }

/// <summary>How one number is stored.</summary>
internal sealed record NumberType(NumberKind Kind, int Bytes, bool IsBigEndian)
{
    public double Read(ReadOnlySpan<byte> stored)
    {
        if (Kind == NumberKind.Floating && Bytes == sizeof(double) && !IsBigEndian)
        {
            return BinaryPrimitives.ReadDoubleLittleEndian(stored);
        }

        var bits = 0UL;
        for (var i = 0; i < Bytes; i++)
        {
            bits = (bits << 8) | stored[IsBigEndian ? i : Bytes - 1 - i];
        }

        var spare = 64 - (8 * Bytes);
        return (Kind, Bytes) switch
        {
            (NumberKind.Unsigned, _) => bits,
            (NumberKind.Signed, _) => (long)(bits << spare) >> spare,
            (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }
}

/// <summary>A sequence of stored numbers, read as doubles.</summary>
/// <param name="step">2 where real and imaginary parts alternate.</param>
internal sealed class StoredNumbers(NumberType type, ReadOnlyMemory<byte> bytes, int step = 1)
{
    private readonly int _stepBytes = step * type.Bytes;

    public int Count => ((bytes.Length / type.Bytes) + step - 1) / step;

    /// <summary>The memory of these numbers alone.</summary>
    public int Bytes => bytes.Length / step;

    public bool IsSingle => type is { Kind: NumberKind.Floating, Bytes: sizeof(float) };

    public double this[int offset] => type.Read(bytes.Span[(offset * _stepBytes)..]);
}
