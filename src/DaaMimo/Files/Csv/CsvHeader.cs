namespace DaaMimo.Files.Csv;

/// <summary>A file's header, and what separates the cells below it.</summary>
/// <param name="Line">From 1, or 0 if there is no header.</param>
/// <param name="Columns">The names in lower case.</param>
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
        var matches = Matches(lines, form);
        var header = matches.FirstOrDefault(HasRowBelow) ?? matches.FirstOrDefault();
        if (header is null)
        {
            var complex = form.ComplexColumn is { } name ? ComplexColumn.FindHeader(lines, name, source) : null;
            return complex ?? throw Missing(lines, form, source);
        }

        var first = CsvLines.NextRow(lines, header.Line);
        return first is null ? header : header with { Separator = header.SeparatorOf(first.Trim()) };

        bool HasRowBelow(CsvHeader match) =>
            CsvLines.NextRow(lines, match.Line) is { } row && IsRow(row, form.ChoiceIn(match.Columns)!);
    }

    /// <summary>Whether any line names the required columns.</summary>
    public static bool IsIn(string[] lines, CsvForm form) => Matches(lines, form).Any();

    private static IEnumerable<CsvHeader> Matches(string[] lines, CsvForm form) =>
        Candidates(lines).Select(header => header.Respell(form)).Where(header => form.ChoiceIn(header.Columns) is not null);

    /// <summary>Each line that could be a header, under each separator that cuts it.</summary>
    private static IEnumerable<CsvHeader> Candidates(string[] lines) =>
        from line in lines.Index()
        from separator in CsvLines.Separators
        let columns = CsvLines.Split(line.Item, separator)
        where columns.Length > 1
        select new CsvHeader(line.Index + 1, columns, separator) { Text = line.Item };

    private static bool IsRow(string line, string[] names) =>
        CsvLines.Separators.Any(separator => CsvLines.Split(line, separator).Any(CsvLines.IsNumber))
        && !names.All(line.ToLowerInvariant().Contains);

    private static InputException Missing(string[] lines, CsvForm form, string source)
    {
        var example = form.Example.Replace("\n", "\n    ", StringComparison.Ordinal);
        var expected = $"It needs the columns {form}, as in:\n    {example}{form.Otherwise}";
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
        if (!names.Intersect(wanted).Any())
        {
            return this;
        }

        string[] respelt = [.. names.Select((name, i) => wanted.Contains(name) ? name : Columns[i])];
        return this with { Columns = respelt, IsRespelt = true };
    }

    // NumPy writes the header as it was given, but the rows with its own delimiter, which may end in a space.
    private char SeparatorOf(string row)
    {
        if (Separator == ' ' && Array.FindIndex(CsvLines.Separators, IsPadded) is >= 0 and var padded)
        {
            return CsvLines.Separators[padded];
        }

        var isTheSame = row.Contains(Separator, StringComparison.Ordinal) || row.IndexOfAny(CsvLines.Separators) < 0;
        return isTheSame ? Separator : Array.Find(CsvLines.Separators, row.Contains);

        bool IsPadded(char other) =>
            CsvLines.Split(row, other).Length == Columns.Length && row.Contains($"{other} ", StringComparison.Ordinal);
    }
}
