namespace DaaMimo.Studies.Results;

/// <summary>
/// A drop's m and s for beams of 1 W, by receiver, array and user of the full network, with 0 where there is no beam.
/// Beams that span a cluster stand at the first array.
/// </summary>
internal static class DenseMoments
{
    /// <summary>With two doubles for each, if the mean gains are complex.</summary>
    public static double[] Means(PreparedDrop drop)
    {
        var (beams, parts, unit) = (drop.Beams, drop.Network.Channel.MeanGains.Parts, Math.Sqrt(drop.Precoded.Noise));
        var (means, offsets, stride) = Zeros(drop, parts);
        for (var beam = 0; beam < beams.Count; beam++)
        {
            foreach (var receiver in beams.Receivers[beams.UserOf[beam]].Append(beams.UserOf[beam]))
            {
                var at = parts * ((drop.NumberOf(receiver) * stride) + offsets[beam]);
                var mean = beams.Mean(beam, receiver) * unit;
                means[at + parts - 1] = mean.Imaginary;
                means[at] = mean.Real;
            }
        }

        return means;
    }

    public static double[] Variances(PreparedDrop drop)
    {
        var (beams, noise) = (drop.Beams, drop.Precoded.Noise);
        var (variances, offsets, stride) = Zeros(drop, parts: 1);
        for (var receiver = 0; receiver < beams.Users; receiver++)
        {
            var own = variances.AsSpan(drop.NumberOf(receiver) * stride);
            for (var beam = 0; beam < beams.Count; beam++)
            {
                own[offsets[beam]] = beams.Noncoherent[beam, receiver] * noise;
            }
        }

        return variances;
    }

    /// <summary>L, by array and user.</summary>
    public static double[] Shares(PreparedDrop drop) =>
        Vectors.SumBy(PairsOfLinks(drop), drop.FullNetwork.Arrays * drop.FullNetwork.Users, drop.Precoded.Share);

    private static int[] PairsOfLinks(PreparedDrop drop)
    {
        var network = drop.FullNetwork;
        return [.. network.Links.ArrayOf.Zip(network.Links.UserOf, (array, user) => (array * network.Users) + user)];
    }

    // With each beam's place among one receiver's entries, and the number of those.
    private static (double[] Entries, int[] Offsets, int Stride) Zeros(PreparedDrop drop, int parts)
    {
        var (users, spansClusters) = (drop.FullNetwork.Users, drop.Settings.Precoder.SpansClusters);
        var stride = (spansClusters ? 1 : drop.FullNetwork.Arrays) * users;
        var offsets = spansClusters ? Array.ConvertAll(drop.Beams.UserOf, drop.NumberOf) : PairsOfLinks(drop);
        return (new double[parts * users * stride], offsets, stride);
    }
}
