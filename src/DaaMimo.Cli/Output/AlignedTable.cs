namespace DaaMimo.Cli.Output;

/// <summary>Rows for the eye: aligned, with four digits, and without the columns that are empty throughout.</summary>
internal static class AlignedTable
{
    /// <param name="headings">Of the columns.</param>
    /// <param name="rows">The cells, as the CSV has them.</param>
    /// <param name="labels">How many leading columns name the point, and keep their digits.</param>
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
    private static string Shorten(string cell) =>
        !cell.All(char.IsAsciiDigit) && Numbers.TryReal(cell, out var number) ? number.ToString("g4", CultureInfo.InvariantCulture) : cell;

    private static string[] Pad(Heading heading, List<string> cells)
    {
        var width = cells.Append(heading.Name).Max(cell => cell.Length);
        return [.. cells.Prepend(heading.Name).Select(cell => heading.IsNumber ? cell.PadLeft(width) : cell.PadRight(width))];
    }
}
