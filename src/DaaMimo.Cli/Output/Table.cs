using CsvHelper;

namespace DaaMimo.Cli.Output;

/// <summary>Writes tidy CSV, led by the swept keys if there are any. The header waits for the first rows.</summary>
internal sealed class Table<TRow>(Destination destination, Column<TRow>[] columns, Sweep? sweep = null)
{
    // Never disposed, since that would flush again after a failed write.
    private readonly CsvWriter _csv = CsvWriter.Create(destination.Stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
    private readonly Heading[] _headings = HeadingsOf(columns, sweep);
    private readonly List<string[]> _held = [];
    private bool _started;

    /// <summary>Whether to hold the rows, and to write them as an <see cref="AlignedTable"/> at the end.</summary>
    public bool IsAligned { get; init; }

    /// <summary>Shown each row's cells.</summary>
    public Action<string[]>? Observer { get; init; }

    public static Heading[] HeadingsOf(Column<TRow>[] columns, Sweep? sweep) =>
        [.. (sweep?.Columns ?? []).Select(swept => Heading.Of(swept.Key)), .. columns];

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

    private void WriteCell(Heading heading, string text) => _csv.WriteField(heading.IsNumber ? text : SpreadsheetText.Protect(text));
}
