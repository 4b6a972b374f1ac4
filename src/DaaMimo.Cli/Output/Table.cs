using System.Globalization;
using CsvHelper;
using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Cli.Output;

internal sealed record Column<TRow>(string Name, Func<TRow, string> Text)
{
    public Column(string name, Func<TRow, double?> number)
        : this(name, row => number(row) is { } value ? Numbers.Rounded(value) : "")
    {
    }

    /// <summary>A column of indices, which users count from 1.</summary>
    public static Column<TRow> Ordinal(string name, Func<TRow, int> index) => new(name, row => (index(row) + 1).ToString(CultureInfo.InvariantCulture));

    /// <summary>A column of numbers with all their digits.</summary>
    public static Column<TRow> Exact(string name, Func<TRow, double> number) => new(name, row => Numbers.Exact(number(row)));
}

/// <summary>Writes tidy CSV, led by the swept keys if there are any. The header waits for the first rows.</summary>
internal sealed class Table<TRow>(Destination destination, Column<TRow>[] columns, Sweep? sweep = null)
{
    // Never disposed, since that would flush again after a failed write.
    private readonly CsvWriter _csv = CsvWriter.Create(destination.Stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
    private bool _started;

    /// <summary>Writes and flushes rows of one point.</summary>
    public void Write(IEnumerable<TRow> rows, int point = 0) => destination.Write(() =>
    {
        var swept = sweep?.Columns ?? [];
        if (!_started)
        {
            _started = true;
            WriteRow([.. swept.Select(column => column.Key.Name)], column => column.Name);
        }

        string[] labels = [.. (sweep?.Labels(point) ?? []).Select((label, i) => swept[i].Key.Kind.IsNumber ? label : SpreadsheetText.Protect(label))];
        foreach (var row in rows)
        {
            WriteRow(labels, column => column.Text(row));
        }

        _csv.Flush();
    });

    private void WriteRow(string[] leading, Func<Column<TRow>, string> text)
    {
        foreach (var label in leading)
        {
            _csv.WriteField(label);
        }

        foreach (var column in columns)
        {
            _csv.WriteField(text(column));
        }

        _csv.EndRecord();
    }
}

/// <summary>A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe leads it.</summary>
internal static class SpreadsheetText
{
    public static string Protect(string text) => text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;

    public static string Restore(string cell) => cell is ['\'', .. var text] && Protect(text) == cell ? text : cell;
}
