using CsvHelper;

namespace DaaMimo.Cli.Output;

/// <summary>A column's name, and what its cells may hold.</summary>
internal record Heading(string Name)
{
    public bool IsNumber { get; init; }

    /// <summary>Every text that a cell can have, if those are few.</summary>
    public string[]? Choices { get; init; }

    public static Heading Of(Key key) => new(key.Name) { IsNumber = key.Kind.IsNumber, Choices = key.Kind.Choices };

    public static string ExplainMissing(string name, string[] names) =>
        $"there is no column {Names.Quote(name)}.{Levels.ExplainOptional(name) ?? Names.Suggestion(name, names)} "
        + $"The columns are {string.Join(", ", names)}.";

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

/// <summary>How the user wants the rows.</summary>
/// <param name="IsAligned">Whether to hold the rows, and to write an <see cref="AlignedTable"/> at the end.</param>
/// <param name="Columns">Null for all.</param>
/// <param name="Inform">Takes a remark on what a screen had no room for.</param>
internal sealed record TableView(bool IsAligned, string[]? Columns, Action<string> Inform);

/// <summary>Writes tidy CSV, led by the swept keys if there are any. The header waits for the first rows.</summary>
internal sealed class Table<TRow>(
    Destination destination, Column<TRow>[] columns, Sweep? sweep = null, TableView? view = null)
{
    // Never disposed, since that would flush again after a failed write.
    private readonly CsvWriter _csv =
        CsvWriter.Create(destination.Stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
    private readonly Heading[] _headings = Heading.All(sweep, columns);
    private readonly int[] _chosen = Choose(Heading.All(sweep, columns), view?.Columns);
    private readonly List<string[]> _held = [];
    private bool _started;

    /// <summary>Shown all of each row's cells, and tells whether to write the row.</summary>
    public Func<string[], bool>? Admits { get; init; }

    private bool IsAligned => view?.IsAligned == true;

    public string[] CellsOf(TRow row, int point) =>
        [.. sweep?.Labels(point) ?? [], .. columns.Select(column => column.Text(row))];

    /// <summary>Writes and flushes rows of one point.</summary>
    public void Write(IEnumerable<TRow> rows, int point = 0) => destination.Write(() =>
    {
        if (!_started && !IsAligned)
        {
            _started = true;
            Array.ForEach(_chosen, i => WriteCell(_headings[i], _headings[i].Name));
            _csv.EndRecord();
        }

        var labels = sweep?.Labels(point) ?? [];
        foreach (var row in rows.Where(row => Admits?.Invoke(CellsOf(row, point)) != false))
        {
            if (IsAligned)
            {
                var cells = CellsOf(row, point);
                _held.Add(Array.ConvertAll(_chosen, i => cells[i]));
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
            var table = new AlignedTable(Array.ConvertAll(_chosen, i => _headings[i]), _held, view!.Columns is not null);
            var remark = view.Columns is null && destination.ScreenWidth is { } width ? table.FitTo(width) : null;
            destination.WriteText($"{table}");
            if (remark is not null)
            {
                view.Inform(remark);
            }
        }

        destination.Commit();
    }

    private static int[] Choose(Heading[] headings, string[]? wanted)
    {
        var (names, place) = (Array.ConvertAll(headings, heading => heading.Name), new Place("--columns"));
        var chosen = Array.ConvertAll(wanted ?? names, name => Array.IndexOf(names, name.ToLowerInvariant()));
        return Array.IndexOf(chosen, -1) is >= 0 and var unknown
                ? throw new InputException(place, Heading.ExplainMissing(wanted![unknown], names))
            : chosen.Distinct().Count() < chosen.Length ? throw new InputException(place, "list each column once.")
            : chosen;
    }

    private void WriteRecord(string[] labels, TRow row)
    {
        Span<char> digits = stackalloc char[Numbers.RoundedLength];
        foreach (var i in _chosen)
        {
            // Most cells are numbers, and need not become strings on their way.
            var column = i < labels.Length ? null : columns[i - labels.Length];
            if (column?.Number?.Invoke(row) is { } number)
            {
                _csv.WriteField(Numbers.Rounded(number, digits));
            }
            else
            {
                WriteCell(_headings[i], column?.Text(row) ?? labels[i]);
            }
        }

        _csv.EndRecord();
    }

    private void WriteCell(Heading heading, string text) =>
        _csv.WriteField(heading.IsNumber ? text : SpreadsheetText.Protect(text));
}

/// <summary>A spreadsheet evaluates a cell that starts like a formula, unless an apostrophe leads it.</summary>
internal static class SpreadsheetText
{
    public static string Protect(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;

    public static string Restore(string cell) => cell is ['\'', .. var text] && Protect(text) == cell ? text : cell;
}
