using DaaMimo.Networks;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Output.Export;

/// <summary>The files of an export, with all digits, so that its scenario gives the same network to the last bit.</summary>
internal static class DropExport
{
    /// <summary>Those that an export of this scenario has.</summary>
    public static ExportFile[] FilesFor(Scenario scenario)
    {
        var beams = scenario.IsSampled ? BeamFiles.Sampled : BeamFiles.ClosedForm;
        ExportFile[] powers = scenario.Lists(Policy.Given) ? [NetworkFiles.Powers] : [];
        return [.. NetworkFiles.All, .. beams, .. powers];
    }

    /// <summary>Roughly: a row for each pair of an array and a user, and one for each pair of a beam and a user.</summary>
    public static double EstimateBytes(Scenario scenario, Network network)
    {
        double beams = Settings.ForPrecoding(scenario).IsJoint ? network.Users : network.Links.Count;
        var sharers = scenario.IsSampled ? 0 : Math.Ceiling((double)network.Users / network.Radio.PilotLength);
        var gainBytes = 46.0 * network.Arrays * network.Users;
        var beamBytes = beams * (network.Users + sharers) * (scenario.IsSampled ? 40 : 33);
        return gainBytes + beamBytes;
    }

    /// <summary>Those that an earlier export in the same folder may have had, and that would now mislead.</summary>
    public static ExportFile[] OutdatedBy(Scenario scenario) => scenario.IsSampled ? BeamFiles.ClosedForm : BeamFiles.Sampled;
}
