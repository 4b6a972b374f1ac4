using static DaaMimo.Files.Csv.MatrixLabels;

namespace DaaMimo.Files.Csv;

/// <summary>Where the numbers stand in a text matrix.</summary>
/// <param name="LinesAbove">Titles, comments and any header.</param>
/// <param name="Header">Its cells in lower case, if there is one.</param>
/// <param name="FirstRows">The cells of the first few rows, with their labels.</param>
internal sealed record MatrixLayout(char Separator, int LinesAbove, string[]? Header, bool HasLabels, int Columns, string[][] FirstRows)
{
    /// <summary>Whether a header or labels were told from values only by counting 0, 1 or 1, 2.</summary>
    public bool IsDoubtful { get; private init; }

    /// <summary>"row" or "column", if the first is read as values but looks like labels.</summary>
    public string? MayBeLabels { get; private init; }

    /// <summary>Whether every row ends in an empty cell, which may be a last column with no values.</summary>
    public bool EndsEmpty { get; private init; }

    /// <summary>A comment, but not a spreadsheet's #N/A or #DIV/0! in a row's first cell.</summary>
    public static bool IsRemark(ReadOnlySpan<char> line) => CsvLines.IsComment(line) || (line.TrimStart() is ['#', .. var rest] && !IsSpreadsheetError(rest));

    /// <summary>Null if the lines hold no row of numbers.</summary>
    public static MatrixLayout? Find(string[] lines)
    {
        var content = lines.Index().Where(line => !CsvLines.IsBlank(line.Item) && !IsRemark(line.Item) && line.Item != "\u001A").ToList();

        // The last lines are the surest to be rows, though the very last may be cut short.
        var separator = content.TakeLast(3).Reverse().Select(line => SeparatorOf(line.Item)).FirstOrDefault(found => found is not null) ?? ',';
        var rows = content.ConvertAll(line => Cells(line.Item, separator));
        var first = rows.FindIndex(IsMostlyValues);
        if (first < 0)
        {
            return null;
        }

        // pandas numbers its columns, which only the look of the other rows tells from values.
        var isNumbered = rows.Count > first + 1 && IsNumberedHeader(rows[first], rows[(first + 1)..]);
        first += isNumbered ? 1 : 0;
        var body = rows[first..];
        var width = Width(body[0]);
        var header = first > 0 && Width(rows[first - 1]) is var above && (isNumbered || (above >= width - 1 && above <= Math.Max(width, body[0].Length)))
            ? rows[first - 1][..above]
            : null;
        header ??= HeaderInRemark(lines.Take(content[first].Index).LastOrDefault(), width);

        var column = body.ConvertAll(row => row[0]);
        var rest = body.SelectMany(row => row.Skip(1));
        var isCounted = body.Count > 1 && width > 1 && column.TrueForAll(IsIndex) && CountsUp(column) && !rest.All(IsIndex);

        // R quotes the rows' names, and not the values.
        var isQuoted = column.TrueForAll(IsIndex) && content[first..].TrueForAll(line => line.Item is ['"', ..] && line.Item.Count(letter => letter == '"') == 2);
        var isNamed = column.TrueForAll(cell => !IsValue(cell)) || isQuoted || (column.TrueForAll(IsWhole) && HeadsLabels(header, width, rest));
        var hasLabels = width > 1 && (isCounted || isNamed);
        width = header is null ? body.Max(Width) : Math.Max(width, header.Length);
        return new(separator, content[first].Index, header, hasLabels, width - (hasLabels ? 1 : 0), [.. body])
        {
            IsDoubtful = (isNumbered && !hasLabels && width < 3) || (hasLabels && !isNamed && body.Count < 3),
            MayBeLabels = header is null && LookLikeLabels(body[0][(hasLabels ? 1 : 0)..Math.Max(1, Width(body[0]))], body.Skip(1).SelectMany(row => row.Skip(hasLabels ? 1 : 0))) ? "row"
                : !hasLabels && !(header?.Length == width && IsSeries(header) && !isNumbered) && LookLikeLabels(column, rest) ? "column"
                : null,
            EndsEmpty = header is null && body.TrueForAll(row => row.Length > width),
        };
    }

    private static bool IsSpreadsheetError(ReadOnlySpan<char> text) => text.StartsWith("N/A") || text.StartsWith("NV")
        || (text.IndexOfAny('!', '?') is > 2 and < 9 and var end && !text[..end].ContainsAnyInRange('a', 'z'));

    // NumPy writes its header as a comment, and not always with the rows' separator.
    private static string[]? HeaderInRemark(string? line, int width) => line is null || !IsRemark(line)
        ? null
        : CsvLines.Separators.Select(separator => CsvLines.Split(line, separator)).FirstOrDefault(names =>
            names.Length == width && (IsSeries(names[1..]) || (width > 2 && names.Take(2).All(IsLabelWord))));

    // Whether the header has a corner that is unlike the columns' names, or leaves the corner out as R does.
    private static bool HeadsLabels(string[]? header, int width, IEnumerable<string> rest) => header switch
    {
        null => false,
        _ when header.Length == width - 1 && IsSeries(header) => true,
        [var corner, .. var names] => !names.Any(name => AreAlike(corner, name)) && !IsSeries(header)
            && (IsLabelWord(corner) || (IsSeries(names) && (AreMostlyFractions(rest) || names.All(IsWhole)))),
        _ => false,
    };

    // What stands where a number should, even if it is none.
    private static bool IsValue(string cell) => cell is "" or "nan" or "na" || Numbers.TryExtended(cell.Replace(',', '.'), out _);

    private static bool IsMostlyValues(string[] cells) => cells.Where(cell => cell.Length > 0).ToList() is var filled
        && filled.Count(IsValue) is > 0 and var values && (2 * values > filled.Count || (2 * values == filled.Count && IsValue(filled[^1])));

    private static bool IsNumberedHeader(string[] cells, List<string[]> below)
    {
        var names = cells[..Width(cells)];
        if (names is not [var corner, _, ..] || (corner != "" && IsValue(corner)))
        {
            return names.All(IsIndex) && CountsUp(names) && (names.Length > 1 || names[0] == "0") && below.Exists(row => !row.All(IsIndex));
        }

        // Under any other corner than a known one, this may be a first row with a name or a slip of the pen.
        var isCorner = (corner == "" || char.IsLetter(corner[0])) && !AreAlike(corner, below[0][0]) && below.TrueForAll(row => !IsValue(row[0]) || IsWhole(row[0]));
        return isCorner && names.Skip(1).All(IsWhole) && ((IsLabelWord(corner) && (corner != "" || names.Skip(1).All(IsIndex))) || (names.Length > 2 && CountsUp(names[1..]))
            || (below.TrueForAll(row => IsWhole(row[0])) && AreMostlyFractions(below.SelectMany(row => row.Skip(1)))));
    }

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static string[] Cells(string line, char separator) =>
        CsvLines.Split(line, separator) is { Length: > 0 } cells ? cells : [line.Trim().Trim('"').ToLowerInvariant()];

    // Commas come late, since they may mark decimals.
    private static char? SeparatorOf(string line) =>
        ";\t|, ".Select(separator => (char?)separator).FirstOrDefault(separator =>
            CsvLines.Split(line, separator!.Value) is { Length: > 1 } cells && IsMostlyValues(cells) && !cells.Skip(1).Any(HidesSeveral));

    private static bool HidesSeveral(string cell) => cell.Split(' ') is { Length: > 1 } parts && parts.All(IsValue);
}
