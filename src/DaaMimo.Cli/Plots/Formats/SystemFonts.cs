using System.Text;

namespace DaaMimo.Cli.Plots.Formats;

/// <summary>The machine's fonts for a PDF. Each letter comes from the first of them that has it.</summary>
internal sealed class SystemFonts
{
    // The first three share their widths, so that a PDF is laid out as the SVG is.
    private static readonly string[] Preferred =
    [
        "LiberationSans-Regular.ttf", "Arimo-Regular.ttf", "Arial.ttf", "DejaVuSans.ttf", "NotoSans-Regular.ttf",
        "FreeSans.ttf", "Arial Unicode.ttf", "seguisym.ttf", "DroidSansFallbackFull.ttf",
    ];

    private readonly List<Lazy<PdfFont?>> _fonts;
    private readonly PdfFont _first;

    public SystemFonts(IEnumerable<string> folders)
    {
        var files = folders.Where(Directory.Exists).SelectMany(FontFilesIn);
        var byName = files.ToLookup(path => Path.GetFileName(path), StringComparer.OrdinalIgnoreCase);
        var paths = Preferred.SelectMany(name => byName[name]);
        _fonts = [.. paths.Select(path => new Lazy<PdfFont?>(() => PdfFont.TryLoad(path)))];
        _first = FontWith('?') ?? throw new IOException(
            "a PDF needs Liberation Sans, Arial or DejaVu Sans, and none was found. "
            + "Install fonts-liberation, copy LiberationSans-Regular.ttf into ~/.fonts, or write an SVG.");
    }

    public static IEnumerable<string> UsualFolders
    {
        get
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
            string[] own = [".fonts", ".local/share/fonts", "Library/Fonts"];
            string[] shared = ["/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"];
            var platform = Environment.GetFolderPath(Environment.SpecialFolder.Fonts);
            return [.. own.Select(folder => Path.Combine(home, folder)), .. shared, platform];
        }
    }

    /// <summary>The letters that were asked for, and that no font has.</summary>
    public SortedSet<Rune> Missing { get; } = [];

    /// <summary>The text's letters with their fonts. A question mark stands in for one that is missing.</summary>
    public IEnumerable<(PdfFont Font, char Letter)> Glyphs(string text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            var font = rune.IsBmp ? FontWith((char)rune.Value) : null;
            if (font is null)
            {
                Missing.Add(rune);
            }

            yield return font is null ? (_first, '?') : (font, (char)rune.Value);
        }
    }

    public double Ems(string text) => Glyphs(text).Sum(glyph => glyph.Font.Ems(glyph.Letter));

    private static IEnumerable<string> FontFilesIn(string folder)
    {
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 4,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        return Directory.GetFiles(folder, "*.ttf", search).Order(StringComparer.Ordinal);
    }

    private PdfFont? FontWith(char letter) => _fonts.Find(font => font.Value?.Has(letter) == true)?.Value;
}
