using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace DaaMimo.Files;

/// <summary>The documented limits on input files, which are checked before the memory is taken.</summary>
internal static class FileLimits
{
    public const int YamlBytes = 1_000_000;
    public const int YamlDepth = 16;
    public const long DataBytes = 1_000_000_000;

    /// <summary>The memory that a list of rows has taken. The buffers that it outgrew double that.</summary>
    public static double BytesOf<T>(List<T> list) => 2.0 * list.Capacity * Unsafe.SizeOf<T>();
}

/// <summary>Opens an input file of bounded size, in whichever encoding it was saved.</summary>
internal static class TextFile
{
    private const int SampleBytes = 1 << 16;

    /// <summary>A stream that can be rewound, even if the path is a pipe.</summary>
    public static Stream Open(string path, Place place, long maxBytes, bool limitsOnlyPipes = false)
    {
        try
        {
            path = path.Length > 0
                ? Paths.AsTheShellSees(path)
                : throw new InputException(new Place("daamimo"), "the path of an input is empty.");
            var file = Directory.Exists(path)
                ? throw new InputException(place, $"{Names.Quote(path)} is a folder, not a file.")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return limitsOnlyPipes && HasLength(file) ? file : Bounded(file, new(path), maxBytes);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(place, $"no such file: '{Path.GetFullPath(path)}'.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(place, $"cannot read {Names.Quote(path)}: {error.Message}");
        }
    }

    /// <summary>Takes over a stream, and returns its contents in one that can be rewound.</summary>
    public static Stream Bounded(Stream stream, Place place, long maxBytes)
    {
        if (HasLength(stream) && stream.Length <= maxBytes)
        {
            return stream;
        }

        using (stream)
        {
            RequireWithinLimit(stream.CanSeek ? stream.Length : 0);
            Stream copy = maxBytes <= FileLimits.YamlBytes ? new MemoryStream() : Spool.CreateIn(Path.GetTempPath());
            var buffer = new byte[SampleBytes];
            for (int count; (count = stream.Read(buffer)) > 0;)
            {
                RequireWithinLimit(copy.Position + count);
                copy.Write(buffer, 0, count);
            }

            return copy;
        }

        void RequireWithinLimit(long bytes)
        {
            if (bytes > maxBytes)
            {
                var limit = maxBytes >= 1e9 ? $"{maxBytes / 1e9} GB" : $"{maxBytes / 1e6} MB";
                throw new InputException(place, $"the file is over the limit of {limit}.");
            }
        }
    }

    /// <summary>A range of a seekable stream. Bytes that are already in memory are not copied.</summary>
    public static ArraySegment<byte> ReadAt(this Stream stream, long offset, int count)
    {
        if (stream is MemoryStream memory && memory.TryGetBuffer(out var whole))
        {
            return whole.Slice((int)offset, count);
        }

        var bytes = GC.AllocateUninitializedArray<byte>(count);
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>The reverse of <see cref="ReadAt"/>, also with no copy.</summary>
    public static MemoryStream AsStream(this ArraySegment<byte> bytes) =>
        new(bytes.Array!, bytes.Offset, bytes.Count, writable: false, publiclyVisible: true);

    /// <summary>Reads from the start, and leaves the stream open.</summary>
    public static StreamReader Reader(Stream stream, Place place, int skipLines = 0)
    {
        var head = stream.ReadAt(0, (int)Math.Min(SampleBytes, stream.Length));
        stream.Position = 0;
        var reader = new StreamReader(stream, GuessEncoding(head, place), bufferSize: 1 << 14, leaveOpen: true);
        for (var line = 0; line < skipLines; line++)
        {
            reader.ReadLine();
        }

        return reader;
    }

    /// <summary>The first line, or enough of it to identify the file.</summary>
    public static string FirstLine(string path)
    {
        using var reader = new StreamReader(path);
        var head = new char[4096];
        return new string(head, 0, reader.ReadBlock(head)).Split('\r', '\n')[0];
    }

    // Devices claim a length of 0, so they are measured by reading, as pipes are.
    private static bool HasLength(Stream stream) => stream is { CanSeek: true, Length: > 0 };

    private static Encoding GuessEncoding(ReadOnlySpan<byte> head, Place place) => head switch
    {
        // The reader follows a byte order mark.
        [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..] or [0, 0, 0xFE, 0xFF, ..] => Encoding.UTF8,
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            throw NotText(place, "a workbook or an archive"),
        [0x1F, 0x8B, ..] => throw new InputException(place, "this file is compressed. Unpack it first."),
        _ when head.Contains((byte)0) => throw NotText(place, "a binary file"),
        _ => IsUtf8(head) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };

    // A full sample may end inside a character.
    private static bool IsUtf8(ReadOnlySpan<byte> head) =>
        Utf8.IsValid(head.Length < SampleBytes ? head : head[..(head.LastIndexOfAnyInRange<byte>(0, 127) + 1)]);

    private static InputException NotText(Place place, string kind) =>
        new(place, $"this is {kind}, not text. Save it as CSV or plain text.");
}
