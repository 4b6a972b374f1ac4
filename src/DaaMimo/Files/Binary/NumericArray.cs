using System.Buffers.Binary;

namespace DaaMimo.Files.Binary;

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

/// <summary>A real array of any shape, left in the bytes that it was stored in.</summary>
/// <param name="FirstIsFastest">Whether neighbours in the first dimension are neighbours in memory, as in MATLAB.</param>
internal sealed record NumericArray(int[] Shape, bool FirstIsFastest, NumberType Type, ReadOnlyMemory<byte> Bytes)
{
    public double this[int index] => Type.Read(Bytes.Span[(index * Type.Bytes)..]);

    /// <summary>As a double, which no header can make overflow.</summary>
    public static double Count(IEnumerable<int> shape) => shape.Contains(0) ? 0 : shape.Aggregate(1.0, (count, size) => count * size);

    public static string Describe(IEnumerable<int> shape) => string.Join(" × ", shape);

    /// <summary>From one index to the next along a dimension.</summary>
    public int Stride(int dimension) => (int)Count(FirstIsFastest ? Shape[..dimension] : Shape[(dimension + 1)..]);
}
