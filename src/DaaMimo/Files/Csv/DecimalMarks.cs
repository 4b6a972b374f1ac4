namespace DaaMimo.Files.Csv;

/// <summary>
/// Evidence on whether a file's points and commas are decimal marks, as they are read, or thousands separators. One
/// cell like 1,500 is ambiguous, but a whole file seldom is.
/// </summary>
internal sealed class DecimalMarks(string source, char separator)
{
    private readonly HashSet<char> _unitsWithMarks = [], _unitsWithout = [];
    private (long Line, string Text)? _firstComma, _firstPoint;
    private bool _provenDecimal, _hasLongWholePart, _hasLengths;

    public void Note(string cell, string column, long line)
    {
        var unit = UnitOf(column);
        _hasLengths |= column is "x_m" or "y_m" or "easting" or "northing";
        var mark = cell.AsSpan().IndexOfAny('.', ',');
        if (mark < 0)
        {
            _unitsWithout.Add(unit);
            return;
        }

        var whole = cell.AsSpan(0, mark).TrimStart("+-−–");
        _unitsWithMarks.Add(unit);
        _hasLongWholePart |= whole.Length > 1;
        _provenDecimal |= cell.Length - mark != 4 || whole is not ([not '0', ..] and { Length: <= 3 });
        (cell[mark] == ',' ? ref _firstComma : ref _firstPoint) ??= (line, cell);
    }

    /// <summary>For a quantity that nobody writes in thousands, such as a latitude or a gain.</summary>
    public void NoteSmall(string cell, long line)
    {
        if (cell.AsSpan().IndexOfAny('.', ',') is >= 0 and var mark && char.IsAsciiDigit(cell[^1]))
        {
            _provenDecimal = true;
            (cell[mark] == ',' ? ref _firstComma : ref _firstPoint) ??= (line, cell);
        }
    }

    public void Report(Diagnostics errors, WarningSink warnings)
    {
        if (_firstComma is var (commaLine, comma) && _firstPoint is var (pointLine, point))
        {
            errors.Error(
                new Place(source, commaLine),
                $"'{comma}' has a comma, but '{point}' on line {pointLine} has a point, "
                + "so one of them may group thousands. Use one decimal mark, and no grouping.");
        }

        // A comma needs proof unless semicolons separate. A point needs it where a spreadsheet may have grouped
        // thousands: beside numbers with no mark, or with semicolons if it never follows more than one digit.
        var isMixed = _unitsWithMarks.Overlaps(_unitsWithout);
        var mayGroup = separator is ';' or '\t' && (isMixed || (separator == ';' && !_hasLongWholePart));
        var unusual = (separator == ';' ? null : _firstComma) ?? (mayGroup ? _firstPoint : null);
        if (!_provenDecimal && unusual is var (line, text))
        {
            errors.Error(
                new Place(source, line),
                $"'{text}' is ambiguous: nothing in the file shows whether its mark is for decimals or for thousands. "
                + "Save the numbers without grouping, and with commas between cells.");
        }
        else if (!_provenDecimal && separator == ';' && _hasLengths && _firstPoint is var (firstLine, first))
        {
            var doubt = $"'{first}' is read with a decimal point, but every point in this file could group thousands. "
                + "If they do, save it without grouping.";
            warnings.Add(new($"{source} thousands", new(source, firstLine), doubt));
        }
    }

    // Columns of one unit, such as x_m and y_m, are formatted alike. A unit goes by its last letter.
    private static char UnitOf(string column) => column switch
    {
        "easting" or "northing" => 'm',
        "gain" => 'b',
        _ => column.Contains('_', StringComparison.Ordinal) ? column[^1] : '#',
    };
}
