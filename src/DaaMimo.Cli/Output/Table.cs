using CsvHelper;
using DaaMimo.Scenarios;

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

    public static Heading[] HeadingsOf(Column<TRow>[] columns, Sweep? sweep) => [.. (sweep?.Columns ?? []).Select(swept => Heading.Of(swept.Key)), .. columns];

    public static string[] CellsOf(Column<TRow>[] columns, string[] labels, TRow row)
    {
        var cells = new string[labels.Length + columns.Length];
        labels.CopyTo(cells, 0);
        for (var i = 0; i < columns.Length; i++)
        {
            cells[labels.Length + i] = columns[i].Text(row);
        }

        return cells;
    }

    /// <summary>Writes and flushes rows of one point.</summary>
    public void Write(IEnumerable<TRow> rows, int point = 0) => destination.Write(() =>
    {
        if (!_started && !IsAligned)
        {
            _started = true;
            WriteRecord(Array.ConvertAll(_headings, heading => heading.Name));
        }

        var labels = sweep?.Labels(point) ?? [];
        foreach (var cells in rows.Select(row => CellsOf(columns, labels, row)))
        {
            Observer?.Invoke(cells);
            if (IsAligned)
            {
                _held.Add(cells);
            }
            else
            {
                WriteRecord(cells);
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

    private void WriteRecord(string[] cells)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            _csv.WriteField(_headings[i].IsNumber ? cells[i] : SpreadsheetText.Protect(cells[i]));
        }

        _csv.EndRecord();
    }
}
