using DaaMimo.Files.Csv;
using static DaaMimo.Scenarios.Tables.MatrixLabels;

namespace DaaMimo.Scenarios.Tables;

/// <summary>Where the values are in a text matrix, among its titles, header and labels.</summary>
/// <param name="LinesAbove">Titles, comments and any header.</param>
/// <param name="Header">Its cells in lower case, if there is one.</param>
/// <param name="FirstRows">The cells of the first few rows, with their labels.</param>
internal sealed record MatrixLayout(
    char Separator, int LinesAbove, string[]? Header, bool HasLabels, int Columns, string[][] FirstRows)
{
    /// <summary>Whether a header or labels were recognised only because they count 0, 1 or 1, 2.</summary>
    public bool IsDoubtful { get; private init; }

    /// <summary>"row" or "column", if the first is read as values but looks like labels.</summary>
    public string? MayBeLabels { get; private init; }

    /// <summary>Whether every row ends in an empty cell, which may be a last column with no values.</summary>
    public bool EndsEmpty { get; private init; }

    /// <summary>A comment, but not a spreadsheet's #N/A or #DIV/0! in a row's first cell.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) =>
        CsvLines.IsComment(line) || (line.TrimStart() is ['#', .. var rest] && !IsSpreadsheetError(rest));

    /// <summary>Null if the lines hold no row of numbers.</summary>
    public static MatrixLayout? Find(string[] lines)
    {
        var content = lines.Index().Where(line => IsContent(line.Item)).ToList();

        // The last lines are the likeliest to be rows, though the very last may be cut short.
        var separator = content.TakeLast(3).Reverse().SelectMany(line => SeparatorsOf(line.Item)).FirstOrDefault(',');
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
        var header = first > 0 ? HeaderInRow(rows[first - 1], body[0], isNumbered) : null;
        header ??= HeaderInComment(lines.Take(content[first].Index).LastOrDefault(), width);

        var column = body.ConvertAll(row => row[0]);
        var rest = body.SelectMany(row => row.Skip(1));
        var areIndices = column.TrueForAll(IsIndex);
        var isCounted = areIndices && body.Count > 1 && CountsUp(column) && !rest.All(IsIndex);
        var isQuoted = areIndices && content[first..].TrueForAll(line => QuotesOnlyItsName(line.Item));
        var isNamed = column.TrueForAll(cell => !IsValue(cell))
            || isQuoted
            || (column.TrueForAll(IsWhole) && HeadsLabels(header, width, rest));
        var hasLabels = width > 1 && (isCounted || isNamed);
        var labelColumns = hasLabels ? 1 : 0;
        width = header is null ? body.Max(Width) : Math.Max(width, header.Length);

        var headsAllAlike = header?.Length == width && IsSeries(header) && !isNumbered;
        var rowMayBeLabels = header is null && LookLikeLabels(
            body[0][labelColumns..Math.Max(1, Width(body[0]))], body.Skip(1).SelectMany(row => row.Skip(labelColumns)));
        var columnMayBeLabels = !hasLabels && !headsAllAlike && LookLikeLabels(column, rest);
        return new(separator, content[first].Index, header, hasLabels, width - labelColumns, [.. body])
        {
            IsDoubtful = (isNumbered && !hasLabels && width < 3) || (hasLabels && !isNamed && body.Count < 3),
            MayBeLabels = rowMayBeLabels ? "row" : columnMayBeLabels ? "column" : null,
            EndsEmpty = header is null && body.TrueForAll(row => row.Length > width),
        };
    }

    private static bool IsContent(string line) => !CsvLines.IsBlank(line) && !IsComment(line) && line != "\u001A";

    // R quotes the rows' names, and not the values.
    private static bool QuotesOnlyItsName(string line) => line is ['"', ..] && line.AsSpan().Count('"') == 2;

    private static bool IsSpreadsheetError(ReadOnlySpan<char> text) => text.StartsWith("N/A") || text.StartsWith("NV")
        || (text.IndexOfAny('!', '?') is > 2 and < 9 and var end && !text[..end].ContainsAnyInRange('a', 'z'));

    // A line whose width differs from the rows' is a title.
    private static string[]? HeaderInRow(string[] above, string[] firstRow, bool isNumbered)
    {
        var names = above[..Width(above)];
        var fits = names.Length >= Width(firstRow) - 1 && names.Length <= firstRow.Length;
        return isNumbered || fits ? names : null;
    }

    // NumPy writes its header as a comment, and not always with the rows' separator.
    private static string[]? HeaderInComment(string? line, int width) => line is null || !IsComment(line)
        ? null
        : CsvLines.Separators.Select(separator => CsvLines.Split(line, separator)).FirstOrDefault(names =>
            names.Length == width && (IsSeries(names[1..]) || (width > 2 && names.Take(2).All(IsLabelWord))
                || names.Count(NamesACoordinate) > 1));

    // Whether the header has a corner that is unlike the columns' names, or leaves the corner out as R does.
    private static bool HeadsLabels(string[]? header, int width, IEnumerable<string> rest) => header switch
    {
        null => false,
        _ when header.Length == width - 1 && IsSeries(header) => true,
        [var corner, .. var names] => !names.Any(name => AreAlike(corner, name)) && !IsSeries(header)
            && (IsLabelWord(corner) || (IsSeries(names) && (AreMostlyFractions(rest) || names.All(IsWhole)))),
        _ => false,
    };

    // A number, or a missing one.
    private static bool IsValue(string cell) =>
        CsvLines.IsMissing(cell) || Numbers.TryExtended(cell.Replace(',', '.'), out _);

    private static bool IsMostlyValues(string[] cells)
    {
        var filled = Array.FindAll(cells, cell => cell.Length > 0);
        var values = filled.Count(IsValue);
        return values > 0 && (2 * values > filled.Length || (2 * values == filled.Length && IsValue(filled[^1])));
    }

    private static bool IsNumberedHeader(string[] cells, List<string[]> below)
    {
        var names = cells[..Width(cells)];
        if (names is not [var corner, _, ..] || (corner != "" && IsValue(corner)))
        {
            var isNumbering = names.All(IsIndex) && CountsUp(names) && (names.Length > 1 || names[0] == "0");
            return isNumbering && below.Exists(row => !row.All(IsIndex));
        }

        // Unless the corner is a known heading, this may be a first row with a label or a typo.
        var isCorner = (corner == "" || char.IsLetter(corner[0]))
            && !AreAlike(corner, below[0][0])
            && below.TrueForAll(row => !IsValue(row[0]) || IsWhole(row[0]));
        var numbers = names[1..];
        if (!isCorner || !numbers.All(IsWhole))
        {
            return false;
        }

        var isKnownCorner = IsLabelWord(corner) && (corner != "" || numbers.All(IsIndex));
        return isKnownCorner
            || (numbers.Length > 1 && CountsUp(numbers))
            || (below.TrueForAll(row => IsWhole(row[0])) && AreMostlyFractions(below.SelectMany(row => row.Skip(1))));
    }

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static string[] Cells(string line, char separator) =>
        CsvLines.Split(line, separator) is { Length: > 0 } cells ? cells : [line.Trim().Trim('"').ToLowerInvariant()];

    // Commas come late, since they may mark decimals.
    private static IEnumerable<char> SeparatorsOf(string line) => ";\t|, ".Where(separator =>
        CsvLines.Split(line, separator) is [_, _, ..] cells && IsMostlyValues(cells) && !cells[1..].Any(HasSeveral));

    private static bool HasSeveral(string cell) => cell.Split(' ') is { Length: > 1 } parts && parts.All(IsValue);
}
