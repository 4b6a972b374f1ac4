using DaaMimo.Networks;
using DaaMimo.Precoding;

namespace DaaMimo.Studies;

/// <summary>Refuses a precoder that a network cannot carry, before any block is drawn.</summary>
internal static class PrecodingChecks
{
    public static void Require(Scenario scenario, Network full)
    {
        try
        {
            ZeroForcing.Require(new(full.WithoutUnserved(), scenario.Precoder));
        }
        catch (ZeroForcingException failure)
        {
            throw Explain(scenario, failure);
        }
    }

    /// <summary>The bytes that each thread of the sampler needs, and what to say if they are too many.</summary>
    public static (double Bytes, Shortage Shortage) Memory(Scenario scenario, Plan plan)
    {
        var (network, precoder, bytes) = (plan.Network, plan.Precoder, plan.SamplerBytes);
        if (scenario.Get(Keys.Bound) is not SeBound.Hardening and var bound
            && plan.BoundBytes(bound, scenario.Policies.Count()) is var boundBytes && boundBytes > bytes)
        {
            var what = $"sampling the SE bound {Names.Of(bound)}";
            return (boundBytes, new(scenario.PlaceOf(Keys.Bound), what, "Use hardening, or fewer antennas or users."));
        }

        var largest = plan.Groups.MaxBy(group => group.Antennas(network))!;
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
            $"sampling {precoder.Name} for {who} with {size}",
            $"{advice} or fewer antennas or users."));
    }

    public static InputException Explain(Scenario scenario, ZeroForcingException failure) => new(
        scenario.PlaceOf(Keys.PrecodingScheme),
        $"{scenario.Precoder.Name} is not possible: {failure.Message}. Use precoding.scheme: rzf.");
}
