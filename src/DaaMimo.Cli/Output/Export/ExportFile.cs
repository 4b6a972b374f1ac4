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

    /// <summary>A last column named …_imag is written only where the mean gains are complex.</summary>
    public static ExportFile Csv<TRow>(
        string name, Func<PreparedDrop, IEnumerable<TRow>> rows, params Column<TRow>[] columns)
    {
        var real = Array.FindAll(columns, column => !column.Name.EndsWith("_imag", StringComparison.Ordinal));
        return new(name, string.Join(',', real.Select(column => column.Name)), (drop, to) =>
            new Table<TRow>(to, drop.Network.Channel.MeanGains.AreComplex ? columns : real).Write(rows(drop)));
    }
}

/// <summary>The files of an export. They have all digits, so they give the same network to the last bit.</summary>
internal static class DropExport
{
    /// <summary>Those that an export of this scenario has.</summary>
    public static ExportFile[] FilesFor(Scenario scenario)
    {
        var beams = BeamFiles.FitThePapersFormula(scenario) ? BeamFiles.ClosedForm : BeamFiles.Moments;
        ExportFile[] covariances = scenario.IsGiven(Keys.CovariancesFile) ? [ChannelFiles.Covariances] : [];
        ExportFile[] means = scenario.IsGiven(Keys.MeansFile) ? [ChannelFiles.Means] : [];
        ExportFile[] powers = scenario.Lists(Policy.Given) ? [NetworkFiles.Powers] : [];
        ExportFile[] clusters = scenario.IsGiven(Keys.ClustersFile) ? [NetworkFiles.Clusters] : [];
        return [.. NetworkFiles.All, .. clusters, .. covariances, .. means, .. beams, .. powers];
    }

    /// <summary>Roughly: a row for each array and user, and for each beam and user a row and a double.</summary>
    public static double EstimateBytes(Scenario scenario, Network network)
    {
        double beams = scenario.Precoder.SpansClusters ? network.Users : network.Links.Count;
        var isPaper = BeamFiles.FitThePapersFormula(scenario);
        var copilotUsers = !isPaper ? 0 : Math.Ceiling((double)network.Users / network.Radio.PilotLength);
        var channelBytes = network.ByUser[0].OwnChannel?.Covariances.Columns * sizeof(double) ?? 0;
        var gainBytes = (46.0 + channelBytes) * network.Arrays * network.Users;
        var beamBytes = beams * (network.Users + copilotUsers) * (isPaper ? 41 : 48);
        return gainBytes + beamBytes;
    }

    /// <summary>Those of an earlier export to the same folder that would now mislead.</summary>
    public static ExportFile[] OutdatedBy(ExportFile[] written) =>
        [.. BeamFiles.ClosedForm.Concat(BeamFiles.Moments).Append(ProblemFile.File).Except(written)];
}
