namespace DaaMimo.Files.Csv;

/// <summary>The one reader of CSV input. It takes files as people save them, and collects every bad cell's error.</summary>
internal sealed class CsvInput : IDisposable
{
    private readonly StreamReader _text;
    private readonly CsvCells _cells;
    private readonly CsvForm _form;
    private readonly CsvHeader _header;
    private readonly DecimalMarks _marks;
    private readonly Diagnostics _warnings;
    private readonly HashSet<int> _countedFromZero = [];
    private bool? _hasRowNames;

    public CsvInput(Stream stream, string source, CsvForm form, Diagnostics warnings)
    {
        (Source, _form, _warnings) = (source, form, warnings);
        using (var head = TextFile.Reader(stream, new(source)))
        {
            _header = CsvHeader.Find(head, form, source);
        }

        _text = TextFile.Reader(stream, new(source));
        for (var line = 0; line < _header.Line; line++)
        {
            _text.ReadLine();
        }

        _cells = new(_text, _header.Separator);
        _marks = new(source, _header.Separator);
        CheckColumns();
    }

    public string Source { get; }

    public Diagnostics Errors { get; } = new();

    public IReadOnlyList<string> Columns => _header.Columns;

    public long Line => _header.Line + _cells.Line;

    public Place Place => new(Source, Line);

    /// <summary>The column's index, or −1 if the file lacks it.</summary>
    public int Column(string name) => Array.IndexOf(_header.Columns, name);

    /// <summary>Moves to the next row with data. At the end, throws if anything was wrong.</summary>
    public bool Next()
    {
        while (ReadRow())
        {
            var filled = _cells.Count;
            while (filled > 0 && _cells[filled - 1] is "" or "\u001A")
            {
                filled--;
            }

            if (filled == 0 || IsComment())
            {
                continue;
            }

            _hasRowNames ??= HasRowName(filled);
            var width = Columns.Count + (_hasRowNames.Value ? 1 : 0);
            if (filled <= width && (_header.Separator != ' ' || filled == width))
            {
                return true;
            }

            var hint = (filled == Columns.Count + 1 ? " If the first is a row's name, save with row.names=FALSE or index=False." : "")
                + (_header.Separator == ',' ? " With commas between cells, numbers need decimal points and no grouping." : "");
            Errors.Error(Place, $"this row has {filled} cells, but the header has {Columns.Count}.{hint}");
        }

        _marks.Report(Errors);
        if (_hasRowNames is null)
        {
            Errors.Error(new Place(Source, _header.Line), "there are no rows under the header.");
        }

        Errors.ThrowIfErrors();
        return false;
    }

    public string Text(int column) => column + (_hasRowNames == true ? 1 : 0) is var cell && cell < _cells.Count ? _cells[cell] : "";

    /// <summary>The cell's number; or 0, with an error noted.</summary>
    public double Number(int column, double least, double most, string advice = "")
    {
        var cell = Text(column);
        if (!Numbers.TryReal(cell.Replace(',', '.'), out var number))
        {
            return Fail(column, Numbers.Explain(cell, Columns[column]) + advice);
        }

        _marks.Note(cell, Columns[column], Line);
        return number >= least && number <= most ? number + 0.0 : Fail(column, $"found {Names.Quote(cell)}, but it must be {Numbers.Rounded(least)} to {Numbers.Rounded(most)}.");
    }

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

    public void Warn(string topic, long line, string text) => _warnings.Warn($"{Source} {topic}", new(Source, line), text);

    public void Dispose()
    {
        _cells.Dispose();
        _text.Dispose();
    }

    private static bool IsAngle(string column) => column.EndsWith("_deg", StringComparison.Ordinal) || column is "azimuth" or "bearing" or "orientation" or "heading";

    private int Fail(int column, string cause)
    {
        Errors.Error(Place, $"column '{Columns[column]}': {cause}");
        return 0;
    }

    // In a column of names, "#3" or "#ff0000" may be a name or may comment the row out. Keeping the row loses less.
    private bool IsComment()
    {
        if (_cells[0] is not ['#', ..] || _form.Known.Contains(Columns[0])
            || !_form.Required.Any(name => Numbers.TryReal(Text(Column(name)).Replace(',', '.'), out _)))
        {
            return CsvHeader.IsComment(_cells[0]);
        }

        Warn("#", Line, "this row starts with #, but has values, and is read as data. If it is meant as a comment, delete it.");
        return false;
    }

    // R's write.table starts each row with a quoted name that has no heading. Its last cell may be empty, which a row that
    // only ends in a separator must not be taken for.
    private bool HasRowName(int filled) => _cells.Count == Columns.Count + 1 && _cells.StartsWithQuote
        && (filled == _cells.Count || (_cells[0].All(char.IsAsciiDigit) && _cells.Quotes < 2 * filled && !_form.Required.Contains(Columns[^1])));

    private bool ReadRow()
    {
        try
        {
            var found = _cells.Read();
            for (var i = 0; i < _cells.Count; i++)
            {
                // An unclosed quote swallows the rows below it, which must not pass as a remark.
                if (_cells[i].Contains('\n', StringComparison.Ordinal) && _cells[i].Split('\n').Skip(1).Any(line => line.Count(letter => letter == _header.Separator) >= Columns.Count - 1))
                {
                    Errors.Error(Place, "a quote opens here and takes in the rows below it. Close it, or remove it.");
                }
            }

            return found;
        }
        catch (CsvHelper.CsvFormatException)
        {
            throw new InputException(Place, "a row near here is over 1 MB long. A quote is probably not closed.");
        }
    }

    private void CheckColumns()
    {
        foreach (var name in _form.Known.Where(name => Column(name) != Array.LastIndexOf(_header.Columns, name)))
        {
            Errors.Error(new Place(Source, _header.Line), $"column '{name}' is repeated. Keep one.");
        }

        var absent = _form.Known.Except(Columns).ToList();
        foreach (var extra in Columns.Except(_form.Known))
        {
            if ((Names.Nearest(extra, absent) ?? absent.Find(name => IsAngle(name) && IsAngle(extra))) is { } name)
            {
                Warn(extra, _header.Line, $"column {Names.Quote(extra)} is ignored. Did you mean '{name}'?");
            }
        }
    }
}
