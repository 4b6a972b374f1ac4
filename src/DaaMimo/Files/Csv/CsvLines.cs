namespace DaaMimo.Files.Csv;

/// <summary>A file's first lines, from which its layout is worked out.</summary>
internal static class CsvLines
{
    // No title is this long, so a header that is not within these lines is missing.
    private const int LinesSearched = 200;

    // Enough for a header and two rows of the widest matrix.
    private const int CharsSearched = 1 << 20;

    public static char[] Separators { get; } = [',', ';', '\t', '|', ' '];

    public static string[] Head(Stream stream, string source)
    {
        using var reader = TextFile.Reader(stream, new(source));
        var head = new char[Math.Min(CharsSearched, stream.Length)];
        var text = new string(head, 0, reader.ReadBlock(head)).Replace("\r\n", "\n", StringComparison.Ordinal);
        return [.. text.Split(['\n', '\r'], LinesSearched + 1).Take(LinesSearched)];
    }

    /// <summary>"#3" or "#FF0000" may be a name, but no cell starts with MATLAB's % or a Markdown fence.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => line.Trim() is
        "#" or ['#', ' ' or '\t', ..] or ['#', >= 'a' and <= 'z', ..] or ['%', ..] or ['`', '`', '`', ..];

    public static bool IsBlank(string line) => line.Trim(Separators).Length == 0;

    /// <summary>A finite number with either decimal mark, or else NaN.</summary>
    public static double NumberIn(string cell) => Numbers.TryReal(cell.Replace(',', '.'), out var x) ? x : double.NaN;

    public static bool IsNumber(string cell) => !double.IsNaN(NumberIn(cell));

    /// <summary>NaN, as MATLAB, NumPy, pandas or R write it.</summary>
    public static bool IsMissing(string cell) => cell.ToLowerInvariant() is "" or "nan" or "na";

    public static bool IsContent(string line) => !IsBlank(line) && !IsComment(line);

    /// <summary>The values of "# field: value", the comments that head each variable in Octave's text format.</summary>
    public static string[] OctaveField(this string[] lines, string field) =>
        [.. lines.Select(line => line.Split($"# {field}: ", 2)).Where(cut => cut is ["", _]).Select(cut => cut[1])];

    /// <summary>The cells in lower case, after any comment mark. None if the line lacks the separator.</summary>
    public static string[] Split(string line, char separator)
    {
        if (!line.Contains(separator, StringComparison.Ordinal))
        {
            return [];
        }

        try
        {
            using var cells = new CsvCells(new StringReader(line.TrimStart('#', '%', ' ', '\uFEFF')), separator);
            return cells.Read() ? [.. cells.All.Select(cell => cell.ToLowerInvariant())] : [];
        }
        catch (CsvHelper.CsvFormatException)
        {
            return [];
        }
    }
}
