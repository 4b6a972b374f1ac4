using DaaMimo.Files;
using DaaMimo.Files.Csv;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A matrix of gains as text.</summary>
internal sealed class TextGains(TextMatrix matrix) : GainTable
{
    public TextMatrix Matrix => matrix;

    public override int Rows => matrix.Rows;

    public override int Columns => matrix.Columns;

    public override double this[GainCell cell] => matrix[cell.Row, cell.Column];

    /// <summary>Null if the file is of the long form, or was meant to be, so that its reader can say what is wrong.</summary>
    public static TextGains? TryRead(DataSource file)
    {
        var lines = CsvLines.Head(file.Stream, file.Source);
        if (CsvHeader.IsIn(lines, LongGains.Form))
        {
            return null;
        }

        var octaveRows = OctaveRows(lines, file.Source);
        if (MatrixLayout.Find(lines) is not { } layout || NamesTheLongForm(layout.Header ?? []) || ListsPairs(layout))
        {
            return null;
        }

        var read = new TextMatrix(file.Stream, file.Source, layout, NoPathAdvice);
        return (octaveRows ?? $"{read.Rows}") == $"{read.Rows}" ? new(read) : throw NotOneMatrix(file.Source);
    }

    public override Place PlaceOf(GainCell cell) => matrix.PlaceOf(cell.Row);

    public override string Locate(GainCell cell) => $"column {cell.Column + (matrix.Layout.HasLabels ? 2 : 1)}: ";

    // Octave's own text format heads each variable with comments, and runs a third dimension into one column.
    private static string? OctaveRows(string[] lines, string source) => (After(lines, "# name: "), After(lines, "# type: "), After(lines, "# rows: ")) switch
    {
        (_, [], _) or ([], _, _) => null,
        ([_], ["matrix" or "float matrix"], [var rows]) => rows,
        _ => throw NotOneMatrix(source),
    };

    private static string[] After(string[] lines, string start) =>
        [.. lines.Where(line => line.StartsWith(start, StringComparison.Ordinal)).Select(line => line[start.Length..])];

    private static InputException NotOneMatrix(string source) =>
        new(new Place(source), "this is in Octave's own text format, and is not one real matrix. Save it with save('-v7', 'file.mat', 'name').");

    private static bool NamesTheLongForm(string[] header) =>
        header.Length < 10 && (header.Any(name => name is "gain" or "gain_db") || (header.Contains("array") && header.Contains("user")));

    // Two columns that run through all pairs of some numbers are indices, whatever the header calls them.
    private static bool ListsPairs(MatrixLayout layout) => layout.FirstRows is { Length: > 1 } rows && layout.Columns < 10
        && Enumerable.Range(0, Math.Min(2, layout.Columns)).Any(first =>
            Array.TrueForAll(rows, row => row.Length > first + 2 && IsSmallIndex(row[first]) && IsSmallIndex(row[first + 1]))
            && Number(rows[0][first]) <= 1 && Number(rows[0][first + 1]) <= 1
            && rows.DistinctBy(row => (row[first], row[first + 1])).Count() == rows.Length
            && rows.Any(row => !MatrixLayout.IsIndex(row[first + 2])));

    private static double Number(string cell) => Numbers.TryReal(cell, out var number) ? number : double.NaN;

    private static bool IsSmallIndex(string cell) => Number(cell) is >= 0 and <= Limits.Arrays and var number && double.IsInteger(number);
}
