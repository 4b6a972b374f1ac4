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
        if (MatrixLayout.Find(lines) is not { } layout || NamesTheLongForm(layout.Header ?? []))
        {
            return null;
        }

        if (PairList.Is(layout))
        {
            return layout.Header is null ? null : throw new InputException(
                new Place(file.Source),
                "this looks like a row for each pair, but the header does not name the columns array,user,gain_db. "
                + $"Name them so, or array,user,gain with {Keys.GainsUnit}, "
                + "and number the arrays and the users from 1. If it is a matrix, save it as .npy or .mat.");
        }

        var read = new TextMatrix(file.Stream, file.Source, layout, NoPathAdvice);
        return (octaveRows ?? $"{read.Rows}") == $"{read.Rows}" ? new(read) : throw NotOneMatrix(file.Source);
    }

    public override Place PlaceOf(GainCell cell) => matrix.PlaceOf(cell.Row);

    public override string Locate(GainCell cell) => $"column {cell.Column + (matrix.Layout.HasLabels ? 2 : 1)}: ";

    // Octave's own text format heads each variable with comments, and runs a third dimension into one column.
    private static string? OctaveRows(string[] lines, string source)
    {
        return (Stated("name"), Stated("type"), Stated("rows")) switch
        {
            (_, [], _) or ([], _, _) => null,
            ([_], ["matrix" or "float matrix"], [var rows]) => rows,
            _ => throw NotOneMatrix(source),
        };

        string[] Stated(string field) => CsvLines.After(lines, $"# {field}: ");
    }

    private static InputException NotOneMatrix(string source) => new(
        new Place(source),
        "this is in Octave's own text format, and is not one real matrix. Save it with save('-v7', 'file.mat', 'name').");

    private static bool NamesTheLongForm(string[] header) =>
        header.Length < 10 && (header.Any(name => name is "gain" or "gain_db") || (header.Contains("array") && header.Contains("user")));
}
