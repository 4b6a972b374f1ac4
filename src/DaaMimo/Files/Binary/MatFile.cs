using System.Buffers.Binary;

namespace DaaMimo.Files.Binary;

/// <summary>MATLAB's .mat of level 5: a header of 128 bytes, and then a tagged element for each variable, perhaps compressed.</summary>
internal static class MatFile
{
    private const int HeaderBytes = 128, MatrixTag = 14, CompressedTag = 15, MaxVariables = 10_000;

    /// <summary>The header ends in a version and in "MI", both in the file's byte order.</summary>
    public static bool StartsOne(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderBytes && head[124..HeaderBytes] is [0, 1, 0x49, 0x4D] or [1, 0, 0x4D, 0x49];

    /// <summary>Reads each variable's name and shape. Its numbers wait until they are asked for.</summary>
    public static List<MatVariable> Read(byte[] file, Place place)
    {
        var (variables, isBigEndian) = (new List<MatVariable>(), file[126] == 'M');
        for (var at = HeaderBytes; at < file.Length;)
        {
            var (isCompressed, length) = ReadTag(file, at, isBigEndian, place);
            if (variables.Count == MaxVariables)
            {
                throw new InputException(
                    place, $"this has over {Numbers.Grouped(MaxVariables)} variables. Save the one that is needed by itself.");
            }

            var stored = isCompressed ? new ArraySegment<byte>(file, at + 8, length) : new(file, at, 8 + length);
            variables.Add(new(stored, isCompressed, isBigEndian, place));
            at += 8 + length;
        }

        // MATLAB keeps the insides of objects in a variable with no name.
        return variables.FindAll(variable => variable.Name.Length > 0);
    }

    public static uint Word(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    public static InputException Damaged(Place place, string cause) =>
        new(place, $"this .mat file is damaged or cut short: {cause}. Save it again.");

    private static (bool IsCompressed, int Length) ReadTag(byte[] file, int at, bool isBigEndian, Place place)
    {
        var held = file.Length - at - 8;
        if (held < 0)
        {
            throw Damaged(place, "it ends inside a tag");
        }

        var tag = Word(file.AsSpan(at), isBigEndian);
        var claimed = Word(file.AsSpan(at + 4), isBigEndian);
        if (claimed > held)
        {
            throw Damaged(place, $"a part claims {claimed} bytes, but only {held} are left");
        }

        return tag is MatrixTag or CompressedTag
            ? (tag == CompressedTag, (int)claimed)
            : throw Damaged(place, $"the part at byte {at} is no variable");
    }
}
