using System.IO.Compression;
using System.Text;

namespace DaaMimo.Files.Binary;

/// <summary>One variable of a .mat file: tagged parts for its class, its shape, its name and then its numbers.</summary>
internal sealed class MatVariable
{
    private const int HeadBytes = 1024, MaxDimensions = 64, OpaqueClass = 17;
    private const uint ComplexFlag = 0x800, LogicalFlag = 0x200;

    // No compressed byte gives more than this many.
    private const int MaxInflation = 1032;

    private readonly ArraySegment<byte> _stored;
    private readonly bool _isCompressed, _isBigEndian;
    private readonly Place _place;
    private readonly uint _flags, _claimedBytes;
    private readonly int _numbersAt;

    public MatVariable(ArraySegment<byte> stored, bool isCompressed, bool isBigEndian, Place place)
    {
        (_stored, _isCompressed, _isBigEndian, _place) = (stored, isCompressed, isBigEndian, place);
        var head = isCompressed ? Inflate(HeadBytes, isWhole: false) : stored;
        _numbersAt = 8;
        var flags = NextPart(head, ref _numbersAt).Bytes;
        _claimedBytes = Word(head.Span[4..]);
        _flags = flags.Length == 8 ? Word(flags.Span) : throw Damaged("a variable has no class");

        // An object, such as a table or a string, has no shape here.
        var sizes = Class == OpaqueClass ? default : NextPart(head, ref _numbersAt).Bytes;
        var dimensions = Math.Min(sizes.Length / 4, MaxDimensions);
        Shape = [.. Enumerable.Range(0, dimensions).Select(i => (int)Math.Min(int.MaxValue, Word(sizes.Span[(4 * i)..])))];
        Name = Encoding.Latin1.GetString(NextPart(head, ref _numbersAt).Bytes.Span);
    }

    public string Name { get; }

    public int[] Shape { get; }

    /// <summary>Whether it holds numbers, even if not in a form that can be read.</summary>
    public bool IsNumeric => Class is >= 5 and <= 15 && (_flags & LogicalFlag) == 0;

    /// <summary>Whether it is a cell array, a struct or an object, in which numbers may lie unseen.</summary>
    public bool IsContainer => Kind is "cell array" or "struct" or "object";

    /// <summary>What reading it takes beside the file's own bytes.</summary>
    public double InflatedBytes => _isCompressed ? _claimedBytes : 0;

    private uint Class => _flags & 0xFF;

    private string? Kind => Class switch
    {
        1 => "cell array",
        2 => "struct",
        4 => "text",
        _ when (_flags & LogicalFlag) != 0 => "logical",
        5 => "sparse",
        _ => !IsNumeric ? "object" : (_flags & ComplexFlag) != 0 ? "complex" : null,
    };

    public override string ToString() => $"{Names.Quote(Name)} ({$"{NumericArray.Describe(Shape)} {Kind}".Trim()})";

    public NumericArray Read()
    {
        if (Kind is { } kind)
        {
            throw new InputException(_place, $"{this} is not a full real array. " + kind switch
            {
                "complex" => "Save one: for channels H, the mean of abs(H).^2.",
                "sparse" => "Save full() of it.",
                _ => "Save the numbers as a variable of their own, of class double.",
            });
        }

        var at = _numbersAt;
        var (tag, bytes) = NextPart(_isCompressed ? InflateWhole() : _stored, ref at);

        // MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
        NumberType type = tag switch
        {
            >= 1 and <= 6 => new(tag % 2 == 1 ? NumberKind.Signed : NumberKind.Unsigned, 1 << (((int)tag - 1) / 2), _isBigEndian),
            7 or 9 => new(NumberKind.Floating, tag == 7 ? 4 : 8, _isBigEndian),
            12 or 13 => new(tag == 12 ? NumberKind.Signed : NumberKind.Unsigned, 8, _isBigEndian),
            _ => throw Damaged($"the numbers of {this} have no known type"),
        };
        return NumericArray.Count(Shape) * type.Bytes == bytes.Length
            ? new(Shape, FirstIsFastest: true, type, bytes)
            : throw Damaged($"the header claims {this}, but it holds {bytes.Length / type.Bytes} numbers");
    }

    private ReadOnlyMemory<byte> InflateWhole()
    {
        if (_claimedBytes > FileLimits.DataBytes)
        {
            throw new InputException(_place, $"{this} inflates past the limit of 1 GB. Save fewer drops in a file.");
        }

        if (_claimedBytes > (long)MaxInflation * _stored.Count)
        {
            throw Damaged($"{this} claims {_claimedBytes} bytes, which its {_stored.Count} cannot hold");
        }

        return Inflate(8 + (int)_claimedBytes, isWhole: true);
    }

    private ReadOnlyMemory<byte> Inflate(int count, bool isWhole)
    {
        try
        {
            // Not cleared, so that memory is taken only as far as there is data for it.
            var bytes = GC.AllocateUninitializedArray<byte>(count);
            var compressed = new MemoryStream(_stored.Array!, _stored.Offset, _stored.Count);
            using var stream = new ZLibStream(compressed, CompressionMode.Decompress);
            var read = stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false);

            // Reading to the end also tests the checksum.
            if (isWhole && (read != count || stream.ReadByte() >= 0))
            {
                throw Damaged($"{this} does not inflate to the size that it claims");
            }

            return bytes.AsMemory(0, read);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged("a compressed part cannot be inflated");
        }
    }

    // A part of up to four bytes shares its tag's eight. Others are padded to a multiple of eight.
    private (uint Tag, ReadOnlyMemory<byte> Bytes) NextPart(ReadOnlyMemory<byte> element, ref int at)
    {
        var first = at + 8 <= element.Length ? Word(element.Span[at..]) : throw Damaged("a variable ends inside a tag");
        var isSmall = first > ushort.MaxValue;
        var (start, length) = isSmall ? (at + 4, first >> 16) : (at + 8, Word(element.Span[(at + 4)..]));
        if (length > (isSmall ? 4 : element.Length - start))
        {
            throw Damaged($"a part claims {length} bytes, which is more than its variable holds");
        }

        at += 8 + (isSmall ? 0 : ((int)length + 7) / 8 * 8);
        return (first & ushort.MaxValue, element.Slice(start, (int)length));
    }

    private uint Word(ReadOnlySpan<byte> bytes) => MatFile.Word(bytes, _isBigEndian);

    private InputException Damaged(string cause) => MatFile.Damaged(_place, cause);
}
