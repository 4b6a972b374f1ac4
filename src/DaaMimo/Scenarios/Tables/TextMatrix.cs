using System.Buffers;
using System.Text.RegularExpressions;
using DaaMimo.Files.Binary;
using DaaMimo.Files.Csv;
using static DaaMimo.Files.Csv.CsvLines;
using static DaaMimo.Scenarios.Tables.MatrixLabels;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A matrix as text. Any title, header and row labels are skipped.</summary>
internal sealed partial class TextMatrix
{
    private readonly string _source;
    private readonly ArraySpec _spec;
    private readonly ArrayBufferWriter<byte> _values = new();
    private readonly List<long> _lines = [];
    private readonly Diagnostics _errors = new();
    private double _lastLabel = double.NegativeInfinity;

    private TextMatrix(DataSource file, MatrixLayout layout, ArraySpec spec, bool readsNaN)
    {
        _source = file.Source;
        _spec = spec;
        Layout = layout;
        RequireOnlyValues();
        var blockStarts = new List<int>();
        using var rows = new CsvRows(file.Stream, _source, layout.LinesAbove, layout.Separator);
        while (rows.Next(Columns + LabelColumns, isData: () => !MatrixLayout.IsComment(rows.Cells[0])))
        {
            blockStarts.AddRange(rows.FollowsGap || Rows == 0 ? [Rows] : []);
            AddRow(rows, readsNaN);
        }

        rows.Marks.Report(_errors, warnings: new());
        _errors.ThrowIfErrors();
        var heights = blockStarts.Zip(blockStarts.Skip(1).Append(Rows), (start, end) => end - start);
        Blocks = heights.Distinct().Count() == 1 ? blockStarts.Count : 1;
        FirstEmptyLine = rows.FirstEmptyLine;
        HasQuoteInComment = rows.HasQuoteInComment;
    }

    public MatrixLayout Layout { get; }

    public int Rows => _lines.Count;

    public int Columns => Layout.Columns;

    /// <summary>Into how many equal blocks comments or empty lines cut the rows; 1 if they do not.</summary>
    public int Blocks { get; }

    /// <summary>The line of the first row whose label is a lower number than the one before.</summary>
    public long? FirstUnsortedLine { get; private set; }

    /// <inheritdoc cref="CsvRows.FirstEmptyLine"/>
    public long? FirstEmptyLine { get; }

    public bool HasQuoteInComment { get; }

    public double HeldBytes => 2.0 * _values.Capacity;

    private int LabelColumns => Layout.HasLabels ? 1 : 0;

    /// <summary>Null if there is no matrix, or if the file was meant to be in the long form.</summary>
    public static TextMatrix? TryRead(DataSource file, ArraySpec spec, bool readsNaN)
    {
        var lines = Array.ConvertAll(Head(file.Stream, file.Source), line => AsNumbers(line, spec));
        if (spec.LongForm is { } longForm && CsvHeader.Matches(lines, longForm).Any())
        {
            return null;
        }

        var octaveRows = OctaveRows(lines, file.Source);
        if (MatrixLayout.Find(lines) is not { } layout || NamesTheLongForm(layout.Header ?? [], spec))
        {
            return null;
        }

        if (spec.IsGains && PairList.Matches(layout))
        {
            return layout.Header is null ? null : throw new InputException(
                new Place(file.Source),
                "this looks like a row for each pair, but the header does not name the columns array,user,gain_db. "
                + $"Name them so, or array,user,gain with {Keys.GainsUnit}, "
                + "and number the arrays and the users from 1. If it is a matrix, save it as .npy or .mat.");
        }

        var matrix = new TextMatrix(file, layout, spec, readsNaN);
        return octaveRows is null || octaveRows == $"{matrix.Rows}" ? matrix : throw NotOneMatrix(file.Source);
    }

    /// <param name="inBlocks">Whether the blocks, if there are several, are the first of three axes.</param>
    public NumericArray ToArray(bool inBlocks)
    {
        int[] shape = inBlocks && Blocks > 1 ? [Blocks, Rows / Blocks, Columns] : [Rows, Columns];
        var type = new NumberType(NumberKind.Floating, sizeof(double), !BitConverter.IsLittleEndian);
        return new(shape, IsColumnMajor: false, new(type, _values.WrittenMemory), Imaginary: null);
    }

    /// <summary>Of a value, counting row by row.</summary>
    public Place PlaceOf(int offset) => new(_source, _lines[offset / Columns]);

    public string Locate(int offset) => $"column {(offset % Columns) + LabelColumns + 1}: ";

    private static string AsNumbers(string text, ArraySpec spec) => spec.Kinds.Contains(VariableKind.Logical)
        ? TruthValue().Replace(text, word => word.Value[0] is 't' or 'T' ? "1" : "0")
        : text;

    [GeneratedRegex(@"\b(?:true|false)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TruthValue();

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

    private static bool NamesTheLongForm(string[] header, ArraySpec spec) => spec.LongForm is { } form
        && header.Length < 10
        && (form.Choices.Any(columns => header.Contains(columns[^1]))
            || (header.Contains("array") && header.Contains("user"))
            || (!spec.IsGains && header.Count(name => name != "" && IsLabelWord(name)) > 1));

    // A table of measurements has coordinates and the like beside its values. Letters from w on may just be names.
    private void RequireOnlyValues()
    {
        (string Kind, string[] Names)[] sides =
        [
            ("column", [.. (Layout.Header ?? []).TakeLast(Columns)]),
            ("row", Layout.HasLabels ? Array.ConvertAll(Layout.FirstRows, row => row[0]) : []),
        ];
        foreach (var (kind, names) in sides.Where(side => side.Names.Length > 1 && !side.Names.Contains("w")))
        {
            if (Array.Find(names, name => NamesAnotherQuantity(name) && names.Count(name.Equals) == 1) is { } name)
            {
                throw new InputException(
                    new Place(_source),
                    $"the {kind} {Names.Quote(name)} would be read as {_spec.Noun}, but its name says otherwise. "
                    + $"Save a matrix of the {_spec.Noun} alone. Positions go in the site files.");
            }
        }
    }

    private void AddRow(CsvRows rows, bool readsNaN)
    {
        var cells = rows.Cells;
        var count = cells.Filled - LabelColumns;
        if (count > Columns || (Layout.Separator == ' ' && count < Columns))
        {
            Fail($"this row has {count} values, but the matrix has {Columns} columns.", PairTable.NoPathAdvice);
            return;
        }

        if (Layout.HasLabels && Numbers.TryReal(cells[0], out var label))
        {
            FirstUnsortedLine ??= label < _lastLabel ? rows.Line : null;
            _lastLabel = label;
        }

        _lines.Add(rows.Line);
        for (var column = LabelColumns; column < LabelColumns + Columns; column++)
        {
            var cell = AsNumbers(cells[column], _spec);
            if (Numbers.TryExtended(cell.Replace(',', '.'), out var value))
            {
                rows.Marks.NoteSmall(cell, rows.Line);
            }
            else if (readsNaN && IsMissing(cell) && column < cells.Count)
            {
                value = double.NaN;
            }
            else
            {
                var advice = column < cells.Count ? PairTable.AdviseOn(cell) : PairTable.NoPathAdvice;
                Fail($"column {column + 1}: {Numbers.Explain(cell, "")}", advice);
            }

            BitConverter.TryWriteBytes(_values.GetSpan(sizeof(double)), value);
            _values.Advance(sizeof(double));
        }

        void Fail(string cause, string advice) =>
            _errors.Error(rows.Place, _spec.IsGains ? $"{cause} {advice}" : cause);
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
