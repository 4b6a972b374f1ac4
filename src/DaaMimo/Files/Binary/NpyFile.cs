using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace DaaMimo.Files.Binary;

/// <summary>NumPy's .npy: a mark, a version, a Python dictionary with the type and shape, and then the numbers.</summary>
internal static partial class NpyFile
{
    private const int MaxHeaderBytes = 10_000;

    public static ReadOnlySpan<byte> Mark => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumericArray Read(ReadOnlyMemory<byte> file, Place place)
    {
        var (header, start) = ReadHeader(file.Span, place);
        var type = ReadType(header, place);
        var (order, sizes) = (Order().Match(header), Shape().Match(header));
        if (!order.Success || !sizes.Success)
        {
            throw Damaged(place, "its header gives no shape or order that can be read");
        }

        int[] shape = [.. sizes.Groups["size"].Captures.Select(ReadSize)];
        var (claimed, held) = (NumericArray.Count(shape) * type.Bytes, file.Length - start);
        if (claimed > held)
        {
            throw Damaged(place, $"its header claims {Numbers.Rounded(claimed)} bytes of numbers, but it holds {held}");
        }

        if (claimed < held)
        {
            throw new InputException(
                place, "more data follows the first array. Save one array in a file, with np.stack if it has drops.");
        }

        return new(shape, FirstIsFastest: order.Groups[1].Value == "True", type, file[start..]);
    }

    private static int ReadSize(Capture size) =>
        (int)Math.Min(int.MaxValue, double.Parse(size.Value, CultureInfo.InvariantCulture));

    private static (string Header, int End) ReadHeader(ReadOnlySpan<byte> file, Place place)
    {
        if (file is not [_, _, _, _, _, _, >= 1 and <= 3 and var version, _, _, _, _, _, ..])
        {
            throw Damaged(place, "it has no header of version 1, 2 or 3");
        }

        var (start, length) = version == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(file[8..]))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(file[8..]));
        return length <= Math.Min(MaxHeaderBytes, file.Length - start)
            ? (Encoding.Latin1.GetString(file.Slice(start, (int)length)), start + (int)length)
            : throw Damaged(place, $"its header claims to be {length} bytes long");
    }

    private static NumberType ReadType(string header, Place place)
    {
        var type = Type().Match(header).Groups;
        var isBigEndian = type["order"].Value == ">";
        return (type["kind"].Value, type["bytes"].Value is [var digit] ? digit - '0' : 0) switch
        {
            ("f", var bytes and (2 or 4 or 8)) => new(NumberKind.Floating, bytes, isBigEndian),
            ("i", var bytes and (1 or 2 or 4 or 8)) => new(NumberKind.Signed, bytes, isBigEndian),
            ("u", var bytes and (1 or 2 or 4 or 8)) => new(NumberKind.Unsigned, bytes, isBigEndian),
            ("c", _) => throw new InputException(
                place, "the values are complex. Save a real array: for channels h, the mean of abs(h)**2."),
            ("O", _) => throw new InputException(
                place, "this holds pickled objects. Save plain numbers: np.save(file, np.asarray(values, dtype=float))."),
            _ => throw new InputException(place, "this does not hold plain real numbers. Save np.asarray(values, dtype=float)."),
        };
    }

    private static InputException Damaged(Place place, string cause) =>
        new(place, $"this .npy file is damaged or cut short: {cause}. Save it again.");

    [GeneratedRegex("""['"]descr['"]: *['"](?<order>[<>|=]?)(?<kind>[a-zA-Z])(?<bytes>[0-9]*)['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]: *(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]: *\((?>(?<size>[0-9]{1,30})L?(?:, *|(?=\))))*\)""")]
    private static partial Regex Shape();
}
