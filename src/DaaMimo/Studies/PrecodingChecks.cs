using DaaMimo.Networks;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Studies;

/// <summary>Refuses a precoder that a network cannot carry, before any block is drawn.</summary>
internal static class PrecodingChecks
{
    /// <returns>The bytes that each thread of the sampler needs, and what to say if they are too many.</returns>
    public static (double Bytes, Shortage Shortage) Require(Scenario scenario, ServedUsers served)
    {
        var network = served.Network;
        var precoder = Settings.ForPrecoding(scenario);
        var groups = PrecodingGroup.All(network, precoder);
        try
        {
            ZeroForcing.Require(network, precoder, groups);
        }
        catch (ZeroForcingException failure)
        {
            throw Explain(scenario, served, failure);
        }

        var (bytes, largest) = SamplerMemory.Of(network, precoder, groups);
        if (scenario.Get(Keys.Bound) is not SeBound.Hardening and var bound)
        {
            var policies = scenario.Get(Keys.PowerPolicies).Length;
            var boundBytes = SamplerMemory.OfBound(network, precoder, groups, bound == SeBound.Perfect, policies);
            if (boundBytes > bytes)
            {
                var what = $"sampling the SE bound {Names.Of(bound)}";
                const string Advice = "Use hardening, or fewer antennas or users.";
                return (boundBytes, new(scenario.PlaceOf(Keys.Bound), what, Advice));
            }
        }

        var who = precoder.IsJoint ? $"a cluster of {Numbers.Grouped(largest.Arrays.Length)} arrays" : "an array";
        var antennas = Numbers.Grouped(largest.Antennas(network));
        var size = $"{antennas} antennas and {Numbers.Grouped(largest.Users.Length)} users";
        var advice = precoder.IsOptimal
            ? "An optimal scheme holds every array's statistics at once. Use a scheme such as lp-mmse,"
            : precoder.IsJoint
            ? "Use smaller clusters (clusters.rule: strongest), a local scheme such as lp-mmse,"
            : "Use mr with average, which needs no sampling,";
        return (bytes, new(
            scenario.PlaceOf(Keys.PrecodingScheme, Keys.PrecodingNormalization),
            $"sampling {Names.Of(precoder.Scheme)} for {who} with {size}",
            $"{advice} or fewer antennas or users."));
    }

    public static InputException Explain(Scenario scenario, ServedUsers served, ZeroForcingException failure)
    {
        object[] numbers = [.. failure.Users.Select(user => served.NumberOf(user) + 1)];
        var cause = string.Format(CultureInfo.InvariantCulture, failure.Message, numbers);
        return new(scenario.PlaceOf(Keys.PrecodingScheme), $"zf is not possible: {cause}. Use precoding.scheme: rzf.");
    }
}
