namespace DaaMimo.Files.Csv;

/// <summary>A file's header: its line from 1 or 0 if there is none, its names in lower case, and what separates the cells below it.</summary>
internal sealed record CsvHeader(int Line, string[] Columns, char Separator)
{
    private static readonly char[] WordBreaks = [' ', '-', '(', ')', '[', ']'];

    /// <summary>Whether a name was read as a known one that it spells with spaces or brackets.</summary>
    public bool IsRespelt { get; private init; }

    /// <summary>The line as it was written, whose capitals may part the words of a name.</summary>
    public string Text { get; init; } = "";

    /// <summary>The number of rows, if the file states it.</summary>
    public long? Rows { get; init; }

    /// <summary>Finds the first line that names the required columns, under any title or Excel's "sep=" line.</summary>
    public static CsvHeader Find(string[] lines, CsvForm form, string source)
    {
        // A title may mention the columns, but then no row follows it directly.
        var matches = Candidates(lines).Select(candidate => candidate.Respell(form)).Where(candidate => form.ChoiceIn(candidate.Columns) is not null);
        var header = matches.FirstOrDefault(match => CsvLines.NextRow(lines, match.Line) is { } row && IsRow(row, form.ChoiceIn(match.Columns)!))
            ?? matches.FirstOrDefault();
        if (header is null)
        {
            return (form.ComplexColumn is { } name ? ComplexColumn.FindHeader(lines, name, source) : null) ?? throw Missing(lines, form, source);
        }

        return CsvLines.NextRow(lines, header.Line) is { } first ? header with { Separator = header.SeparatorOf(first.Trim()) } : header;
    }

    /// <summary>Whether any line names the required columns.</summary>
    public static bool IsIn(string[] lines, CsvForm form) => Candidates(lines).Any(header => form.ChoiceIn(header.Respell(form).Columns) is not null);

    /// <summary>Each line that could be a header, under each separator that cuts it.</summary>
    private static IEnumerable<CsvHeader> Candidates(string[] lines) => lines
        .SelectMany((line, i) => CsvLines.Separators.Select(separator => new CsvHeader(i + 1, CsvLines.Split(line, separator), separator) { Text = line }))
        .Where(candidate => candidate.Columns.Length > 1);

    private static bool IsRow(string line, string[] names) =>
        CsvLines.Separators.Any(separator => CsvLines.Split(line, separator).Any(CsvLines.IsNumber)) && !names.All(line.ToLowerInvariant().Contains);

    private static InputException Missing(string[] lines, CsvForm form, string source)
    {
        var expected = $"It needs the columns {form}, as in:\n    {form.Example.Replace("\n", "\n    ", StringComparison.Ordinal)}{form.Otherwise}";
        var nearest = Candidates(lines).SelectMany(_ => form.Alternatives.Prepend(form.Required), (header, names) => (header, names))
            .DefaultIfEmpty().MaxBy(match => match.header is null ? 0 : Likeness(match.header, match.names));
        if (nearest is ({ } best, var required) && Likeness(best, required) > 0)
        {
            var missing = required.Except(best.Columns).Select(name =>
                best.Columns.Except(required).FirstOrDefault(column => Names.Nearest(column, required) == name) is { } near
                    ? $"'{name}' (found {Names.Quote(near)})"
                    : $"'{name}'");
            return new(new Place(source, best.Line), $"the header has no column {string.Join(" or ", missing)}. {expected}");
        }

        var first = Array.FindIndex(lines, line => !CsvLines.IsBlank(line));
        return first < 0
            ? new(new Place(source), $"the file is empty. {expected}")
            : new(new Place(source, first + 1), $"there is no header: the file starts with {Names.Quote(lines[first])}. {expected}");

        // Short names are near to too much, so only the required ones are guessed at.
        int Likeness(CsvHeader header, string[] names) => header.Columns.Take(50)
            .Sum(column => names.Contains(column) ? 2 : names == form.Required && Names.Nearest(column, names) is not null ? 1 : 0);
    }

    // "Bearing (deg)" is bearing_deg, unless that is there too.
    private CsvHeader Respell(CsvForm form)
    {
        var wanted = form.Required.Concat(form.Optional).Except(Columns).ToList();
        var names = Array.ConvertAll(Columns, name => string.Join('_', name.Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries)));
        return names.Intersect(wanted).Any() ? this with { Columns = [.. names.Select((name, i) => wanted.Contains(name) ? name : Columns[i])], IsRespelt = true } : this;
    }

    // NumPy writes the header as it was given, but the rows with its own delimiter, which may end in a space.
    private char SeparatorOf(string row) =>
        Separator == ' ' && Array.FindIndex(CsvLines.Separators, other => CsvLines.Split(row, other).Length == Columns.Length && row.Contains($"{other} ", StringComparison.Ordinal)) is >= 0 and var padded
            ? CsvLines.Separators[padded]
            : row.Contains(Separator, StringComparison.Ordinal) || row.IndexOfAny(CsvLines.Separators) < 0 ? Separator
            : Array.Find(CsvLines.Separators, row.Contains);
}
