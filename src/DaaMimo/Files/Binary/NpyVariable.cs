using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace DaaMimo.Files.Binary;

/// <summary>NumPy's .npy: a magic string, a version, a dictionary of type and shape, and the numbers.</summary>
/// <param name="readFirst">Gives that many bytes from the start of the file, or of the archive's member.</param>
internal sealed partial class NpyVariable(
    string name, long length, Func<int, ArraySegment<byte>> readFirst, Place place) : ArrayVariable
{
    private const int MaxHeaderBytes = 10_000, MaxPrefixBytes = 12;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public override string Name => name;

    public override int[] Shape => Header.Shape;

    public override VariableKind Kind => Header.Kind;

    private NpyHeader Header => field ??= ReadHeader();

    public override NumericArray Read()
    {
        var type = Header.Type ?? throw new InputException(place, Kind == VariableKind.Object
            ? "this holds pickled objects. Save plain numbers: np.save(file, np.asarray(values, dtype=float))."
            : "this does not hold plain numbers. Save np.asarray(values, dtype=float).");
        var parts = Kind == VariableKind.Complex ? 2 : 1;
        var claimed = NumericArray.Count(Shape) * parts * type.Bytes;
        var held = length - Header.End;
        if (claimed > held)
        {
            throw Damaged($"its header claims {Numbers.Rounded(claimed)} bytes of numbers, but it holds {held}");
        }

        if (claimed < held)
        {
            throw new InputException(place, "more data follows the first array. Join the arrays with np.stack.");
        }

        RequireWithinLimit(claimed, place, $"an array of {NumericArray.Describe(Shape)} is");
        var bytes = readFirst((int)length)[Header.End..];
        var imaginary = parts == 2 ? new StoredNumbers(type, bytes[Math.Min(type.Bytes, bytes.Count)..], parts) : null;
        return new(Shape, Header.IsColumnMajor, new(type, bytes, parts), imaginary);
    }

    // The type is that of one part of a complex number, or null if it cannot be read.
    private static (VariableKind Kind, NumberType? Type) ParseType(GroupCollection descr)
    {
        var bytes = int.TryParse(descr["bytes"].ValueSpan, CultureInfo.InvariantCulture, out var count) ? count : 0;
        var isBigEndian = descr["order"].Value == ">";
        return (descr["kind"].Value, bytes) switch
        {
            ("f", 2 or 4 or 8) => (VariableKind.Real, new(NumberKind.Floating, bytes, isBigEndian)),
            ("i", 1 or 2 or 4 or 8) => (VariableKind.Real, new(NumberKind.Signed, bytes, isBigEndian)),
            ("u", 1 or 2 or 4 or 8) => (VariableKind.Real, new(NumberKind.Unsigned, bytes, isBigEndian)),
            ("c", 8 or 16) => (VariableKind.Complex, new(NumberKind.Floating, bytes / 2, isBigEndian)),
            ("b", 1) => (VariableKind.Logical, new(NumberKind.Unsigned, bytes, isBigEndian)),
            ("c", _) => (VariableKind.Complex, null),
            ("S" or "U", _) => (VariableKind.Text, null),
            ("O", _) => (VariableKind.Object, null),
            ("" or "V", _) => (VariableKind.Struct, null),
            _ => (VariableKind.Real, null),
        };
    }

    private static int ParseSize(Capture size) =>
        int.CreateSaturating(double.Parse(size.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex("""['"]descr['"]: *['"](?<order>[<>|=]?)(?<kind>[a-zA-Z])(?<bytes>[0-9]*)['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"]: *(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"]: *\((?>(?<size>[0-9]{1,30})L?(?:, *|(?=\))))*\)""")]
    private static partial Regex ShapePattern();

    private NpyHeader ReadHeader()
    {
        ReadOnlySpan<byte> head = readFirst((int)Math.Min(length, MaxPrefixBytes + MaxHeaderBytes));
        if (head.Length < MaxPrefixBytes || !head.StartsWith(Magic) || head[Magic.Length] is < 1 or > 3)
        {
            throw Damaged("it has no header of version 1, 2 or 3");
        }

        var (start, count) = head[Magic.Length] == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(head[8..]))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(head[8..]));
        var text = count <= Math.Min(MaxHeaderBytes, head.Length - start)
            ? Encoding.Latin1.GetString(head.Slice(start, (int)count))
            : throw Damaged($"its header claims to be {count} bytes long");
        var order = OrderPattern().Match(text);
        var sizes = ShapePattern().Match(text);
        if (!order.Success || !sizes.Success)
        {
            throw Damaged("its header has no readable shape or order");
        }

        var (kind, type) = ParseType(TypePattern().Match(text).Groups);
        int[] shape = [.. sizes.Groups["size"].Captures.Select(ParseSize)];
        return new(kind, type, shape, IsColumnMajor: order.Groups[1].Value == "True", End: start + (int)count);
    }

    private InputException Damaged(string cause) =>
        new(place, $"this {(name == "" ? ".npy file" : "array")} is damaged or cut short: {cause}. Save it again.");

    private sealed record NpyHeader(VariableKind Kind, NumberType? Type, int[] Shape, bool IsColumnMajor, int End);
}
