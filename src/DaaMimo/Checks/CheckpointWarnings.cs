using DaaMimo.Networks.Building;

namespace DaaMimo.Checks;

/// <summary>What is wrong with the results that earlier releases stored.</summary>
internal static class CheckpointWarnings
{
    public static Warning NoTotalPower { get; } = new("no total power", null,
        "The checkpoint has results of release 1.0, which kept no total_power_w. It is empty in their rows.");

    public static Warning NoPowerForEnergy { get; } = new("no power for energy", null,
        "Release 1.0 kept no total power, which the energy columns need. Its drops are computed again.");

    public static Warning MisreadUpToRelease11 { get; } = new("misread by 1.1", null,
        "Releases up to 1.1 read this input differently: they ignored a site file, a column switched_on or "
        + "se_weight, or users.association, or lost rows to a quote in a comment. "
        + "Their drops are not used, but computed again.");

    public static Warning MissedTarget { get; } = new("missed by 1.2", null,
        "Release 1.2 stored results that miss their weighted targets. They are not used, but computed again.");

    /// <summary>Whether this policy had another result then, for the same keys and files.</summary>
    public static bool WasMisreadUpToRelease11(Scenario scenario, Policy policy) =>
        scenario.Files.Any(file => file.HasQuoteInComment)
        || (policy == Policy.Given && scenario.Get(Keys.PowerFile) is { HasQuoteInComment: true })
        || (scenario.ListedUsers?.Weights is not null && scenario.HasWeights)
        || scenario.ListedArrays?.Values("switched_on")?.Contains(0) == true
        || (scenario.ListedUsers is null && Keys.UserAssociation.AppliesTo(scenario));

    /// <summary>Null unless that release misread the input, so that its results answer another question.</summary>
    public static Warning? MisreadByRelease10(Scenario scenario)
    {
        const string Text = "Release 1.0 ignored a column of these files, or gave users at a tie to the first cell. "
            + "Its drops are not used, but computed again.";
        var arrays = scenario.ListedArrays;
        var hasNewColumn = (arrays?.Values("bearing_deg") ?? arrays?.Values("antennas")) is not null
            || (arrays?.HeightsM ?? arrays?.PowersDbm) is not null;
        var hasRespeltColumn = scenario.Files.Any(file => file.Columns is { AsFound.IsRespelt: true });
        return hasNewColumn || hasRespeltColumn || HasTiedUser(scenario) ? new("misread by 1.0", null, Text) : null;
    }

    // Random arrays have no ties, so the first drop stands for all.
    private static bool HasTiedUser(Scenario scenario) => scenario.ListsUsersWithoutCells
        && !NetworkBuilder.Place(scenario, drop: 0).Users
            .SequenceEqual(GainErrors.BuildChecked(scenario, drop: 0).Deployment.Users);
}
