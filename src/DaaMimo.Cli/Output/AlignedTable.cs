namespace DaaMimo.Cli.Output;

/// <summary>Rows for reading: aligned, with four digits, and without the columns that are empty throughout.</summary>
internal sealed class AlignedTable
{
    private const string Gap = "  ";

    // With the swept keys, these say what a row is and whether to trust it.
    private static readonly string[] Essential = ["problem", "drop", "policy", "user", "array", "beam", "status"];

    // The main results, as they get a place on a narrow screen. The others follow in their order.
    private static readonly string[] Ranking =
    [
        "se", "sum_se", "power_w", "power", "sinr", "simulated_sinr", "min_se", "p05_se", "energy_efficiency_mbit_j",
        "consumed_power_w", "active_arrays", "active", "sensitivity", "load", "coverage", "total_power_w",
        "sum_se_per_cell", "sum_se_gain_pct", "sum_se_stderr", "gap",
    ];

    private readonly int _lines;
    private List<Shown> _columns;

    public AlignedTable(Heading[] headings, List<string[]> rows, bool keepsEmptyColumns)
    {
        _lines = rows.Count + 1;
        _columns =
        [
            .. headings.Select((heading, i) => new Shown(heading, rows.ConvertAll(row => Format(heading, row[i]))))
                .Where(column => keepsEmptyColumns || rows is [] || column.Cells.Exists(cell => cell.Length > 0)),
        ];
    }

    /// <summary>Leaves out the columns that have no room. If there are any, returns one line that says so.</summary>
    public string? FitTo(int width)
    {
        var results = _columns.Where(column => !column.IsKey && !Essential.Contains(column.Name))
            .OrderBy(column => (uint)Array.IndexOf(Ranking, column.Name)).ToList();

        // The keys' sections give way before any of the first three results does.
        if (WidthOf(_columns.Except(results.Skip(3))) > width)
        {
            _columns.ForEach(column => column.Title = column.IsKey ? column.Name.Split('.')[^1] : column.Name);
        }

        List<Shown> omitted = [];
        foreach (var column in results.Skip(1).Reverse().TakeWhile(_ => WidthOf(_columns.Except(omitted)) > width))
        {
            omitted.Insert(0, column);
        }

        _columns = [.. _columns.Except(omitted)];
        var remarks = Enumerable.Range(0, omitted.Count + 1).Reverse().Select(named =>
        {
            string[] more = named == omitted.Count ? [] : [$"{omitted.Count - named} {(named > 0 ? "more" : "columns")}"];
            string[] parts = [.. omitted.Take(named).Select(column => column.Name), .. more];
            return $"Left out: {Names.Listed(parts, "and")}. Choose with --columns.";
        });
        return omitted is [] ? null : remarks.FirstOrDefault(remark => remark.Length <= width) ?? remarks.Last();
    }

    public override string ToString()
    {
        var padded = _columns.ConvertAll(column => column.Padded());
        string Line(int line) => string.Join(Gap, padded.Select(column => column[line])).TrimEnd() + "\n";
        return string.Concat(Enumerable.Range(0, _lines).Select(Line));
    }

    private static int WidthOf(IEnumerable<Shown> columns) => columns.Sum(own => own.Width + Gap.Length) - Gap.Length;

    // A swept key's values name the point, and keep their digits. So do counts and indices.
    private static string Format(Heading heading, string cell) =>
        heading.IsNumber && !IsKey(heading) && !cell.All(char.IsAsciiDigit) && Numbers.TryReal(cell, out var number)
            ? number.ToString("g4", CultureInfo.InvariantCulture)
            : Names.Printable(cell);

    private static bool IsKey(Heading heading) => Keys.Find(heading.Name) is { CanBeSwept: true };

    private sealed class Shown(Heading heading, List<string> cells)
    {
        private readonly int _widest = cells.Select(cell => cell.Length).DefaultIfEmpty().Max();

        public string Name => heading.Name;

        public string Title { get; set; } = heading.Name;

        public List<string> Cells => cells;

        public bool IsKey { get; } = AlignedTable.IsKey(heading);

        public int Width => Math.Max(Title.Length, _widest);

        public string[] Padded() =>
            [.. cells.Prepend(Title).Select(cell => heading.IsNumber ? cell.PadLeft(Width) : cell.PadRight(Width))];
    }
}
