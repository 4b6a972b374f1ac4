using DaaMimo.Files;
using DaaMimo.Networks;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>Refuses a precoder that a network cannot carry, before any block is drawn.</summary>
internal static class PrecodingChecks
{
    /// <returns>The bytes that each thread of the sampler needs, and what to say if they are too many.</returns>
    public static (double Bytes, Shortage Shortage) Require(Scenario scenario, Network network)
    {
        var precoder = Settings.ForPrecoding(scenario);
        var teams = Team.All(network, precoder);
        try
        {
            ZeroForcing.Require(network, precoder, teams);
        }
        catch (ZeroForcingException failure)
        {
            throw Explain(scenario, failure);
        }

        var (bytes, largest) = SamplerMemory.Of(network, precoder, teams);
        var who = precoder.IsJoint ? $"a cluster of {Numbers.Grouped(largest.Arrays.Length)} arrays" : "an array";
        var size = $"{Numbers.Grouped(largest.Antennas(network))} antennas and {Numbers.Grouped(largest.Users.Length)} users";
        var advice = precoder.IsJoint
            ? "Use smaller clusters (clusters.rule: strongest), a local scheme such as lp-mmse,"
            : "Use mr with average, which needs no sampling,";
        return (bytes, new(
            scenario.PlaceOf(Keys.PrecodingScheme, Keys.PrecodingNormalization),
            $"sampling {Names.Of(precoder.Scheme)} for {who} with {size}",
            $"{advice} or fewer antennas or users."));
    }

    public static InputException Explain(Scenario scenario, ZeroForcingException failure) =>
        new(scenario.PlaceOf(Keys.PrecodingScheme), $"zf is not possible: {failure.Message}. Use precoding.scheme: rzf.");
}
