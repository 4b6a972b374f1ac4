using DaaMimo.Networks;
using DaaMimo.Precoding;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Studies;

/// <summary>Holds a power file against one drop's links.</summary>
internal static class GivenPowers
{
    // The two columns may differ by this share, which single precision keeps.
    private const double Rounding = 1e-6;

    private const string NoLink = "are no link, so they can carry no power. --level links lists the links.";

    private const string OtherDrops = "Were these powers made for another seed or scenario?";

    /// <summary>Finds before any work all that is wrong with the first drop, and any drop that is missing.</summary>
    public static void Check(Scenario scenario, Network first, int drops)
    {
        _ = ByLink(scenario, first, drop: 0);
        if (scenario.Get(Keys.PowerFile) is { Values: null } rows)
        {
            for (var drop = 1; drop < drops; drop++)
            {
                _ = rows.RowsFor(scenario, drop);
            }
        }
    }

    /// <summary>Each link's power over the reference power. One that is not listed gets nothing.</summary>
    public static double[] ByLink(Scenario scenario, Network network, int drop)
    {
        var file = scenario.Get(Keys.PowerFile)!;
        if (file.Values is { } watts)
        {
            return ByLink(watts, network, drop);
        }

        var powers = new double[network.Links.Count];
        var lines = new Dictionary<(int, int), int>();
        var errors = new Diagnostics();
        var listed = ListedLink.All(network, scenario.ClusterRule == ClusterRule.WholeCell)
            .ToDictionary(link => (link.User, link.Array), link => link.Link);
        foreach (var row in file.RowsFor(scenario, drop))
        {
            var (place, pair) = (new Place(file.Source, row.Line), $"user {row.User + 1} and array {row.Array + 1}");
            if (!lines.TryAdd((row.User, row.Array), row.Line))
            {
                throw new InputException(
                    place,
                    $"{pair} are listed twice, first on line {lines[(row.User, row.Array)]}. "
                    + "Keep the rows of one policy, and the columns that tell drops and points apart.");
            }

            // A run lists a whole cell's pairs with no path too, with zeros.
            var hasPower = row.Watts > 0 || row.Share > 0;
            if (!listed.TryGetValue((row.User, row.Array), out var link) || (link < 0 && hasPower))
            {
                errors.Error(place, $"{pair} {NoLink}");
            }
            else if (link >= 0)
            {
                powers[link] = Power(row, network.CellPowerOf(link), network.Equipment.ReferenceW, place, errors);
            }
        }

        errors.ThrowIfErrors();
        return powers;
    }

    /// <summary>A joint beam gets the sum of its user's rows.</summary>
    public static double[] Amplitudes(double[] byLink, PrecodedBeams beams) => Array.ConvertAll(
        beams.SpanClusters ? Vectors.SumBy(beams.Links.UserOf, beams.Beams.Count, byLink) : byLink, Math.Sqrt);

    private static double[] ByLink(NamedArray watts, Network network, int drop)
    {
        var powers = new double[network.Links.Count];
        for (var pair = 0; pair < network.Arrays * network.Users; pair++)
        {
            var at = new TableIndex(drop, pair / network.Users, pair % network.Users);
            if (watts[at] > 0)
            {
                var link = network.Links.Find(at.User, at.Array);
                powers[link >= 0 ? link : throw NoLinkAt(at)] = watts[at] / network.Equipment.ReferenceW;
            }
        }

        return powers;

        InputException NoLinkAt(TableIndex at) =>
            new(watts.PlaceOf(at), $"user {at.User + 1} and array {at.Array + 1} {NoLink} {OtherDrops}");
    }

    private static double Power(GivenPower row, double cellPower, double referenceW, Place place, Diagnostics errors)
    {
        double byShare = row.Share * cellPower, byWatts = row.Watts / referenceW;
        if (Math.Abs(byShare - byWatts) > (Rounding * Math.Max(byShare, byWatts)) + (1e-15 * cellPower))
        {
            errors.Error(
                place,
                $"power_w is {Numbers.Rounded(row.Watts)}, but power_share gives "
                + $"{Numbers.Rounded(byShare * referenceW)} W. Keep only the column that you mean.");
        }

        return double.IsNaN(byShare) ? byWatts : byShare;
    }
}
