using System.IO.Compression;
using DaaMimo.Files.Binary;

namespace DaaMimo.Tests.Files;

public class NpzWriterTests
{
    [Theory]
    [InlineData("double_real.npy")]
    [InlineData("int64_real.npy")]
    [InlineData("scalar.npy")]
    [InlineData("vector.npy")]
    [InlineData("empty.npy")]
    public void AMemberHasTheBytesThatNumPyWrites(string member)
    {
        using var expected = ZipFile.OpenRead(Repository.PathOf("tests/saved/arrays/savez.npz"));
        using var written = WriteSample();
        Assert.Equal(Contents(expected, member), Contents(written, member));
    }

    [Fact]
    public void TheTimeOfWritingLeavesNoTrace()
    {
        using var written = WriteSample();
        var times = written.Entries.Select(entry => entry.LastWriteTime.DateTime);
        Assert.Equal([new DateTime(1980, 1, 1)], times.Distinct());
    }

    [Fact]
    public void ValuesMustFillTheShape()
    {
        using var writer = new NpzWriter(Stream.Null);
        Assert.Throws<ArgumentOutOfRangeException>(() => writer.Write("short", [2, 2], [1.0, 2.0, 3.0]));
    }

    private static ZipArchive WriteSample()
    {
        var stream = new MemoryStream();
        using (var writer = new NpzWriter(stream))
        {
            writer.Write("double_real", [2, 3], [0.25, 0, -0.75, 0, 1.25, 1.5]);
            writer.Write("int64_real", [2, 3], [1, 0, -3, 0, 5, 6]);
            writer.Write("scalar", [], [2.5]);
            writer.Write("vector", [3], [3, 1, 2]);
            writer.Write("empty", [0, 3], Array.Empty<double>());
        }

        return new(stream);
    }

    private static byte[] Contents(ZipArchive archive, string member)
    {
        using var stream = archive.GetEntry(member).Open();
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }
}
