using DaaMimo.Networks;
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
        [.. NetworkFiles.All, .. scenario.IsSampled ? BeamFiles.Sampled : BeamFiles.ClosedForm, .. scenario.Lists(Policy.Given) ? [NetworkFiles.Powers] : Array.Empty<ExportFile>()];

    /// <summary>Roughly: a row for each pair of an array and a user, and one for each pair of a beam and a user.</summary>
    public static double EstimateBytes(Scenario scenario, Network network)
    {
        double beams = Settings.ForPrecoding(scenario).IsJoint ? network.Users : network.Links.Count;
        var sharers = Math.Ceiling((double)network.Users / network.Radio.PilotLength);
        return (46.0 * network.Arrays * network.Users) + (beams * (network.Users + (scenario.IsSampled ? 0 : sharers)) * (scenario.IsSampled ? 40 : 33));
    }

    /// <summary>Those that an earlier export in the same folder may have had, and that would now mislead.</summary>
    public static ExportFile[] OutdatedBy(Scenario scenario) => scenario.IsSampled ? BeamFiles.ClosedForm : BeamFiles.Sampled;
}
