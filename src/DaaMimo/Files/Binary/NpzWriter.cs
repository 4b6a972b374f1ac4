using System.IO.Compression;
using System.Numerics;
using System.Text;

namespace DaaMimo.Files.Binary;

/// <summary>Writes a .npz file as np.savez_compressed does. The same arrays give the same bytes.</summary>
/// <param name="stream">It need not be seekable, and is left open. The file is complete after Dispose.</param>
internal sealed class NpzWriter(Stream stream) : IDisposable
{
    private const int PrefixBytes = 10, Alignment = 64;

    private static readonly DateTimeOffset ZipEpoch = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ZipArchive _archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    public string Comment
    {
        init => _archive.Comment = value;
    }

    /// <summary>A float64 array, with the last index varying fastest. An empty shape makes a scalar.</summary>
    public void Write(string name, int[] shape, IEnumerable<double> values) =>
        Write(name, shape, "<f8", values.Select(BitConverter.DoubleToInt64Bits));

    /// <summary>An int64 array, in the same order.</summary>
    public void Write(string name, int[] shape, IEnumerable<int> values) =>
        Write(name, shape, "<i8", values.Select(value => (long)value));

    /// <summary>A complex128 array, in the same order.</summary>
    public void Write(string name, int[] shape, IEnumerable<Complex> values) =>
        Write(name, shape, "<c16", Words(values));

    /// <summary>The same as a .npy file of its own.</summary>
    public static void WriteNpy(Stream stream, int[] shape, IEnumerable<Complex> values) =>
        WriteNpy(stream, shape, "<c16", Words(values));

    /// <summary>An array of any NumPy type, not compressed, whose bytes the caller writes.</summary>
    public void Store(string name, int[] shape, string type, Action<Stream> write)
    {
        using var member = Open(name, CompressionLevel.NoCompression);
        member.Write(Header(shape, type));
        write(member);
    }

    public void Dispose() => _archive.Dispose();

    private static IEnumerable<long> Words(IEnumerable<Complex> values) =>
        values.SelectMany(value => (double[])[value.Real, value.Imaginary]).Select(BitConverter.DoubleToInt64Bits);

    private static byte[] Header(int[] shape, string type)
    {
        var sizes = string.Join(", ", shape) + (shape.Length == 1 ? "," : "");
        var text = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({sizes}), }}";
        var length = (((PrefixBytes + text.Length) / Alignment) + 1) * Alignment - PrefixBytes;
        var padded = Encoding.ASCII.GetBytes($"{text.PadRight(length - 1)}\n");
        return [.. NpyVariable.Magic, 1, 0, (byte)length, (byte)(length >> 8), .. padded];
    }

    private void Write(string name, int[] shape, string type, IEnumerable<long> words)
    {
        using var member = Open(name, CompressionLevel.Fastest);
        WriteNpy(member, shape, type, words);
    }

    private Stream Open(string name, CompressionLevel compression)
    {
        var member = _archive.CreateEntry(name + NpzFile.MemberExtension, compression);
        member.LastWriteTime = ZipEpoch;
        return member.Open();
    }

    private static void WriteNpy(Stream stream, int[] shape, string type, IEnumerable<long> words)
    {
        var writer = new BinaryWriter(new BufferedStream(stream, 1 << 16));
        writer.Write(Header(shape, type));
        var count = 0L;
        foreach (var word in words)
        {
            writer.Write(word);
            count++;
        }

        writer.Flush();
        ArgumentOutOfRangeException.ThrowIfNotEqual(count, (type == "<c16" ? 2 : 1) * (long)NumericArray.Count(shape));
    }
}
