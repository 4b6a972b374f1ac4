using System.IO.Compression;
using System.IO.Hashing;

namespace DaaMimo.Files.Binary;

/// <summary>NumPy's .npz: a zip archive with a member NAME.npy for each variable, stored or deflated.</summary>
internal static class NpzFile
{
    public const string MemberExtension = ".npy";

    public static (List<ArrayVariable> Variables, string Title) Read(Stream stream, Place place)
    {
        // The archive holds nothing but the stream, which its owner closes.
        var archive = Unzip(place, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        var members = Unzip(place, () => archive.Entries).Where(IsArray);
        return ([.. members.Select(member => Variable(member, stream.Length, place))], archive.Comment);
    }

    private static bool IsArray(ZipArchiveEntry member) =>
        member.FullName.EndsWith(MemberExtension, StringComparison.Ordinal);

    private static NpyVariable Variable(ZipArchiveEntry member, long archiveBytes, Place archive)
    {
        var name = member.FullName[..^MemberExtension.Length];
        var place = new Place($"{archive}: {Names.Quote(name)}");
        return new(name, member.Length, count => Unzip(place, () => ReadFirst(member, count, archiveBytes)), place);
    }

    private static byte[] ReadFirst(ZipArchiveEntry member, int count, long archiveBytes)
    {
        var storedBytes = Math.Clamp(member.CompressedLength, 0, archiveBytes);
        if (member.Length < 0 || member.Length > ArrayVariable.MaxInflation * storedBytes)
        {
            throw new InvalidDataException($"it claims {member.Length} bytes, which its {storedBytes} cannot hold");
        }

        // Not cleared, so that memory is taken only as far as there is data for it.
        var bytes = GC.AllocateUninitializedArray<byte>(count);
        using var stream = member.Open();
        if (stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) < count)
        {
            throw new InvalidDataException("it does not inflate to the size that it claims");
        }

        // ZipArchive does not test the checksum.
        var isIntact = count < member.Length || Crc32.HashToUInt32(bytes) == member.Crc32;
        return isIntact ? bytes : throw new InvalidDataException("its checksum is wrong");
    }

    private static T Unzip<T>(Place place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentOutOfRangeException)
        {
            var cause = error.Message.Split('\n')[0].TrimEnd('.', '\r');
            throw new InputException(place, $"this .npz file is damaged or cut short: {cause}. Save it again.");
        }
    }
}
