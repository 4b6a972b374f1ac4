namespace DaaMimo.Files.Csv;

/// <summary>Where the numbers stand in a text matrix.</summary>
/// <param name="LinesAbove">Titles, comments and any header.</param>
/// <param name="Header">Its cells in lower case, if there is one.</param>
/// <param name="FirstRows">The cells of the first few rows, with their labels.</param>
internal sealed record MatrixLayout(char Separator, int LinesAbove, string[]? Header, bool HasLabels, int Columns, string[][] FirstRows)
{
    // What people call a column that only numbers the rows.
    private static readonly string[] LabelWords = ["", "id", "index", "idx", "row", "name", "unnamed", "array", "ap", "bs", "site", "user", "ue"];

    /// <summary>Whether a header or labels were told from values only by counting 0, 1 or 1, 2.</summary>
    public bool IsDoubtful { get; private init; }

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

        var column = body.ConvertAll(row => row[0]);
        var isCounted = body.Count > 1 && width > 1 && CountsUp(column) && body.Exists(row => !row.Skip(1).All(IsIndex));
        var isNamed = column.TrueForAll(cell => !IsValue(cell)) || (header is [var corner, ..] && IsLabelWord(corner) && column.TrueForAll(IsIndex));
        var hasLabels = width > 1 && (isCounted || isNamed);
        width = header is null ? body.Max(Width) : Math.Max(width, header.Length);
        return new(separator, content[first].Index, header, hasLabels, width - (hasLabels ? 1 : 0), [.. body])
        {
            IsDoubtful = (isNumbered && !hasLabels && width < 3) || (hasLabels && !isNamed && body.Count < 3),
            EndsEmpty = header is null && body.TrueForAll(row => row.Length > width),
        };
    }

    /// <summary>A whole number, written as an index is.</summary>
    public static bool IsIndex(string cell) => cell.Length is > 0 and < 10 && cell.All(char.IsAsciiDigit);

    private static bool IsSpreadsheetError(ReadOnlySpan<char> text) => text.StartsWith("N/A") || text.StartsWith("NV")
        || (text.IndexOfAny('!', '?') is > 2 and < 9 and var end && !text[..end].ContainsAnyInRange('a', 'z'));

    private static bool IsLabelWord(string cell) => LabelWords.Contains(cell.Split('_', ' ', ':', '\\', '/')[0].TrimEnd('s')) || cell == "bs";

    // What stands where a number should, even if it is none.
    private static bool IsValue(string cell) => cell is "" or "nan" or "na" || Numbers.TryExtended(cell.Replace(',', '.'), out _);

    private static bool IsMostlyValues(string[] cells) => cells.Where(cell => cell.Length > 0).ToList() is var filled
        && filled.Count(IsValue) is > 0 and var values && (2 * values > filled.Count || (2 * values == filled.Count && IsValue(filled[^1])));

    private static bool IsNumberedHeader(string[] cells, List<string[]> below)
    {
        var names = cells[..Width(cells)];
        return (names is [var corner, _, ..] && IsLabelWord(corner) && names.Skip(1).All(IsIndex) && below.TrueForAll(row => !IsValue(row[0]) || IsIndex(row[0])))
            || (CountsUp([.. names]) && (names.Length > 1 || names[0] == "0") && below.Exists(row => !row.All(IsIndex)));
    }

    private static bool CountsUp(List<string> cells) =>
        cells[0] is "0" or "1" && cells.Select((cell, i) => cell == $"{i + cells[0][0] - '0'}").All(same => same);

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static string[] Cells(string line, char separator) =>
        CsvLines.Split(line, separator) is { Length: > 0 } cells ? cells : [line.Trim().Trim('"').ToLowerInvariant()];

    // Commas come late, since they may mark decimals.
    private static char? SeparatorOf(string line) =>
        ";\t|, ".Select(separator => (char?)separator).FirstOrDefault(separator =>
            CsvLines.Split(line, separator!.Value) is { Length: > 1 } cells && IsMostlyValues(cells) && !cells.Skip(1).Any(HidesSeveral));

    private static bool HidesSeveral(string cell) => cell.Split(' ') is { Length: > 1 } parts && parts.All(IsValue);
}
