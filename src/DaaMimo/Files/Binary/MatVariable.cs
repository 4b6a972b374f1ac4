using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using static DaaMimo.Files.Binary.MatFile;

namespace DaaMimo.Files.Binary;

/// <summary>One variable of a .mat file: tagged elements for its class, shape and name, and then its numbers.</summary>
internal sealed class MatVariable : ArrayVariable
{
    private const int HeadBytes = 1024, MaxAxes = 64, SparseClass = 5, OpaqueClass = 17, ByteTag = 2;
    private const int MaxNamesBytes = 1 << 18;
    private const uint ComplexFlag = 0x800, LogicalFlag = 0x200;

    private readonly MatFile _file;
    private readonly long _start, _storedBytes;
    private readonly bool _isCompressed;
    private readonly uint _flags, _claimedBytes;
    private readonly int _numbersAt;

    public MatVariable(MatFile file, long start, long storedBytes, bool isCompressed, string? fieldName = null)
    {
        _file = file;
        (_start, _storedBytes) = (start, storedBytes);
        _isCompressed = isCompressed;

        // Deflate's tables and codes may take more room than the few bytes that are wanted.
        var stored = file.Stream.ReadAt(start, (int)Math.Min(storedBytes, 8 * HeadBytes));
        ReadOnlyMemory<byte> head = isCompressed ? Inflate(stored, HeadBytes, isWhole: false) : stored;
        _numbersAt = TagBytes;
        var flags = NextElement(head, ref _numbersAt).Bytes;
        _claimedBytes = file.Word(head.Span[4..]);
        _flags = flags.Length == 8 ? file.Word(flags.Span) : throw Damaged("has no class");

        // An object, such as a table or a string, has no shape here.
        var sizes = Class == OpaqueClass ? default : NextElement(head, ref _numbersAt).Bytes;
        var axes = Enumerable.Range(0, Math.Min(sizes.Length / 4, MaxAxes));
        Shape = [.. axes.Select(axis => int.CreateSaturating(file.Word(sizes.Span[(4 * axis)..])))];
        var ownName = Encoding.Latin1.GetString(NextElement(head, ref _numbersAt).Bytes.Span);
        Name = fieldName ?? ownName;
    }

    public override string Name { get; } = "";

    public override int[] Shape { get; }

    public override VariableKind Kind => Class switch
    {
        1 => VariableKind.CellArray,
        2 => VariableKind.Struct,
        4 => VariableKind.Text,
        < SparseClass or > 15 => VariableKind.Object,
        _ when (_flags & LogicalFlag) != 0 => VariableKind.Logical,
        SparseClass => VariableKind.Sparse,
        _ => IsComplex ? VariableKind.Complex : VariableKind.Real,
    };

    public override double InflatedBytes => _isCompressed ? _claimedBytes : 0;

    public override IReadOnlyList<ArrayVariable> Fields =>
        field ??= Kind == VariableKind.Struct && Shape is [1, 1] ? ReadFields() : [];

    private uint Class => _flags & 0xFF;

    private bool IsComplex => (_flags & ComplexFlag) != 0;

    public override NumericArray Read()
    {
        if (IsContainer || Kind == VariableKind.Text)
        {
            var advice = Fields is [var first, ..]
                ? $"Name one of its fields, as in {Names.Quote(first.Name)}."
                : "Save the numbers as a variable of their own.";
            throw new InputException(_file.Place, $"{this} is not a numeric array. {advice}");
        }

        ReadOnlyMemory<byte> body = ReadBody();
        var at = _numbersAt;
        if (Class == SparseClass || IsOctaveSparseLogical(body, at))
        {
            return ReadSparse(body, at);
        }

        return new(Shape, IsColumnMajor: true, NextPart(), IsComplex ? NextPart() : null);

        StoredNumbers NextPart()
        {
            var part = NumbersIn(NextElement(body, ref at));
            return part.Count == NumericArray.Count(Shape) ? part : throw Damaged($"holds {part.Count} numbers");
        }
    }

    // The length of each name, the names, and then a variable for each field. Only a compressed struct is read whole.
    private List<ArrayVariable> ReadFields()
    {
        var (file, start) = _isCompressed ? (_file with { Stream = ReadBody().AsStream() }, 0) : (_file, _start);
        var head = file.Stream.ReadAt(start, (int)Math.Min(file.Stream.Length - start, MaxNamesBytes));
        var next = _numbersAt;
        var width = NextElement(head, ref next).Bytes is { Length: 4 } stated ? file.Word(stated.Span) : 0;
        var names = Encoding.Latin1.GetString(NextElement(head, ref next).Bytes.Span);
        var (at, fields) = (start + next, new List<ArrayVariable>());
        foreach (var name in names.Chunk(width is > 0 and < MaxNamesBytes ? (int)width : throw Damaged("has no names")))
        {
            // An empty field may be a bare tag.
            var bytes = TagBytes + file.ReadTag(at).Length;
            if (bytes > TagBytes)
            {
                fields.Add(new MatVariable(file, at, bytes, false, $"{Name}.{new string(name).Split('\0')[0]}"));
            }

            at += bytes;
        }

        return fields;
    }

    // Octave gives it the class of a full array, so only the further elements tell them apart.
    private bool IsOctaveSparseLogical(ReadOnlyMemory<byte> body, int at)
    {
        NextElement(body, ref at);
        return Kind == VariableKind.Logical && at < body.Length;
    }

    // Compressed sparse columns: each nonzero's row, each column's first nonzero, and then the values.
    private NumericArray ReadSparse(ReadOnlyMemory<byte> body, int at)
    {
        var bytes = NumericArray.Count(Shape) * sizeof(double);
        RequireWithinLimit(IsComplex ? 2 * bytes : bytes, _file.Place, $"as a full matrix, {this} is");
        var rows = NumbersIn(NextElement(body, ref at));
        var starts = NumbersIn(NextElement(body, ref at));
        if (Shape.Length != 2 || starts.Count - 1 != Shape[1] || starts[0] != 0)
        {
            throw Damaged("has column indices that do not fit its shape");
        }

        return new(Shape, IsColumnMajor: true, NextPart(), IsComplex ? NextPart() : null);

        StoredNumbers NextPart()
        {
            // MATLAB stores the truth values as bytes, but tags them as doubles.
            var (tag, stored) = NextElement(body, ref at);
            var areBytes = Kind == VariableKind.Logical && stored.Length <= rows.Count;
            return Densify(rows, starts, NumbersIn((areBytes ? ByteTag : tag, stored)));
        }
    }

    private StoredNumbers Densify(StoredNumbers rows, StoredNumbers starts, StoredNumbers values)
    {
        var bytes = new byte[(int)NumericArray.Count(Shape) * sizeof(double)];
        var full = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        for (var column = 0; column < Shape[1]; column++)
        {
            var end = starts[column + 1];
            if (!(end >= starts[column] && end <= Math.Min(rows.Count, values.Count)))
            {
                throw Damaged($"has a wrong number of entries in column {column + 1}");
            }

            for (var i = (int)starts[column]; i < (int)end; i++)
            {
                // SciPy may list an entry twice, and means their sum.
                var row = rows[i] >= 0 && rows[i] < Shape[0] ? (int)rows[i] : throw Damaged("has a row out of range");
                full[(column * Shape[0]) + row] += values[i];
            }
        }

        return new(new(NumberKind.Floating, sizeof(double), !BitConverter.IsLittleEndian), bytes);
    }

    // MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
    private StoredNumbers NumbersIn((uint Tag, ReadOnlyMemory<byte> Bytes) element)
    {
        var tag = (int)element.Tag;
        var (kind, size) = tag switch
        {
            >= 1 and <= 6 => (tag % 2 == 1 ? NumberKind.Signed : NumberKind.Unsigned, 1 << ((tag - 1) / 2)),
            7 or 9 => (NumberKind.Floating, tag == 7 ? 4 : 8),
            12 or 13 => (tag == 12 ? NumberKind.Signed : NumberKind.Unsigned, 8),
            _ => throw Damaged("has numbers of an unknown type"),
        };
        return element.Bytes.Length % size == 0
            ? new(new(kind, size, _file.IsBigEndian), element.Bytes)
            : throw Damaged("ends inside a number");
    }

    private ArraySegment<byte> ReadBody()
    {
        RequireWithinLimit(_storedBytes, _file.Place, $"{this} is");
        RequireWithinLimit(InflatedBytes, _file.Place, $"{this} inflates");
        if (InflatedBytes > MaxInflation * _storedBytes)
        {
            throw Damaged($"claims {_claimedBytes} bytes, which its {_storedBytes} cannot hold");
        }

        var stored = _file.Stream.ReadAt(_start, (int)_storedBytes);
        return _isCompressed ? Inflate(stored, TagBytes + (int)_claimedBytes, isWhole: true) : stored;
    }

    private ArraySegment<byte> Inflate(ArraySegment<byte> stored, int count, bool isWhole)
    {
        try
        {
            // Not cleared, so that memory is taken only as far as there is data for it.
            var bytes = GC.AllocateUninitializedArray<byte>(count);
            using var stream = new ZLibStream(stored.AsStream(), CompressionMode.Decompress);
            var read = stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false);

            // Reading to the end also tests the checksum.
            if (isWhole && (read != count || stream.ReadByte() >= 0))
            {
                throw Damaged("does not inflate to the size that it claims");
            }

            return new(bytes, 0, read);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged("cannot be inflated");
        }
    }

    // An element of up to four bytes shares its tag's eight. Others are padded to a multiple of eight.
    private (uint Tag, ReadOnlyMemory<byte> Bytes) NextElement(ReadOnlyMemory<byte> body, ref int at)
    {
        var first = at + TagBytes <= body.Length ? _file.Word(body.Span[at..]) : throw Damaged("ends inside a tag");
        var isSmall = first > ushort.MaxValue;
        var (start, length) = isSmall ? (at + 4, first >> 16) : (at + TagBytes, _file.Word(body.Span[(at + 4)..]));
        if (length > (isSmall ? 4 : body.Length - start))
        {
            throw Damaged($"is too short for an element that claims {length} bytes");
        }

        at += TagBytes + (isSmall ? 0 : ((int)length + 7) / 8 * 8);
        return (first & ushort.MaxValue, body.Slice(start, (int)length));
    }

    private InputException Damaged(string fault) => _file.Damaged($"{(Name == "" ? "a variable" : this)} {fault}");
}
