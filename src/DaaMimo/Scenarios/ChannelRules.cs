using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>The rules for planar arrays, antenna patterns, lines of sight, own channels and transmission.</summary>
internal static class ChannelRules
{
    public static void Check(Scenario scenario)
    {
        if (scenario.OwnChannels is { } own)
        {
            CheckOwn(scenario, own);
        }
        else if (scenario.IsGiven(Keys.MeansFile))
        {
            throw new InputException(
                scenario.PlaceOf(Keys.MeansFile),
                $"{Keys.MeansFile} needs {Keys.CovariancesFile}. For pure lines of sight, give matrices of zeros.");
        }

        if (!scenario.HasPositions && scenario.HasKFactor && scenario.UsesAngles
            && scenario.GainTable is not LongGains { HasAngles: true })
        {
            throw new InputException(
                scenario.PlaceOf(Keys.RicianKDb),
                "a line of sight to an array of several antennas needs an angle, but there are only gains. "
                + $"Give site files or a column {LongGains.AngleColumn}, or set {Keys.Antennas}: 1.");
        }

        if (scenario.IsPlanar)
        {
            CheckRows(scenario);
        }

        if (scenario.Precoder.IsOptimal)
        {
            CheckOptimalScheme(scenario);
        }

        CheckTransmission(scenario);
        var tilts = scenario.HasSectors ? scenario.ListedArrays?.Values(SiteFile.DowntiltColumn) : null;
        if (tilts?.ToList().FindIndex(double.IsNaN) is >= 0 and var row)
        {
            var place = scenario.ListedArrays!.PlaceOf(row);
            throw new InputException(place, $"column '{SiteFile.DowntiltColumn}' must be a number from -90 to 90.");
        }
    }

    private static void CheckOptimalScheme(Scenario scenario)
    {
        (bool Holds, Key Key, string Needs)[] rules =
        [
            (scenario.Get(Keys.PowerPolicies) is [Policy.MaxMin], Keys.PowerPolicies,
                "[max-min], since it finds its beams together with max-min's powers"),
            (scenario.Get(Keys.ChannelEstimator) is Estimator.Mmse or Estimator.Perfect, Keys.ChannelEstimator,
                "mmse or perfect, since its proof takes an estimate for the channel's conditional mean"),
            (scenario.Get(Keys.PrecodingNormalization) == Normalization.Average, Keys.PrecodingNormalization,
                "average, since the best beam's power varies from block to block"),
            (scenario.IsCoherent, Keys.TransmissionMode, "coherent, since it forms one beam across a user's arrays"),
            (scenario.PhaseErrorDeg == 0, Keys.PhaseErrorDeg, "0, since its proof is for arrays that are in phase"),
            (!scenario.HasWeights, Keys.UserWeights, $"1 for all, in a column {SiteFile.WeightColumn} too, "
                + "since its proof is for one common SINR"),
        ];
        foreach (var (_, key, needs) in rules.Where(rule => !rule.Holds))
        {
            var place = scenario.PlaceOf(key, Keys.PrecodingScheme);
            throw new InputException(place, $"{scenario.Precoder.Name} needs {key}: {needs}.");
        }
    }

    private static void CheckTransmission(Scenario scenario)
    {
        var cause = scenario.IsCoherent ? null
            : scenario.Precoder.IsJoint
                ? $"{scenario.Precoder.Name} forms one beam across several arrays, which needs their phases to agree. "
                    + "Use a local scheme, such as lp-mmse."
            : scenario.Get(Keys.Bound) != SeBound.Hardening
                ? $"the other bounds are for one stream to each user. Use {Keys.Bound}: hardening."
            : null;
        if (cause is not null)
        {
            var place = scenario.PlaceOf(Keys.TransmissionMode);
            throw new InputException(place, $"non-coherent transmission is not possible: {cause}");
        }
    }

    private static void CheckRows(Scenario scenario)
    {
        var file = scenario.ListedArrays;
        for (var array = 0; array < (file?.Count ?? 1); array++)
        {
            var antennas = file?.Antennas?[array] ?? scenario.Get(Keys.Antennas);
            var rows = file?.Rows?[array] ?? scenario.Get(Keys.Rows);
            if (antennas % rows != 0)
            {
                var isListed = (file?.Antennas ?? file?.Rows) is not null;
                throw new InputException(
                    isListed ? file!.PlaceOf(array) : scenario.PlaceOf(Keys.Rows),
                    $"{rows} rows do not divide {antennas} antennas. The antennas are rows × columns, "
                    + $"such as {Math.Max(1, antennas / rows) * rows} for {rows} × {Math.Max(1, antennas / rows)}.");
            }
        }
    }

    private static void CheckOwn(Scenario scenario, ChannelGains own)
    {
        var (covariances, means) = (own.Covariances, own.Means);
        if (means is not null && (means.Antennas, means.Arrays, means.Users) != (own.Antennas, own.Arrays, own.Users))
        {
            var cause = $"{means.Reading}, but in {own.Source}, {covariances.Reading}. Check the axes of both.";
            throw new InputException(new Place(means.Source), cause);
        }

        int[] stated = scenario.ListedArrays?.Antennas ?? [scenario.Get(Keys.Antennas)];
        if (Array.FindIndex(stated, antennas => antennas != own.Antennas) is >= 0 and var array)
        {
            throw new InputException(
                scenario.ListedArrays is { Antennas: not null } file
                    ? file.PlaceOf(array)
                    : scenario.PlaceOf(Keys.Antennas),
                $"found {stated[array]} antennas, but in {own.Source}, {covariances.Reading}. "
                + "Leave the antennas to the file, or check its axes.");
        }

        if (own.Antennas > Limits.Antennas)
        {
            var cause = $"{covariances.Reading}, but the limit is {Limits.Antennas} antennas.";
            throw new InputException(new Place(own.Source), cause);
        }

        if (!scenario.IsGiven(Keys.GainsFile) && !scenario.HasLinearGains)
        {
            throw new InputException(
                scenario.PlaceOf(Keys.GainsUnit, Keys.CovariancesFile),
                $"covariances need {Keys.GainsUnit}: linear, or linear-over-noise if they are divided by the noise "
                + "power in mW. If they are normalised, give the gains in channel.gains_file.");
        }
    }
}
