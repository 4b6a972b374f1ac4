using System.Text;

namespace DaaMimo.Files;

/// <summary>Opens an input file of bounded size, in whichever encoding it was saved.</summary>
internal static class TextFile
{
    private const int Sample = 1 << 16;

    /// <summary>A stream that can be rewound, even if the path is a pipe.</summary>
    public static Stream Open(string path, Place place, long maxBytes, bool limitsOnlyPipes = false)
    {
        try
        {
            path = path.Length > 0 ? Paths.AsTheShellSees(path) : throw new InputException(new Place("daamimo"), "the path of an input is empty.");
            var file = Directory.Exists(path)
                ? throw new InputException(place, $"{Names.Quote(path)} is a folder, not a file.")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return limitsOnlyPipes && file is { CanSeek: true, Length: > 0 } ? file : Bounded(file, new(path), maxBytes);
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
        // Devices claim a length of 0, so they are measured by reading, as pipes are.
        if (stream.CanSeek && stream.Length > 0 && stream.Length <= maxBytes)
        {
            return stream;
        }

        using (stream)
        {
            RequireWithinLimit(stream.CanSeek ? stream.Length : 0);
            var copy = Spool.Create(inMemory: maxBytes <= FileLimits.YamlBytes);
            var buffer = new byte[Sample];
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
                throw new InputException(place, $"the file is over the limit of {(maxBytes >= 1e9 ? $"{maxBytes / 1e9} GB" : $"{maxBytes / 1e6} MB")}.");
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

    /// <summary>Reads from the start, and leaves the stream open.</summary>
    public static StreamReader Reader(Stream stream, Place place)
    {
        var head = stream.ReadAt(0, (int)Math.Min(Sample, stream.Length));
        stream.Position = 0;
        return new StreamReader(stream, Guess(head, place), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 14, leaveOpen: true);
    }

    /// <summary>The first line, or as much of it as tells what a file is.</summary>
    public static string FirstLine(string path)
    {
        using var reader = new StreamReader(path);
        var head = new char[4096];
        return new string(head, 0, reader.ReadBlock(head)).Split('\r', '\n')[0];
    }

    private static Encoding Guess(ReadOnlySpan<byte> head, Place place)
    {
        switch (head)
        {
            case [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..] or [0, 0, 0xFE, 0xFF, ..]:
                return Encoding.UTF8; // The reader goes by the mark.
            case [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode;
            case [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode;
            case [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]:
                throw new InputException(place, "this is a workbook or an archive, not text. Save it as CSV or plain text.");
            case [0x1F, 0x8B, ..]:
                throw new InputException(place, "this file is compressed. Unpack it first.");
        }

        if (head.Contains((byte)0))
        {
            throw new InputException(place, "this is a binary file, not text. Save it as CSV or plain text.");
        }

        // A full sample may end inside a character.
        var whole = head.Length < Sample ? head : head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)];
        return System.Text.Unicode.Utf8.IsValid(whole) ? Encoding.UTF8 : Windows1252();
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
