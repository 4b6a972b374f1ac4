namespace DaaMimo.Files.Csv;

/// <summary>A file's first lines, from which its layout is worked out.</summary>
internal static class CsvLines
{
    // A header further down than this is not under a title, but missing.
    private const int LinesSearched = 200;

    // Enough for a header and two rows of the widest matrix.
    private const int LettersSearched = 1 << 20;

    public static char[] Separators { get; } = [',', ';', '\t', '|', ' '];

    public static string[] Head(Stream stream, string source)
    {
        using var reader = TextFile.Reader(stream, new(source));
        var head = new char[Math.Min(LettersSearched, stream.Length)];
        var text = new string(head, 0, reader.ReadBlock(head)).Replace("\r\n", "\n", StringComparison.Ordinal);
        return [.. text.Split(['\n', '\r'], LinesSearched + 1).Take(LinesSearched)];
    }

    /// <summary>"#3" or "#FF0000" may be a name, but no cell starts with MATLAB's % or a Markdown fence.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.Trim() is "#" or ['#', ' ' or '\t', ..] or ['#', >= 'a' and <= 'z', ..] or ['%', ..] or ['`', '`', '`', ..];

    public static bool IsBlank(string line) => line.Trim(Separators).Length == 0;

    public static bool IsNumber(string cell) => Numbers.TryReal(cell.Replace(',', '.'), out _);

    public static string? NextRow(string[] lines, int after) =>
        lines.Skip(after).FirstOrDefault(line => !IsBlank(line) && !IsComment(line));

    /// <summary>The rest of each line that starts so.</summary>
    public static string[] After(string[] lines, string start) =>
        [.. lines.Where(line => line.StartsWith(start, StringComparison.Ordinal)).Select(line => line[start.Length..])];

    /// <summary>The cells in lower case, without any comment mark before them. None if the line lacks the separator.</summary>
    public static string[] Split(string line, char separator)
    {
        if (!line.Contains(separator, StringComparison.Ordinal))
        {
            return [];
        }

        try
        {
            using var cells = new CsvCells(new StringReader(line.TrimStart('#', '%', ' ', '\uFEFF')), separator);
            return cells.Read() ? [.. Enumerable.Range(0, cells.Count).Select(i => cells[i].ToLowerInvariant())] : [];
        }
        catch (CsvHelper.CsvFormatException)
        {
            return [];
        }
    }
}
