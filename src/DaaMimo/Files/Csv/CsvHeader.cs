namespace DaaMimo.Files.Csv;

/// <summary>A file's header, and what separates the cells below it.</summary>
/// <param name="Line">From 1, or 0 if there is no header.</param>
/// <param name="Columns">The names in lower case.</param>
/// <param name="Text">The line as written, whose capitals may separate the words of a name.</param>
internal sealed record CsvHeader(int Line, string[] Columns, char Separator, string Text = "")
{
    private static readonly char[] WordBreaks = [' ', '-', '(', ')', '[', ']'];

    /// <summary>Whether a name with spaces or brackets was read as a known one.</summary>
    public bool IsRespelt { get; private init; }

    /// <summary>The number of rows, if the file states it.</summary>
    public long? Rows { get; init; }

    /// <summary>The names as the file has them, in lower case.</summary>
    public string[] Written { get; } = Columns;

    /// <summary>The names as they would be read without a mapping.</summary>
    public string[] Unmapped { get; private init; } = Columns;

    /// <summary>Finds the first line that names the required columns, under any title or Excel's "sep=" line.</summary>
    public static CsvHeader Find(string[] lines, CsvForm form, string source) =>
        TryFind(lines, form, source) ?? throw Missing(lines, form, source);

    public static CsvHeader? TryFind(string[] lines, CsvForm form, string source)
    {
        // A title may mention the columns, but then no row follows it directly.
        var matches = Matches(lines, form);
        var header = matches.FirstOrDefault(HasRowBelow) ?? matches.FirstOrDefault();
        return header is not null ? header.WithSeparatorOfRows(lines)
            : form.ComplexColumn is { } name ? ComplexColumn.FindHeader(lines, name, source)?.Mapped(form)
            : null;

        bool HasRowBelow(CsvHeader match) =>
            match.LineBelow(lines) is { } row && IsRow(row, form.ChoiceIn(match.Columns)!);
    }

    /// <summary>The first line of names that has a row of numbers below it, whichever columns it has.</summary>
    public static CsvHeader? AboveRows(string[] lines, CsvForm form)
    {
        var ofOneColumn =
            lines.Select((line, i) => new CsvHeader(i + 1, [.. CsvLines.Split($"{line},", ',').Take(1)], ','));
        return Candidates(lines).Concat(ofOneColumn).OrderBy(header => header.Line).Where(IsAboveARow)
            .Select(header => header.Respell(form).Mapped(form).WithSeparatorOfRows(lines)).FirstOrDefault();

        bool IsAboveARow(CsvHeader header) => header.Columns is not ([] or [""])
            && !header.Columns.Any(CsvLines.IsNumber)
            && header.LineBelow(lines) is { } row && (CsvLines.IsNumber(row.Trim('"')) || IsRow(row, header.Columns));
    }

    /// <summary>The lines that name the required columns.</summary>
    public static IEnumerable<CsvHeader> Matches(string[] lines, CsvForm form) => Candidates(lines)
        .Select(line => line.Respell(form).Mapped(form)).Where(line => form.ChoiceIn(line.Columns) is not null);

    public static InputException Missing(string[] lines, CsvForm form, string source)
    {
        var example = form.Example.Replace("\n", "\n    ", StringComparison.Ordinal);
        var expected = $"It needs the columns {form}, as in:\n    {example}{form.Otherwise}";
        var nearest =
            from header in Candidates(lines)
            from names in form.Choices
            let score = header.Columns.Take(50).Sum(column => Similarity(column, names))
            where score > 0
            orderby score descending
            select (header, names);
        if (nearest.FirstOrDefault() is ({ } best, var required))
        {
            var misspelt = best.Columns.Except(required).ToLookup(column => Names.Nearest(column, required));
            var missing = string.Join(" or ", required.Except(best.Columns).Select(name =>
                misspelt[name].FirstOrDefault() is { } near ? $"'{name}' (found {Names.Quote(near)})" : $"'{name}'"));
            return new(new Place(source, best.Line), $"the header has no column {missing}. {expected}");
        }

        var first = Array.FindIndex(lines, line => !CsvLines.IsBlank(line));
        var cause = first < 0
            ? "the file is empty"
            : $"there is no header: the file starts with {Names.Quote(lines[first])}";
        return new(new Place(source, first + 1), $"{cause}. {expected}");

        // The alternatives have short names that resemble too much, so typos count only for the required ones.
        int Similarity(string column, string[] names) =>
            names.Contains(column) ? 2 : names == form.Required && Names.Nearest(column, names) is not null ? 1 : 0;
    }

    /// <summary>Each line that could be a header, with each separator that splits it.</summary>
    private static IEnumerable<CsvHeader> Candidates(string[] lines) =>
        from line in lines.Index()
        from separator in CsvLines.Separators
        let columns = CsvLines.Split(line.Item, separator)
        where columns.Length > 1
        select new CsvHeader(line.Index + 1, columns, separator, line.Item);

    private static bool IsRow(string line, string[] names) =>
        CsvLines.Separators.Any(separator => CsvLines.Split(line, separator).Any(CsvLines.IsNumber))
        && !names.All(line.ToLowerInvariant().Contains);

    // "Bearing (deg)" is bearing_deg, unless that is there too.
    private CsvHeader Respell(CsvForm form)
    {
        var wanted = form.Required.Concat(form.Optional).Except(Columns).ToList();
        var names = Array.ConvertAll(Columns, name => wanted.Contains(Joined(name)) ? Joined(name) : name);
        return names.SequenceEqual(Columns) ? this : this with { Columns = names, IsRespelt = true };

        string Joined(string name) => string.Join('_', name.Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries));
    }

    private CsvHeader Mapped(CsvForm form) =>
        form.Map is { } map ? this with { Columns = [.. Written.Zip(Columns, map.Rename)], Unmapped = Columns } : this;

    private string? LineBelow(string[] lines) => lines.Skip(Line).FirstOrDefault(CsvLines.IsContent);

    // A line that ends inside its first cell does not show the separator.
    private CsvHeader WithSeparatorOfRows(string[] lines) =>
        LineBelow(lines) is { } row && !(row is ['"', .. var rest] && !rest.Contains('"'))
            ? this with { Separator = SeparatorOf(row.Trim()) }
            : this;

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
