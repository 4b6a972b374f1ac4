using DaaMimo.Networks;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>One file of an export.</summary>
internal sealed record ExportFile(string Name, Action<PreparedDrop, Destination> Write)
{
    public ExportFile(string name, string firstLine, Action<PreparedDrop, Destination> write)
        : this(name, write) =>
        IsOurs = path => TextFile.FirstLine(path).StartsWith(firstLine, StringComparison.Ordinal);

    /// <summary>Whether the file at a path is this one, of an earlier export.</summary>
    public Func<string, bool> IsOurs { get; init; } = _ => false;

    public static ExportFile Csv<TRow>(
        string name, Func<PreparedDrop, IEnumerable<TRow>> rows, params Column<TRow>[] columns) =>
        new(name, string.Join(',', columns.Select(column => column.Name)), (drop, to) =>
            new Table<TRow>(to, columns).Write(rows(drop)));
}

/// <summary>The files of an export. They have all digits, so they give the same network to the last bit.</summary>
internal static class DropExport
{
    /// <summary>Those that an export of this scenario has.</summary>
    public static ExportFile[] FilesFor(Scenario scenario)
    {
        var beams = scenario.IsSampled ? BeamFiles.Sampled : BeamFiles.ClosedForm;
        ExportFile[] powers = scenario.Lists(Policy.Given) ? [NetworkFiles.Powers] : [];
        ExportFile[] clusters = scenario.IsGiven(Keys.ClustersFile) ? [NetworkFiles.Clusters] : [];
        return [.. NetworkFiles.All, .. clusters, .. beams, .. powers];
    }

    /// <summary>Roughly: a row for each array and user, and for each beam and user a row and a double.</summary>
    public static double EstimateBytes(Scenario scenario, Network network)
    {
        double beams = Settings.ForPrecoding(scenario).IsJoint ? network.Users : network.Links.Count;
        var copilotUsers = scenario.IsSampled ? 0 : Math.Ceiling((double)network.Users / network.Radio.PilotLength);
        var gainBytes = 46.0 * network.Arrays * network.Users;
        var beamBytes = beams * (network.Users + copilotUsers) * (scenario.IsSampled ? 48 : 41);
        return gainBytes + beamBytes;
    }

    /// <summary>Those of an earlier export to the same folder that would now mislead.</summary>
    public static ExportFile[] OutdatedBy(ExportFile[] written) =>
        [.. BeamFiles.ClosedForm.Concat(BeamFiles.Sampled).Append(ProblemFile.File).Except(written)];
}
