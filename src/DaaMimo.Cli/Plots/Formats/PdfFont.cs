using System.IO.Hashing;
using System.Text;
using UglyToad.PdfPig.Fonts.TrueType;
using UglyToad.PdfPig.Fonts.TrueType.Parser;
using static System.FormattableString;

namespace DaaMimo.Cli.Plots.Formats;

/// <summary>A TrueType font, of which a PDF embeds the letters that it uses.</summary>
internal sealed class PdfFont(byte[] file, TrueTypeFont font)
{
    private readonly List<char> _used = [];

    /// <summary>Null for a file that cannot be read as a font, so that the next one is tried.</summary>
    public static PdfFont? TryLoad(string path)
    {
        try
        {
            var file = File.ReadAllBytes(path);
            return new(file, TrueTypeFontParser.Parse(new TrueTypeDataBytes(file)));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    public bool Has(char letter) => GlyphOf(letter) > 0;

    public double Ems(char letter) =>
        font.TryGetAdvanceWidth(letter, GlyphOf, out var width) ? width / font.GetUnitsPerEm() : 0;

    /// <summary>The letter's code in the PDF, in hexadecimal. Codes count from 1, by first use.</summary>
    public string Use(char letter)
    {
        if (!_used.Contains(letter))
        {
            _used.Add(letter);
        }

        return Invariant($"{_used.IndexOf(letter) + 1:X4}");
    }

    /// <summary>Adds the subset to a file, and returns the reference to it.</summary>
    public string EmbedIn(PdfObjects pdf)
    {
        int[] glyphIds = [0, .. _used.Select(letter => GlyphOf(letter)!.Value)];
        var subset = FontSubset.Of(file, glyphIds);
        var glyphOfCode = pdf.AddStream([.. glyphIds.SelectMany(id => new[] { (byte)(id >> 8), (byte)id })]);
        var name = $"/{TagOf(subset)}+{string.Concat((font.Name ?? "Sans").Where(char.IsAsciiLetterOrDigit))}";
        var program = pdf.AddStream(subset, Invariant($"/Length1 {subset.Length}"));
        var descriptor = pdf.Add(
            $"/Type /FontDescriptor /FontName {name} /FontFile2 {program} /Flags 4 /FontBBox [-600 -450 2000 1250] "
            + "/ItalicAngle 0 /Ascent 905 /Descent -212 /CapHeight 716 /StemV 80");
        var widths = string.Join(' ', _used.Select(letter => Invariant($"{1000 * Ems(letter):0.#}")));
        var glyphs = pdf.Add(
            $"/Type /Font /Subtype /CIDFontType2 /BaseFont {name} /FontDescriptor {descriptor} /W [1 [{widths}]] "
            + $"/CIDToGIDMap {glyphOfCode} /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>");
        var toUnicode = pdf.AddStream(Encoding.ASCII.GetBytes(UnicodeMap()));
        return pdf.Add(
            $"/Type /Font /Subtype /Type0 /BaseFont {name} /Encoding /Identity-H "
            + $"/DescendantFonts [{glyphs}] /ToUnicode {toUnicode}");
    }

    private int? GlyphOf(int code) => font.WindowsUnicodeCMap?.CharacterCodeToGlyphIndex(code);

    // A paper holds several figures, and programs that join them treat subsets with the same name as identical.
    private static string TagOf(byte[] subset) =>
        string.Concat(XxHash64.Hash(subset).Take(6).Select(part => (char)('A' + (part % 26))));

    // The ToUnicode map lets the text be searched and copied. A block holds at most 100 letters.
    private string UnicodeMap()
    {
        var pairs = _used.Select((letter, i) => Invariant($"<{i + 1:X4}> <{(int)letter:X4}>\n"));
        var blocks = pairs.Chunk(100)
            .Select(block => Invariant($"{block.Length} beginbfchar\n{string.Concat(block)}endbfchar"));
        return $"""
            /CIDInit /ProcSet findresource begin 12 dict begin begincmap
            /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
            /CMapName /Adobe-Identity-UCS def /CMapType 2 def
            1 begincodespacerange <0000> <FFFF> endcodespacerange
            {string.Join('\n', blocks)}
            endcmap CMapName currentdict /CMap defineresource pop end end
            """;
    }
}
