using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>One file of an export.</summary>
/// <param name="FirstLine">By which a file of an earlier export is known.</param>
internal sealed record ExportFile(string Name, string FirstLine, Action<PreparedDrop, Destination> Write)
{
    public static ExportFile Csv<TRow>(string name, Func<PreparedDrop, IEnumerable<TRow>> rows, params Column<TRow>[] columns) =>
        new(name, HeaderOf(columns), (drop, to) => new Table<TRow>(to, columns).Write(rows(drop)));

    private static string HeaderOf(Heading[] headings) => string.Join(',', headings.Select(heading => heading.Name));
}
