using DaaMimo.Scenarios;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>One file of an export.</summary>
/// <param name="FirstLine">By which a file of an earlier export is known.</param>
internal sealed record ExportFile(string Name, string FirstLine, Action<PreparedDrop, Destination> Write)
{
    public static ExportFile Csv<TRow>(string name, Func<PreparedDrop, IEnumerable<TRow>> rows, params Column<TRow>[] columns) => new(
        name,
        string.Join(',', columns.Select(column => column.Name)),
        (drop, to) => new Table<TRow>(to, columns).Write(rows(drop)));
}

/// <summary>The files of an export, with all digits, so that its scenario gives the same network to the last bit.</summary>
internal static class DropExport
{
    /// <summary>Those that an export of this scenario has.</summary>
    public static ExportFile[] FilesFor(Scenario scenario) =>
        [.. NetworkFiles.All, .. scenario.IsSampled ? BeamFiles.Sampled : BeamFiles.ClosedForm];

    /// <summary>Those that an earlier export in the same folder may have had, and that would now mislead.</summary>
    public static ExportFile[] OutdatedBy(Scenario scenario) => scenario.IsSampled ? BeamFiles.ClosedForm : BeamFiles.Sampled;
}
