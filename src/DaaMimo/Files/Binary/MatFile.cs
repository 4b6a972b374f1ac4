using System.Buffers.Binary;
using System.Text;

namespace DaaMimo.Files.Binary;

/// <summary>MATLAB's level 5 .mat: a header, and then a tagged element for each variable, perhaps compressed.</summary>
internal sealed record MatFile(Stream Stream, bool IsBigEndian, Place Place)
{
    public const int HeaderBytes = 128, TagBytes = 8;

    private const int MatrixTag = 14, CompressedTag = 15, MaxVariables = 10_000;

    /// <summary>The header ends in a version and in "MI", both in the file's byte order.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderBytes && head[124..HeaderBytes] is [0, 1, 0x49, 0x4D] or [1, 0, 0x4D, 0x49];

    public static (List<ArrayVariable> Variables, string Title) Read(Stream stream, Place place)
    {
        var head = stream.ReadAt(0, HeaderBytes);
        var file = new MatFile(stream, IsBigEndian: head[126] == 'M', place);
        var variables = new List<ArrayVariable>();
        for (long at = HeaderBytes; at < stream.Length;)
        {
            var (isCompressed, length) = file.ReadTag(at);
            if (variables.Count == MaxVariables)
            {
                throw new InputException(
                    place, $"this has over {Numbers.Grouped(MaxVariables)} variables. Save only the needed ones.");
            }

            var start = isCompressed ? at + TagBytes : at;
            at += TagBytes + length;
            variables.Add(new MatVariable(file, start, at - start, isCompressed));
        }

        // MATLAB keeps the contents of objects in a variable with no name.
        return (variables.FindAll(variable => variable.Name.Length > 0), Encoding.Latin1.GetString(head));
    }

    public static string Damage(string cause) => $"this .mat file is damaged or cut short: {cause}. Save it again.";

    public InputException Damaged(string cause) => new(Place, Damage(cause));

    public uint Word(ReadOnlySpan<byte> bytes) =>
        IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    public (bool IsCompressed, long Length) ReadTag(long at)
    {
        var left = Stream.Length - at - TagBytes;
        var tag = left >= 0 ? Stream.ReadAt(at, TagBytes) : throw Damaged("it ends inside a tag");
        var claimed = Word(tag[4..]);
        if (claimed > left)
        {
            throw Damaged($"an element claims {claimed} bytes, but only {left} are left");
        }

        return Word(tag) is MatrixTag or CompressedTag
            ? (Word(tag) == CompressedTag, claimed)
            : throw Damaged($"the element at byte {at} is not a variable");
    }
}
