using System.IO.Compression;
using System.Text;

namespace DaaMimo.Tests.Files;

/// <summary>Builds array files byte by byte, so that their headers can say anything.</summary>
internal static class Forged
{
    private const uint Name = 'b', Int32Tag = 5, DoubleTag = 9;

    public static byte[] Mat(params byte[][] variables) =>
        [.. Encoding.ASCII.GetBytes("MATLAB 5.0".PadRight(124)), 0, 1, .. "IM"u8, .. variables.SelectMany(v => v)];

    /// <summary>The head of 'b', a full matrix of 10,000 rows, without its numbers.</summary>
    public static byte[] MatrixHead(uint columns) =>
        Words(14, 48 + (80_000 * columns), 6, 8, 6, 0, 5, 8, 10_000, columns, 0x1_0001, Name, 9, 80_000 * columns);

    /// <summary>The sparse matrix 'b', with a byte of 1 for each value if it is logical, as MATLAB saves it.</summary>
    public static byte[] Sparse(uint height, uint[] rows, uint[] starts, bool isLogical = false)
    {
        var one = isLogical ? [1] : BitConverter.GetBytes(1.0);
        byte[] body =
        [
            .. Words(6, 8, isLogical ? 0x205u : 5, (uint)rows.Length),
            .. Words(5, 8, height, (uint)starts.Length - 1, 0x1_0001, Name),
            .. Element(Int32Tag, Words(rows)),
            .. Element(Int32Tag, Words(starts)),
            .. Element(DoubleTag, [.. rows.SelectMany(_ => one)]),
        ];
        return Element(14, body);
    }

    public static byte[] Compressed(byte[] variable, int zeros)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(variable);
            zlib.Write(new byte[zeros]);
        }

        return [.. Words(15, (uint)packed.Length), .. packed.ToArray()];
    }

    public static byte[] Npy(string shape, int zeros)
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. new byte[zeros]];
    }

    /// <summary>An archive of 'b', whose directory claims that many bytes of numbers.</summary>
    public static byte[] Npz(string shape, int zeros, int claimed, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var member = archive.CreateEntry("b.npy", level).Open();
            member.Write(Npy(shape, zeros));
        }

        var bytes = packed.ToArray();
        var directory = bytes.AsSpan().LastIndexOf("PK\x01\x02"u8);
        BitConverter.GetBytes(Npy(shape, 0).Length + claimed).CopyTo(bytes, directory + 24);
        return bytes;
    }

    public static byte[] Words(params uint[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    private static byte[] Element(uint tag, byte[] bytes) =>
        [.. Words(tag, (uint)bytes.Length), .. bytes, .. new byte[-bytes.Length & 7]];
}
