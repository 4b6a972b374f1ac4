using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.Networks.Building;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>The inputs that release 1.0 misread. What it kept of them answers another question, and is not reused.</summary>
internal static class Misreading
{
    public static bool Affects(Scenario scenario) => IgnoredAColumn(scenario.ListedArrays)
        || scenario.Files.Any(file => file.Columns is { IsRespelt: true })
        || SentATieToTheFirstCell(scenario);

    private static bool IgnoredAColumn(SiteFile? arrays) => arrays is not null
        && (arrays.Values("bearing_deg") ?? arrays.Values("antennas") ?? arrays.HeightsM ?? arrays.PowersDbm) is not null;

    // Random arrays have no ties, so the first drop stands for all.
    private static bool SentATieToTheFirstCell(Scenario scenario) => Keys.UserAssociation.AppliesTo(scenario)
        && !NetworkBuilder.Place(scenario, drop: 0).Users.SequenceEqual(GainErrors.BuildChecked(scenario, drop: 0).Deployment.Users);
}
