using DaaMimo.Files.Csv;
using static DaaMimo.Files.Csv.CsvLines;
using static DaaMimo.Scenarios.Tables.MatrixLabels;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A matrix of gains as text. Any title, header and row labels are skipped.</summary>
internal sealed class TextGains : GainTable
{
    private readonly List<double> _values = [];
    private readonly List<long> _lines = [];
    private readonly Diagnostics _errors = new();
    private readonly DecimalMarks _marks;
    private double _lastLabel = double.NegativeInfinity;

    private TextGains(DataSource file, MatrixLayout layout)
        : base(file.Source)
    {
        Layout = layout;
        Columns = layout.Columns;
        _marks = new(Source, layout.Separator);
        using var cells = new CsvCells(TextFile.Reader(file.Stream, new(Source), layout.LinesAbove), layout.Separator);
        while (cells.Read(new(Source, layout.LinesAbove + cells.Line)))
        {
            if (cells.Filled > 0 && !MatrixLayout.IsComment(cells[0]))
            {
                AddRow(cells, new(Source, layout.LinesAbove + cells.Line));
            }
        }

        Rows = _lines.Count;
        _marks.Report(_errors, _errors);
        _errors.ThrowIfErrors();
    }

    public MatrixLayout Layout { get; }

    /// <summary>The line of the first row whose label is a lower number than the one before.</summary>
    public long? FirstUnsortedLine { get; private set; }

    public override double HeldBytes => FileLimits.BytesOf(_values);

    public override double this[GainCell cell] => _values[(cell.Row * Columns) + cell.Column];

    /// <summary>Null if the file is in the long form, or was meant to be, in which case its reader explains.</summary>
    public static TextGains? TryRead(DataSource file)
    {
        var lines = Head(file.Stream, file.Source);
        if (CsvHeader.Matches(lines, LongGains.Form).Any())
        {
            return null;
        }

        var octaveRows = OctaveRows(lines, file.Source);
        if (MatrixLayout.Find(lines) is not { } layout || NamesTheLongForm(layout.Header ?? []))
        {
            return null;
        }

        if (PairList.Matches(layout))
        {
            return layout.Header is null ? null : throw new InputException(
                new Place(file.Source),
                "this looks like a row for each pair, but the header does not name the columns array,user,gain_db. "
                + $"Name them so, or array,user,gain with {Keys.GainsUnit}, "
                + "and number the arrays and the users from 1. If it is a matrix, save it as .npy or .mat.");
        }

        var table = new TextGains(file, layout);
        return octaveRows is null || octaveRows == $"{table.Rows}" ? table : throw NotOneMatrix(file.Source);
    }

    public override Place PlaceOf(GainCell cell) => new(Source, _lines[cell.Row]);

    public override string Locate(GainCell cell) => $"column {cell.Column + (Layout.HasLabels ? 2 : 1)}: ";

    // Octave's text format would run a third axis into one column.
    private static string? OctaveRows(string[] lines, string source) =>
        (lines.OctaveField("name"), lines.OctaveField("type"), lines.OctaveField("rows")) switch
        {
            (_, [], _) or ([], _, _) => null,
            ([_], ["matrix" or "float matrix"], [var rows]) => rows,
            _ => throw NotOneMatrix(source),
        };

    private static InputException NotOneMatrix(string source) => new(
        new Place(source),
        "this is in Octave's text format, and is not one real matrix. Save it with save('-v7', 'file.mat', 'name').");

    private static bool NamesTheLongForm(string[] header) => header.Length < 10
        && (header.Any(name => name is "gain" or "gain_db") || (header.Contains("array") && header.Contains("user")));

    private void AddRow(CsvCells cells, Place place)
    {
        var first = Layout.HasLabels ? 1 : 0;
        var count = cells.Filled - first;
        if (count > Columns || (Layout.Separator == ' ' && count < Columns))
        {
            _errors.Error(place, $"this row has {count} values, but the matrix has {Columns} columns. {NoPathAdvice}");
            return;
        }

        if (Layout.HasLabels && Numbers.TryReal(cells[0], out var label))
        {
            FirstUnsortedLine ??= label < _lastLabel ? place.Line : null;
            _lastLabel = label;
        }

        _lines.Add(place.Line);
        for (var column = first; column < first + Columns; column++)
        {
            var cell = cells[column];
            if (Numbers.TryExtended(cell.Replace(',', '.'), out var value))
            {
                _marks.NoteSmall(cell, place.Line);
            }
            else
            {
                _errors.Error(place, $"column {column + 1}: {Numbers.Explain(cell, "")} {NoPathAdvice}");
            }

            _values.Add(value);
        }
    }
}

/// <summary>Tells a table with a row for each pair from a matrix, whatever its header calls the columns.</summary>
internal static class PairList
{
    // In this many rows, two columns of gains are unlikely to look like indices by chance.
    private const int ManyRows = 6;

    public static bool Matches(MatrixLayout layout) => layout.FirstRows.Length > 1 && layout.Columns < 10
        && Enumerable.Range(0, Math.Min(3, layout.Columns)).Any(first => HasIndicesAt(layout, first));

    private static bool HasIndicesAt(MatrixLayout layout, int first)
    {
        var rows = layout.FirstRows;
        if (!rows.All(row => row.Length > first + 2 && IsWhole(row[first]) && IsWhole(row[first + 1])))
        {
            return false;
        }

        if (layout.Header?.Skip(first).ToArray() is [not "" and var one, not "" and var other, ..]
            && IsLabelWord(one) && IsLabelWord(other) && !AreAlike(one, other))
        {
            return true;
        }

        var pairs = Array.ConvertAll(rows, row => (A: NumberIn(row[first]), B: NumberIn(row[first + 1])));
        if (pairs.Distinct().Count() != rows.Length)
        {
            return false;
        }

        var values = Array.ConvertAll(rows, row => row[first + 2]);
        var countsFromStart = pairs[0] is ( <= 1, <= 1) && pairs.All(pair => Math.Max(pair.A, pair.B) <= Limits.Arrays);
        if (first < 2 && countsFromStart && !values.All(IsIndex))
        {
            return true;
        }

        var (countA, countB) = (pairs.DistinctBy(pair => pair.A).Count(), pairs.DistinctBy(pair => pair.B).Count());
        var isGrid = countA * countB == rows.Length;
        var hasUnlikeNames = layout.Header is [_, .. var names] && !IsSeries(names);
        if (isGrid && countA > 1 && countB > 1 && (rows.Length >= ManyRows || values.Any(IsFraction) || hasUnlikeNames))
        {
            return true;
        }

        // A column of zeros is more likely a user with no path.
        var hasNoZeroColumn = pairs.Any(pair => pair.A > 0) && pairs.Any(pair => pair.B > 0);
        return hasNoZeroColumn && rows.Length >= (isGrid ? 3 : ManyRows) && AreMostlyFractions(values);
    }
}
