using System.Buffers.Binary;
using System.IO.Hashing;
using Microsoft.Win32.SafeHandles;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>How a segment's records are laid out. docs/long-runs.md describes each format.</summary>
internal interface IRecordFormat
{
    /// <summary>The record's drop, and the results that it holds.</summary>
    (int Drop, ResultKey[] Keys) Identify(byte[] record);

    PolicyResult Decode(byte[] record, DropResult drop, Policy policy);
}

/// <summary>A file of records, each a mark, a length, a checksum and the bytes. Only its creator appends.</summary>
internal sealed class Segment(string path, IRecordFormat format, ulong seed = 0)
{
    private const int HeaderBytes = 16;

    private static ReadOnlySpan<byte> Mark => "DROP"u8;

    public IRecordFormat Format => format;

    public byte[] Frame(byte[] record)
    {
        byte[] framed = [.. Mark, .. new byte[HeaderBytes - Mark.Length], .. record];
        BinaryPrimitives.WriteInt32LittleEndian(framed.AsSpan(4), record.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(framed.AsSpan(8), Checksum(record));
        return framed;
    }

    /// <summary>Calls back with each intact record and its offset. Damage is skipped up to the next mark.</summary>
    public void Scan(Action<long, byte[]> found)
    {
        using var file = Open();
        var length = RandomAccess.GetLength(file);
        for (var offset = 0L; offset + HeaderBytes <= length;)
        {
            if (Read(file, offset, length) is { } record)
            {
                found(offset, record);
                offset += HeaderBytes + record.Length;
            }
            else
            {
                offset = NextMark(file, offset + 1);
            }
        }
    }

    /// <summary>Null if the record is now damaged or gone.</summary>
    public byte[]? Read(long offset)
    {
        try
        {
            // Opened for each record, since there may be more segments than a process can hold open.
            using var file = Open();
            return Read(file, offset, RandomAccess.GetLength(file));
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private static long NextMark(SafeFileHandle file, long from)
    {
        var window = new byte[1 << 16];
        while (RandomAccess.Read(file, window, from) is var count && count >= Mark.Length)
        {
            if (window.AsSpan(0, count).IndexOf(Mark) is >= 0 and var index)
            {
                return from + index;
            }

            from += count - Mark.Length + 1;
        }

        return long.MaxValue - HeaderBytes;
    }

    private SafeFileHandle Open() => File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private ulong Checksum(byte[] record) => XxHash3.HashToUInt64(record, (long)seed);

    private byte[]? Read(SafeFileHandle file, long offset, long fileLength)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        var hasMark = RandomAccess.Read(file, header, offset) == HeaderBytes && header.StartsWith(Mark);
        var length = BinaryPrimitives.ReadInt32LittleEndian(header[4..]);
        if (!hasMark || length <= 0 || length > fileLength - offset - HeaderBytes)
        {
            return null;
        }

        var record = new byte[length];
        var checksum = BinaryPrimitives.ReadUInt64LittleEndian(header[8..]);
        var count = RandomAccess.Read(file, record, offset + HeaderBytes);
        return count == length && Checksum(record) == checksum ? record : null;
    }
}
