namespace DaaMimo.Scenarios.Csv;

/// <summary>
/// Evidence on whether a file's points and commas mark decimals, as they are read, or group thousands. One cell
/// like 1,500 cannot tell; the whole file usually can.
/// </summary>
internal sealed class DecimalMarks(string source, char separator)
{
    private readonly HashSet<int> _columnsWithMarks = [], _columnsWithout = [];
    private (long Line, string Text)? _firstComma, _firstPoint;
    private bool _provenDecimal;

    public void Note(string cell, int column, long line)
    {
        var mark = cell.AsSpan().IndexOfAny('.', ',');
        if (mark < 0)
        {
            _columnsWithout.Add(column);
            return;
        }

        _columnsWithMarks.Add(column);
        _provenDecimal |= cell.Length - mark != 4 || cell.AsSpan(0, mark).TrimStart("+-−–") is not ([not '0', ..] and { Length: <= 3 });
        (cell[mark] == ',' ? ref _firstComma : ref _firstPoint) ??= (line, cell);
    }

    public void Report(Diagnostics errors)
    {
        if (_firstComma is var (commaLine, comma) && _firstPoint is var (pointLine, point))
        {
            errors.Error(new Place(source, commaLine), $"'{comma}' has a comma, but '{point}' on line {pointLine} has a point, so one of them may group thousands. Use one decimal mark, and no grouping.");
        }

        // Semicolons go with decimal commas, and the other separators with points. The opposite mark needs proof.
        var unusual = separator != ';' ? _firstComma : _columnsWithMarks.Overlaps(_columnsWithout) ? _firstPoint : null;
        if (!_provenDecimal && unusual is var (line, text))
        {
            errors.Error(new Place(source, line), $"'{text}' is ambiguous: nothing in the file shows whether its mark is for decimals or for thousands. Save the numbers without grouping, and with commas between cells.");
        }
    }
}
