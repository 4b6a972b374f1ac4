using CsvHelper;

namespace DaaMimo.Cli.Output;

/// <summary>A column's name, and what its cells may hold.</summary>
internal record Heading(string Name)
{
    public bool IsNumber { get; init; }

    /// <summary>Every text that a cell can have, if those are few.</summary>
    public string[]? Choices { get; init; }

    public static Heading Of(Key key) => new(key.Name) { IsNumber = key.Kind.IsNumber, Choices = key.Kind.Choices };

    public static Heading[] All(Sweep? sweep, Heading[] columns) =>
        [.. (sweep?.Columns ?? []).Select(swept => Of(swept.Key)), .. columns];
}

internal sealed record Column<TRow>(string Name, Func<TRow, string> Text) : Heading(Name)
{
    public Column(string name, Func<TRow, double?> number)
        : this(name, row => number(row) is { } value ? Numbers.Rounded(value) : "")
    {
        IsNumber = true;
        Number = number;
    }

    /// <summary>It cannot be replaced in a copy, which would keep the old <see cref="Number"/>.</summary>
    public Func<TRow, string> Text { get; } = Text;

    /// <summary>What <see cref="Text"/> rounds, if it does.</summary>
    public Func<TRow, double?>? Number { get; }

    /// <summary>A column of indices, which users count from 1.</summary>
    public static Column<TRow> Ordinal(string name, Func<TRow, int> index) =>
        new(name, row => (index(row) + 1).ToString(CultureInfo.InvariantCulture)) { IsNumber = true };

    /// <summary>A column of numbers with all their digits.</summary>
    public static Column<TRow> Exact(string name, Func<TRow, double> number) =>
        new(name, row => Numbers.Exact(number(row))) { IsNumber = true };
}

/// <summary>Writes tidy CSV, led by the swept keys if there are any. The header waits for the first rows.</summary>
internal sealed class Table<TRow>(Destination destination, Column<TRow>[] columns, Sweep? sweep = null)
{
    // Never disposed, since that would flush again after a failed write.
    private readonly CsvWriter _csv =
        CsvWriter.Create(destination.Stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
    private readonly Heading[] _headings = Heading.All(sweep, columns);
    private readonly List<string[]> _held = [];
    private bool _started;

    /// <summary>Whether to hold the rows, and to write them as an <see cref="AlignedTable"/> at the end.</summary>
    public bool IsAligned { get; init; }

    /// <summary>Shown each row's cells.</summary>
    public Action<string[]>? Observer { get; init; }

    public string[] CellsOf(TRow row, int point) =>
        [.. sweep?.Labels(point) ?? [], .. columns.Select(column => column.Text(row))];

    /// <summary>Writes and flushes rows of one point.</summary>
    public void Write(IEnumerable<TRow> rows, int point = 0) => destination.Write(() =>
    {
        if (!_started && !IsAligned)
        {
            _started = true;
            Array.ForEach(_headings, heading => WriteCell(heading, heading.Name));
            _csv.EndRecord();
        }

        var labels = sweep?.Labels(point) ?? [];
        foreach (var row in rows)
        {
            Observer?.Invoke(CellsOf(row, point));
            if (IsAligned)
            {
                _held.Add(CellsOf(row, point));
            }
            else
            {
                WriteRecord(labels, row);
            }
        }

        _csv.Flush();
    });

    /// <summary>Writes what was held, and gives the file its name.</summary>
    public void Commit()
    {
        if (IsAligned)
        {
            destination.WriteText(AlignedTable.Format(_headings, _held, labels: _headings.Length - columns.Length));
        }

        destination.Commit();
    }

    private void WriteRecord(string[] labels, TRow row)
    {
        for (var i = 0; i < labels.Length; i++)
        {
            WriteCell(_headings[i], labels[i]);
        }

        Span<char> digits = stackalloc char[Numbers.RoundedLength];
        foreach (var column in columns)
        {
            // Most cells are numbers, and need not become strings on their way.
            if (column.Number?.Invoke(row) is { } number)
            {
                _csv.WriteField(Numbers.Rounded(number, digits));
            }
            else
            {
                WriteCell(column, column.Text(row));
            }
        }

        _csv.EndRecord();
    }

    private void WriteCell(Heading heading, string text) =>
        _csv.WriteField(heading.IsNumber ? text : SpreadsheetText.Protect(text));
}

/// <summary>Rows for reading: aligned, with four digits, and without the columns that are empty throughout.</summary>
internal static class AlignedTable
{
    /// <summary>The first <paramref name="labels"/> columns name the point, and keep their digits.</summary>
    public static string Format(Heading[] headings, List<string[]> rows, int labels)
    {
        var filled = Enumerable.Range(0, headings.Length).Where(i => rows.Exists(row => row[i].Length > 0));
        var columns = filled.Select(i => Pad(headings[i], CellsOf(i))).ToList();
        return string.Concat(Enumerable.Range(0, rows.Count + 1).Select(Line));

        List<string> CellsOf(int i) =>
            rows.ConvertAll(row => headings[i].IsNumber && i >= labels ? Shorten(row[i]) : Names.Printable(row[i]));

        string Line(int line) => string.Join("  ", columns.Select(column => column[line])).TrimEnd() + "\n";
    }

    // Counts and indices stay whole.
    private static string Shorten(string cell) => !cell.All(char.IsAsciiDigit) && Numbers.TryReal(cell, out var number)
        ? number.ToString("g4", CultureInfo.InvariantCulture)
        : cell;

    private static string[] Pad(Heading heading, List<string> cells)
    {
        string[] all = [heading.Name, .. cells];
        var width = all.Max(cell => cell.Length);
        return Array.ConvertAll(all, cell => heading.IsNumber ? cell.PadLeft(width) : cell.PadRight(width));
    }
}

/// <summary>A spreadsheet evaluates a cell that starts like a formula, unless an apostrophe leads it.</summary>
internal static class SpreadsheetText
{
    public static string Protect(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;

    public static string Restore(string cell) => cell is ['\'', .. var text] && Protect(text) == cell ? text : cell;
}
