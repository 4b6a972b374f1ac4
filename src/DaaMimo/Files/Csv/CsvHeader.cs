namespace DaaMimo.Files.Csv;

/// <summary>A file's header: its line from 1, its names in lower case, and what separates the cells below it.</summary>
internal sealed record CsvHeader(int Line, string[] Columns, char Separator)
{
    // A header further down than this is not under a title, but missing.
    private const int LinesSearched = 200;

    private static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    /// <summary>Finds the first line that names the required columns, under any title or Excel's "sep=" line.</summary>
    public static CsvHeader Find(TextReader reader, CsvForm form, string source)
    {
        var head = new char[1 << 18];
        var lines = new string(head, 0, reader.ReadBlock(head)).Replace("\r\n", "\n", StringComparison.Ordinal).Split(['\n', '\r'], LinesSearched + 1).Take(LinesSearched).ToArray();
        var candidates = lines.SelectMany((line, i) => Separators.Select(separator => new CsvHeader(i + 1, Split(line, separator), separator)))
            .Where(candidate => candidate.Columns.Length > 1);

        // A title may mention the columns, but then no row follows it directly.
        var matches = candidates.Where(candidate => form.Required.All(candidate.Columns.Contains));
        var header = matches.FirstOrDefault(match => NextRow(lines, match.Line) is { } row && Separators.Any(separator => Split(row, separator).Any(IsNumber)) && !form.Required.All(row.ToLowerInvariant().Contains))
            ?? matches.FirstOrDefault()
            ?? throw Missing(lines, candidates, form, source);

        // NumPy writes the header as it was given, but the rows with its own delimiter.
        return NextRow(lines, header.Line) is { } first && !first.Contains(header.Separator, StringComparison.Ordinal) && first.Trim().IndexOfAny(Separators) >= 0
            ? header with { Separator = Array.Find(Separators, first.Trim().Contains) }
            : header;
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line.Trim() is "#" or ['#', ' ' or '\t', ..] or ['#', >= 'a' and <= 'z', ..];

    private static bool IsNumber(string cell) => Numbers.TryReal(cell.Replace(',', '.'), out _);

    private static string? NextRow(string[] lines, int after) => lines.Skip(after).FirstOrDefault(line => line.Trim(Separators).Length > 0 && !IsComment(line));

    private static string[] Split(string line, char separator)
    {
        if (!line.Contains(separator, StringComparison.Ordinal))
        {
            return [];
        }

        try
        {
            using var cells = new CsvCells(new StringReader(line.TrimStart('#', '%', ' ', '\uFEFF')), separator);
            return cells.Read() ? [.. Enumerable.Range(0, cells.Count).Select(i => cells[i].ToString().ToLowerInvariant())] : [];
        }
        catch (CsvHelper.CsvFormatException)
        {
            return [];
        }
    }

    private static InputException Missing(string[] lines, IEnumerable<CsvHeader> candidates, CsvForm form, string source)
    {
        var expected = $"It needs the columns {form}, as in:\n    {form.Example.Replace("\n", "\n    ", StringComparison.Ordinal)}";
        var best = candidates.MaxBy(Likeness);
        if (best is not null && Likeness(best) > 0)
        {
            var missing = form.Required.Except(best.Columns).Select(name =>
                best.Columns.Except(form.Required).FirstOrDefault(column => Names.Nearest(column, form.Required) == name) is { } near ? $"'{name}' (found {Names.Quote(near)})" : $"'{name}'");
            return new(new Place(source, best.Line), $"the header has no column {string.Join(" or ", missing)}. {expected}");
        }

        var first = Array.FindIndex(lines, line => line.Trim(Separators).Length > 0);
        return first < 0
            ? new(new Place(source), $"the file is empty. {expected}")
            : new(new Place(source, first + 1), $"there is no header: the file starts with {Names.Quote(lines[first])}. {expected}");

        int Likeness(CsvHeader header) => header.Columns.Take(50).Sum(column => form.Required.Contains(column) ? 2 : Names.Nearest(column, form.Required) is null ? 0 : 1);
    }
}
