using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace DaaMimo.Cli.Plots.Formats;

/// <summary>The numbered objects of a PDF, and its file. With no date or random ID, it is reproducible.</summary>
internal sealed class PdfObjects
{
    // In Latin-1 a character is a byte, so that lengths are offsets.
    private readonly List<string> _objects = [];

    /// <summary>The reference that an object will get if this many are added before it.</summary>
    public string Upcoming(int skipped) => Invariant($"{_objects.Count + skipped + 1} 0 R");

    /// <summary>Adds a dictionary, and returns the reference to it.</summary>
    public string Add(string entries) => Append($"<< {entries} >>");

    public string AddStream(byte[] data, string entries = "")
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(data);
        }

        var bytes = Encoding.Latin1.GetString(packed.ToArray());
        var dictionary = Invariant($"<< /Length {bytes.Length} /Filter /FlateDecode {entries} >>");
        return Append($"{dictionary}\nstream\n{bytes}\nendstream");
    }

    public byte[] ToFile(string catalogue)
    {
        var file = new StringBuilder("%PDF-1.4\n%\u00e2\u00e3\u00cf\u00d3\n");
        var index = new StringBuilder(Invariant($"xref\n0 {_objects.Count + 1}\n0000000000 65535 f \n"));
        foreach (var (i, body) in _objects.Index())
        {
            index.Append(Invariant($"{file.Length:D10} 00000 n \n"));
            file.Append(Invariant($"{i + 1} 0 obj\n{body}\nendobj\n"));
        }

        index.Append(Invariant($"trailer\n<< /Size {_objects.Count + 1} /Root {catalogue} >>\n"));
        index.Append(Invariant($"startxref\n{file.Length}\n%%EOF\n"));
        return Encoding.Latin1.GetBytes(file.Append(index).ToString());
    }

    private string Append(string body)
    {
        var reference = Upcoming(0);
        _objects.Add(body);
        return reference;
    }
}
