using DaaMimo.Cli.Output;
using DaaMimo.Files.Csv;

namespace DaaMimo.Cli.Plots.Reading;

/// <summary>Reads result rows, as the tool wrote them or as a spreadsheet, pandas or R saved them again.</summary>
internal sealed class ResultReader : IDisposable
{
    private static readonly CsvForm Form = new(["policy"], [], "arrays.antennas,policy,drops,sum_se\n10,equal,1,72.9");

    private readonly CsvHeader _first;
    private readonly CsvRows _rows;
    private readonly CsvCells _cells;
    private int? _rowNames;

    public ResultReader(Stream stream, string source)
    {
        if (stream.Length == 0)
        {
            throw new InputException(new Place(source), "there is nothing to plot: the input is empty.");
        }

        _first = CsvHeader.Find(CsvLines.Head(stream, source), Form, source);
        Header = new(_first.Columns);
        _rows = new(stream, source, _first.Line, _first.Separator);
        _cells = _rows.Cells;
    }

    /// <summary>The header above the current row.</summary>
    public Header Header { get; private set; }

    public Place Place => _rows.Place;

    public bool Next()
    {
        while (_rows.Next(Header.Columns.Length, IsData))
        {
            if (IsHeader())
            {
                var columns = _cells.All.Select(cell => cell.Trim('\uFEFF', '"').ToLowerInvariant());
                Header = new([.. columns]);
                _rowNames = null;
            }
            else
            {
                RequireOneRow();
                return true;
            }
        }

        var problems = new Diagnostics();
        _rows.Marks.Report(problems, warnings: new());
        problems.ThrowIfErrors();
        return false;
    }

    /// <summary>Empty also if the column is missing, or has what pandas, R or MATLAB write for an empty cell.</summary>
    public string Text(string column)
    {
        var index = Array.IndexOf(Header.Columns, column);
        var cell = index >= 0 ? _cells[index + (_rowNames ?? 0)] : "";
        return cell is "NA" or "NaN" ? "" : SpreadsheetText.Restore(cell);
    }

    public double? Number(string column)
    {
        if (Text(column) is not { Length: > 0 } cell)
        {
            return null;
        }

        if (!Numbers.TryReal(cell.Replace(',', '.'), out var number))
        {
            throw new InputException(Place, $"column '{column}': {Numbers.Explain(cell, column)}");
        }

        _rows.Marks.Note(cell, column, _rows.Line);
        return Math.Abs(number) <= 1e100
            ? number + 0.0
            : throw new InputException(Place, $"column '{column}': {Names.Quote(cell)} is too large to draw.");
    }

    /// <summary>A swept key's value in canonical form. Null under a header that lacks the key.</summary>
    public string? Setting(string key)
    {
        var text = Text(key);
        var declared = Keys.Find(key)!;
        return !Header.Has(key) ? null
            : declared.Default is bool ? text.ToLowerInvariant()
            : declared.Kind.IsNumber && !text.All(char.IsAsciiDigit) ? Numbers.Rounded(Number(key)!.Value)
            : text;
    }

    public void Dispose() => _rows.Dispose();

    private static bool IsPolicyHeading(string cell) =>
        cell.AsSpan().Trim("\uFEFF\"").Equals("policy", StringComparison.OrdinalIgnoreCase);

    private bool IsHeader() =>
        _cells.Count > 1 && _cells.All.Any(IsPolicyHeading) && !_cells.All.Any(CsvLines.IsNumber);

    // A swept file's name may start with #, so what has a row's cells and a number among them is data.
    private bool IsData() => _cells.Count >= Header.Columns.Length && _cells.All.Skip(1).Any(CsvLines.IsNumber);

    private void RequireOneRow()
    {
        // R's write.table starts each row with a quoted name that has no heading.
        var width = Header.Columns.Length;
        _rowNames ??= _cells.Count == width + 1 && _cells.StartsWithQuote && _cells[0].All(char.IsAsciiDigit) ? 1 : 0;
        if (_cells.Filled > width + _rowNames || Text("policy").Length == 0)
        {
            var hint = _cells.Filled > width && _first.Separator == ','
                ? " With commas between cells, numbers need decimal points and no grouping."
                : "";
            var cause = _cells.Filled == width
                ? "this row names no policy."
                : $"this row has {_cells.Filled} cells, but the header has {width}.{hint}";
            throw new InputException(Place, cause);
        }
    }
}
