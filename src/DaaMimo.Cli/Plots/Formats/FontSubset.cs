using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace DaaMimo.Cli.Plots.Formats;

/// <summary>
/// A TrueType font with all but some glyphs left empty. Glyphs keep their numbers, so each is copied whole. PdfPig's
/// subsetter renumbers them, and loses the last byte of a composite one, which shifts the accent of É.
/// </summary>
internal static class FontSubset
{
    // What a PDF needs, in the order of their tags.
    private static readonly string[] Kept = ["cvt ", "fpgm", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "prep"];

    public static byte[] Of(byte[] font, IEnumerable<int> glyphs)
    {
        var tables = Enumerable.Range(0, Short(font, 4)).Select(i => 12 + (16 * i))
            .Select(at => (Tag: Encoding.ASCII.GetString(font, at, 4), Start: Int(font, at + 8), Size: Int(font, at + 12)))
            .ToDictionary(table => table.Tag, table => font[table.Start..(table.Start + table.Size)]);
        var (loca, outlines, hasLongOffsets) = (tables["loca"], tables["glyf"], Short(tables["head"], 50) == 1);
        int Start(int glyph) => hasLongOffsets ? Int(loca, 4 * glyph) : 2 * Short(loca, 2 * glyph);
        byte[] Outline(int glyph) => outlines[Start(glyph)..Start(glyph + 1)];

        var used = new HashSet<int>();
        for (var waiting = new Stack<int>(glyphs); waiting.TryPop(out var glyph);)
        {
            (used.Add(glyph) ? Components(Outline(glyph)) : []).ForEach(waiting.Push);
        }

        List<byte> kept = [], offsets = [];
        for (var glyph = 0; glyph <= Short(tables["maxp"], 4); glyph++)
        {
            offsets.AddRange(Bytes(kept.Count));
            kept.AddRange(used.Contains(glyph) ? Padded(Outline(glyph)) : []);
        }

        tables["glyf"] = [.. kept];
        tables["loca"] = [.. offsets];
        tables["head"][51] = 1;
        return Join([.. Kept.Where(tables.ContainsKey).Select(tag => (tag, tables[tag]))]);
    }

    // A composite glyph has a negative count of contours. Each part's flags say how long its offsets and its scale are.
    private static List<int> Components(byte[] outline)
    {
        const int WordOffsets = 1, OneScale = 8, More = 32, TwoScales = 64, Matrix = 128;
        List<int> parts = [];
        for (int at = 10, flags = outline is [>= 0x80, ..] ? More : 0; (flags & More) != 0;)
        {
            flags = Short(outline, at);
            parts.Add(Short(outline, at + 2));
            var scaleBytes = (flags & OneScale) != 0 ? 2 : (flags & TwoScales) != 0 ? 4 : (flags & Matrix) != 0 ? 8 : 0;
            at += ((flags & WordOffsets) != 0 ? 8 : 6) + scaleBytes;
        }

        return parts;
    }

    private static byte[] Join((string Tag, byte[] Data)[] tables)
    {
        var power = int.Log2(tables.Length);
        List<byte> file = [0, 1, 0, 0, .. Bytes((tables.Length << 16) | (16 << power))];
        file.AddRange(Bytes((power << 16) | (16 * (tables.Length - (1 << power)))));
        var start = 12 + (16 * tables.Length);
        foreach (var (tag, data) in tables)
        {
            var checksum = Padded(data).Chunk(4).Aggregate(0, (sum, word) => unchecked(sum + Int(word, 0)));
            file.AddRange([.. Encoding.ASCII.GetBytes(tag), .. Bytes(checksum), .. Bytes(start), .. Bytes(data.Length)]);
            start += Padded(data).Length;
        }

        return [.. file, .. tables.SelectMany(table => Padded(table.Data))];
    }

    private static int Short(byte[] data, int at) => ReadUInt16BigEndian(data.AsSpan(at));

    private static int Int(byte[] data, int at) => ReadInt32BigEndian(data.AsSpan(at));

    private static byte[] Bytes(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    private static byte[] Padded(byte[] data) => [.. data, .. new byte[-data.Length & 3]];
}
