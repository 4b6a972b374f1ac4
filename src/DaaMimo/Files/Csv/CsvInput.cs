namespace DaaMimo.Files.Csv;

/// <summary>The one reader of CSV input. It takes files as people save them, and collects every bad cell's error.</summary>
internal sealed class CsvInput : IDisposable
{
    private readonly StreamReader _text;
    private readonly CsvCells _cells;
    private readonly CsvForm _form;
    private readonly string[] _known;
    private readonly CsvHeader _header;
    private readonly DecimalMarks _marks;
    private readonly Diagnostics _warnings;
    private readonly HashSet<int> _countedFromZero = [];
    private bool? _hasRowNames;
    private long _rows;

    public CsvInput(Stream stream, string source, CsvForm form, Diagnostics warnings)
    {
        (Source, _form, _warnings) = (source, form, warnings);
        _header = CsvHeader.Find(CsvLines.Head(stream, source), form, source);
        Choice = form.ChoiceIn(_header.Columns) ?? [form.ComplexColumn!];
        _known = [.. Choice, .. form.Optional];
        _text = TextFile.Reader(stream, new(source));
        for (var line = 0; line < _header.Line; line++)
        {
            _text.ReadLine();
        }

        _cells = new(_text, _header.Separator);
        _marks = new(source, _header.Separator);
        RequireNoRepeats();
    }

    public string Source { get; }

    public Diagnostics Errors { get; } = new();

    public IReadOnlyList<string> Columns => _header.Columns;

    /// <summary>The form's required columns, or the alternative to them that this file has.</summary>
    public string[] Choice { get; }

    public long Line => _header.Line + _cells.Line;

    public Place Place => new(Source, Line);

    /// <summary>The column's index, or −1 if the file lacks it.</summary>
    public int Column(string name) => Array.IndexOf(_header.Columns, name);

    /// <summary>Moves to the next row with data. At the end, throws if anything was wrong.</summary>
    public bool Next()
    {
        while (ReadRow())
        {
            var filled = _cells.Filled;
            if (filled == 0 || IsComment())
            {
                continue;
            }

            _hasRowNames ??= HasRowName(filled);
            _rows++;
            var width = Columns.Count + (_hasRowNames.Value ? 1 : 0);
            if (filled <= width && (_header.Separator != ' ' || filled == width) && HasItsRowName())
            {
                return true;
            }

            var hint = (filled == Columns.Count + 1 ? " If the first is a row's name, save with row.names=FALSE or index=False." : "")
                + (_header.Separator == ',' ? " With commas between cells, numbers need decimal points and no grouping." : "");
            Errors.Error(Place, $"this row has {filled} cells, but the header has {Columns.Count}.{hint}");
        }

        _marks.Report(Errors, _warnings);
        if (_hasRowNames is null)
        {
            Errors.Error(new Place(Source, _header.Line), "there are no rows under the header.");
        }
        else if (_rows != (_header.Rows ?? _rows))
        {
            Errors.Error(new Place(Source), $"the file has {_rows} rows, but states {_header.Rows}. Save one variable by itself.");
        }

        Errors.ThrowIfErrors();
        return false;
    }

    public string Text(int column) => column + (_hasRowNames == true ? 1 : 0) is var cell && cell < _cells.Count ? _cells[cell] : "";

    /// <summary>The cell's number; or 0, with an error noted.</summary>
    public double Number(int column, double least, double most, string advice = "", string outOfRange = "")
    {
        var cell = Text(column);
        if (!Numbers.TryReal(cell.Replace(',', '.'), out var number))
        {
            return Fail(column, Numbers.Explain(cell, Columns[column]) + advice);
        }

        if (most < 1000)
        {
            _marks.NoteSmall(cell, Line);
        }
        else
        {
            _marks.Note(cell, Columns[column], Line);
        }

        if (number < least || number > most)
        {
            var range = $"{Numbers.Rounded(least)} to {Numbers.Rounded(most)}";
            return Fail(column, $"found {Names.Quote(cell)}, but it must be {range}.{outOfRange}");
        }

        return number + 0.0;
    }

    public (double Real, double Imaginary) ComplexNumber(int column, double most) =>
        ComplexColumn.TryRead(Text(column), out var real, out var imaginary) && Math.Max(Math.Abs(real), Math.Abs(imaginary)) <= most
            ? (real + 0.0, imaginary + 0.0)
            : (Fail(column, $"{Names.Quote(Text(column))} is not a complex number such as 120.5-33i, within {Numbers.Rounded(most)}."), 0);

    /// <summary>A whole number from 1; or 0, with an error noted.</summary>
    public int Count(int column, int most) => Number(column, 1, most) is var number && double.IsInteger(number)
        ? (int)number
        : Fail(column, $"found {Names.Quote(Text(column))}, but it must be a whole number.");

    /// <summary>The index from 0 of a cell that counts from 1; or 0, with an error noted.</summary>
    public int Index(int column, int most)
    {
        var errors = Errors.ErrorCount;
        var number = Number(column, double.MinValue, double.MaxValue);
        return errors < Errors.ErrorCount ? 0
            : number == 0 ? (_countedFromZero.Add(column) ? Fail(column, "found 0, but numbers start at 1. Add 1 to the whole column.") : 0)
            : double.IsInteger(number) && number >= 1 && number <= most ? (int)number - 1
            : Fail(column, $"found {Names.Quote(Text(column))}, but it must be a whole number from 1 to the limit of {Numbers.Grouped(most)}.");
    }

    /// <summary>What becomes of the columns, if these are read.</summary>
    public CsvColumns Describe(string[] read)
    {
        string[] ignored = [.. Columns.Except([.. read, ""])];
        string[] absent = [.. _form.Optional.Except(Columns)];
        return new(new(Source, _header.Line), read, ignored, absent) { IsRespelt = _header.IsRespelt, HeaderText = _header.Text };
    }

    public void Warn(string topic, long line, string text) => _warnings.Warn($"{Source} {topic}", new(Source, line), text);

    public void Dispose()
    {
        _cells.Dispose();
        _text.Dispose();
    }

    private int Fail(int column, string cause)
    {
        Errors.Error(Place, $"column '{Columns[column]}': {cause}");
        return 0;
    }

    // In a column of names, "#3" or "#ff0000" may be a name or may comment the row out. Keeping the row loses less.
    private bool IsComment()
    {
        if (_cells[0] is not ['#', ..] || _known.Contains(Columns[0])
            || !Choice.Any(name => Numbers.TryReal(Text(Column(name)).Replace(',', '.'), out _)))
        {
            return CsvLines.IsComment(_cells[0]);
        }

        Warn("#", Line, "this row starts with #, but has values, and is read as data. If it is meant as a comment, delete it.");
        return false;
    }

    // R's write.table starts each row with a name that has no heading: quoted, or else the row's number. Its last cell may be
    // empty, which a row that only ends in a separator must not be taken for.
    private bool HasRowName(int filled)
    {
        var isFull = filled == _cells.Count;
        return _cells.Count == Columns.Count + 1 && (_cells.StartsWithQuote
            ? isFull || (_cells[0].All(char.IsAsciiDigit) && _cells.Quotes < 2 * filled && !Choice.Contains(Columns[^1]))
            : isFull && _cells[0] == "1" && _header.Separator != ',');
    }

    // "1 300 0" may also be 1300 and 0. Only the rows' numbers running on tell the two apart.
    private bool HasItsRowName() => _hasRowNames != true || _cells.StartsWithQuote || _cells[0] == $"{_rows}";

    private bool ReadRow()
    {
        var found = _cells.Read(Place);
        for (var i = 0; i < _cells.Count; i++)
        {
            // An unclosed quote swallows the rows below it, which must not pass as a remark.
            if (_cells[i].Contains('\n', StringComparison.Ordinal) && _cells[i].Split('\n').Skip(1).Any(HasTheCellsOfARow))
            {
                Errors.Error(Place, "a quote opens here and takes in the rows below it. Close it, or remove it.");
            }
        }

        return found;

        bool HasTheCellsOfARow(string line) => line.Count(letter => letter == _header.Separator) >= Columns.Count - 1;
    }

    private void RequireNoRepeats()
    {
        foreach (var name in _known.Where(name => Column(name) != Array.LastIndexOf(_header.Columns, name)))
        {
            Errors.Error(new Place(Source, _header.Line), $"column '{name}' is repeated. Keep one.");
        }
    }
}
