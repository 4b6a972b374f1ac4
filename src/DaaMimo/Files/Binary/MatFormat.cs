using System.Runtime.InteropServices;
using System.Text;

namespace DaaMimo.Files.Binary;

/// <summary>
/// Writes a level 5 .mat file as save('-v6') does, with the slices along the last axis. Whole numbers are doubles, and
/// text that has slices is a cell array.
/// </summary>
internal sealed class MatFormat : IArrayFormat
{
    private const int Int8 = 1, UInt8 = 2, Int32 = 5, UInt32 = 6, Double = 9, MatrixTag = 14, Utf16 = 17;
    private const int CellClass = 1, StructClass = 2, CharClass = 4, DoubleClass = 6, LogicalClass = 0x209;
    private const int ComplexFlag = 0x800, FieldNameBytes = 32, TitleBytes = 116, BytesOfTags = 64;

    public double MaxBytes => 2e9;

    public double BytesOf(VariableForm form) => form.Doubles * form.Type switch
    {
        EntryType.Truth => 1,
        EntryType.Text => BytesOfTags + (2 * form.LongestWord),
        _ => 8,
    };

    public void Append(SpooledVariable variable, double[] slice)
    {
        var (form, spool) = (variable.Form, variable.Numbers);
        var parts = form.Type == EntryType.Complex ? 2 : 1;
        var values = ByColumns(form.Shape, slice, parts, part: 0);
        switch (form.Type)
        {
            case EntryType.Text:
                var name = form.Slices is null ? form.Name : "";
                Array.ForEach(values, word => Text(name, form.Words[(int)word]).Write(spool));
                break;
            case EntryType.Truth:
                spool.Write(Array.ConvertAll(values, value => (byte)value));
                break;
            default:
                spool.Write(MemoryMarshal.AsBytes(values.AsSpan()));
                break;
        }

        if (parts == 2)
        {
            variable.Imaginary.Write(MemoryMarshal.AsBytes(ByColumns(form.Shape, slice, parts, part: 1).AsSpan()));
        }
    }

    public void Join(SpooledVariable[] variables, Stream file)
    {
        var groups = variables.GroupBy(variable => variable.Form.Name.Split('.')[0]).ToList();
        var title = $"MATLAB 5.0 MAT-file, {ArrayFile.Mark(groups.Count)}".PadRight(TitleBytes);
        file.Write([.. Encoding.ASCII.GetBytes(title), .. new byte[8], 0, 1, .. "IM"u8]);
        foreach (var group in groups)
        {
            var isPlain = group.First().Form.Name == group.Key;
            (isPlain ? Whole(group.Key, group.First()) : Struct(group.Key, [.. group])).Write(file);
        }
    }

    // One part of each entry, with the first index varying fastest.
    private static double[] ByColumns(int[] shape, double[] slice, int parts, int part)
    {
        int[] offsets = [part];
        var stride = parts;
        foreach (var size in shape.Reverse())
        {
            var longer = new int[offsets.Length * size];
            for (var i = 0; i < longer.Length; i++)
            {
                longer[i] = offsets[i / size] + (i % size * stride);
            }

            (offsets, stride) = (longer, stride * size);
        }

        return Array.ConvertAll(offsets, offset => slice[offset]);
    }

    private static Piece Whole(string name, SpooledVariable variable)
    {
        var (form, numbers) = (variable.Form, Piece.Of(variable.Numbers));
        int[] shape = (form.Shape, form.Slices) switch
        {
            ([], var slices) => [1, slices ?? 1],
            ([var length], null) => [length, 1],
            (var own, var slices) => slices is { } count ? [.. own, count] : own,
        };
        return form.Type switch
        {
            EntryType.Text => form.Slices is null ? numbers : Matrix(name, CellClass, shape, numbers),
            EntryType.Truth => Matrix(name, LogicalClass, shape, Tagged(UInt8, numbers)),
            EntryType.Complex => Matrix(
                name, DoubleClass | ComplexFlag, shape,
                Tagged(Double, numbers), Tagged(Double, Piece.Of(variable.Imaginary))),
            _ => Matrix(name, DoubleClass, shape, Tagged(Double, numbers)),
        };
    }

    private static Piece Struct(string name, SpooledVariable[] fields)
    {
        // Octave reads the length of the fields' names only in the small form, which shares its tag's bytes.
        var nameLength = Piece.Of([(sizeof(int) << 16) | Int32, FieldNameBytes]);
        var names = fields.Select(field => field.Form.Name.Split('.')[1].PadRight(FieldNameBytes, '\0'));
        var listed = Tagged(Int8, Piece.Of(string.Concat(names), Encoding.ASCII));
        return Matrix(name, StructClass, [1, 1], [nameLength, listed, .. fields.Select(field => Whole("", field))]);
    }

    private static Piece Text(string name, string text)
    {
        // MATLAB counts a letter beyond 16 bits as two, and SciPy as one, which would make it refuse the whole file.
        var plain = string.Concat(text.Select(letter => char.IsSurrogate(letter) ? '\uFFFD' : letter));
        return Matrix(name, CharClass, [1, plain.Length], Tagged(Utf16, Piece.Of(plain, Encoding.Unicode)));
    }

    private static Piece Matrix(string name, int flags, int[] shape, params Piece[] contents)
    {
        Piece kind = Tagged(UInt32, Piece.Of([flags, 0])), sizes = Tagged(Int32, Piece.Of(shape));
        return Tagged(MatrixTag, [kind, sizes, Tagged(Int8, Piece.Of(name, Encoding.ASCII)), .. contents]);
    }

    private static Piece Tagged(int tag, params Piece[] contents)
    {
        var bytes = contents.Sum(piece => piece.Bytes);
        Piece[] all = [Piece.Of([tag, checked((int)bytes)]), .. contents, Piece.Of(new byte[-bytes & 7])];
        return new(all.Sum(piece => piece.Bytes), to => Array.ForEach(all, piece => piece.Write(to)));
    }

    /// <summary>Bytes whose number is known before they are written, since a tag states it.</summary>
    private sealed record Piece(long Bytes, Action<Stream> Write)
    {
        public static Piece Of(byte[] bytes) => new(bytes.Length, to => to.Write(bytes));

        public static Piece Of(int[] words) => Of(MemoryMarshal.AsBytes(words.AsSpan()).ToArray());

        public static Piece Of(string text, Encoding encoding) => Of(encoding.GetBytes(text));

        public static Piece Of(Stream spool) => new(spool.Length, to => SpooledVariable.Move(spool, to));
    }
}
