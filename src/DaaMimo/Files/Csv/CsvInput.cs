using static DaaMimo.Files.Numbers;

namespace DaaMimo.Files.Csv;

/// <summary>Reads CSV with named columns, as any common program saves it, and collects every cell's error.</summary>
internal sealed class CsvInput : CsvRows
{
    private const string RowNameHint = " If the first is a row's name, save with row.names=FALSE or index=False.";
    private const string CommaHint = " With commas between cells, numbers need decimal points and no grouping.";

    private readonly CsvForm _form;
    private readonly CsvHeader _header;
    private readonly WarningSink _warnings;
    private readonly HashSet<int> _countedFromZero = [];
    private bool? _hasRowNames;
    private long _rows;

    public CsvInput(Stream stream, string source, CsvForm form, CsvHeader header, WarningSink warnings)
        : base(stream, source, header.Line, header.Separator)
    {
        _form = form;
        _warnings = warnings;
        _header = header;
        Choice = form.ChoiceIn(_header.Columns) ?? [.. _header.Columns.Intersect([form.ComplexColumn!])];
        foreach (var name in Known.Where(name => Column(name) != Array.LastIndexOf(_header.Columns, name)))
        {
            Errors.Error(HeaderPlace, $"column '{name}' is repeated. Keep one.");
        }
    }

    public Diagnostics Errors { get; } = new();

    public IReadOnlyList<string> Columns => _header.Columns;

    /// <summary>The form's required columns, or the alternative to them that this file has, if any.</summary>
    public string[] Choice { get; }

    private Place HeaderPlace => new(Source, _header.Line);

    private IEnumerable<string> Known => Choice.Concat(_form.Optional);

    /// <summary>The column's index, or −1 if the file lacks it.</summary>
    public int Column(string name) => Array.IndexOf(_header.Columns, name);

    /// <summary>Moves to the next row with data. At the end, throws if anything was wrong.</summary>
    public bool Next()
    {
        while (Next(Columns.Count, IsData))
        {
            var filled = Cells.Filled;
            _hasRowNames ??= HasRowName(filled);
            _rows++;
            var width = Columns.Count + (_hasRowNames.Value ? 1 : 0);
            if (filled <= width && (_header.Separator != ' ' || filled == width) && HasItsRowName())
            {
                return true;
            }

            var hint = (filled == Columns.Count + 1 ? RowNameHint : "") + (_header.Separator == ',' ? CommaHint : "");
            Errors.Error(Place, $"this row has {filled} cells, but the header has {Columns.Count}.{hint}");
        }

        Marks.Report(Errors, _warnings);
        if (_hasRowNames is null)
        {
            Errors.Error(HeaderPlace, "there are no rows under the header.");
        }
        else if (_rows != (_header.Rows ?? _rows))
        {
            var cause = $"the file has {_rows} rows, but states {_header.Rows}. Save one variable by itself.";
            Errors.Error(new Place(Source), cause);
        }

        Errors.ThrowIfErrors();
        return false;
    }

    /// <summary>For messages. A mapped column goes by the file's name for it.</summary>
    public string NameOf(int column) =>
        Columns[column] == _header.Unmapped[column] ? Columns[column] : Names.Printable(_header.Written[column]);

    public string Text(int column) => Cells[column + (_hasRowNames == true ? 1 : 0)];

    /// <summary>The cell's number; or 0, with an error recorded.</summary>
    public double Number(int column, double min, double max, string advice = "", string outOfRange = "")
    {
        var cell = Text(column);
        if (!TryReal(cell.Replace(',', '.'), out var number))
        {
            return Fail(column, Explain(cell, Columns[column]) + advice);
        }

        if (max < 1000)
        {
            Marks.NoteSmall(cell, Line);
        }
        else
        {
            Marks.Note(cell, Columns[column], Line);
        }

        var isInRange = number >= min && number <= max;
        return isInRange ? number + 0.0 : FailToBe(column, $"{Rounded(min)} to {Rounded(max)}.{outOfRange}");
    }

    public (double Real, double Imaginary) ComplexNumber(int column, double max)
    {
        var isValid = ComplexColumn.TryRead(Text(column), out var real, out var imaginary);
        return isValid && Math.Max(Math.Abs(real), Math.Abs(imaginary)) <= max
            ? (real + 0.0, imaginary + 0.0)
            : (Fail(column, $"{Quoted(column)} is not a complex number such as 120.5-33i, within {Rounded(max)}."), 0);
    }

    /// <summary>A whole number from 1; or 0, with an error recorded.</summary>
    public int Count(int column, int max) => Number(column, 1, max) is var number && double.IsInteger(number)
        ? (int)number
        : FailToBe(column, "a whole number.");

    /// <summary>1 for on and 0 for off; or 0, with an error recorded.</summary>
    public int Switch(int column) => Text(column).ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => 1,
        "false" or "no" or "off" => 0,
        var cell => CsvLines.NumberIn(cell) is (0 or 1) and var number ? (int)number : FailToBe(column, "1 or 0."),
    };

    /// <summary>The index from 0 of a cell that counts from 1; or 0, with an error recorded.</summary>
    public int Index(int column, int max)
    {
        var errors = Errors.ErrorCount;
        var number = Number(column, double.MinValue, double.MaxValue);
        var isReported = errors < Errors.ErrorCount || (number == 0 && !_countedFromZero.Add(column));
        return isReported ? 0
            : number == 0 ? Fail(column, "found 0, but numbers start at 1. Add 1 to the whole column.")
            : double.IsInteger(number) && number >= 1 && number <= max ? (int)number - 1
            : FailToBe(column, $"a whole number from 1 to the limit of {Grouped(max)}.");
    }

    /// <summary>Which columns are ignored or absent, given that these are read.</summary>
    public CsvColumns Describe(string[] read)
    {
        string[] ignored = [.. Columns.Except([.. read, ""])];
        return new(HeaderPlace, _header, read, ignored, [.. _form.Optional.Except(Columns)], _form.Map);
    }

    private string Quoted(int column) => Names.Quote(Text(column));

    private int FailToBe(int column, string wanted) => Fail(column, $"found {Quoted(column)}, but it must be {wanted}");

    private int Fail(int column, string cause)
    {
        Errors.Error(Place, $"column '{NameOf(column)}': {cause}");
        return 0;
    }

    // In a column of names, "#3" or "#ff0000" may be a name or may comment the row out. Keeping the row loses less.
    private bool IsData()
    {
        var numeric = Choice.Length > 0 ? Choice : Known.Intersect(Columns);
        if (Cells[0] is not ['#', ..] || Known.Contains(Columns[0])
            || !numeric.Select(Column).Select(Text).Any(CsvLines.IsNumber))
        {
            return !CsvLines.IsComment(Cells[0]);
        }

        const string Cause = "this row starts with #, but has values, and is read as data.";
        _warnings.Add(new($"{Source} #", Place, $"{Cause} If it is meant as a comment, delete it."));
        return true;
    }

    // R's write.table starts each row with a name that has no heading: quoted, or else the row's number. Its last
    // cell may be empty, and such a row must be told from one that merely ends in a separator.
    private bool HasRowName(int filled)
    {
        var isFull = filled == Cells.Count;
        var hasUnquotedCells = Cells.Quotes < 2 * filled;
        return Cells.Count == Columns.Count + 1 && (Cells.StartsWithQuote
            ? isFull || (Cells[0].All(char.IsAsciiDigit) && hasUnquotedCells && !Choice.Contains(Columns[^1]))
            : isFull && Cells[0] == "1" && _header.Separator != ',');
    }

    // "1 300 0" may also be 1300 and 0. Only consecutive row numbers tell the two apart.
    private bool HasItsRowName() => _hasRowNames != true || Cells.StartsWithQuote || Cells[0] == $"{_rows}";
}
