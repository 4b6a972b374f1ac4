using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Precoding;

/// <summary>These run at every vector width.</summary>
public class SamplerKernelTests : Sandbox
{
    // Odd sizes leave every tile an edge. With 2 antennas the solve is on the antennas' side, and with 7 on the users'.
    [Fact]
    public void EachSamplerAgreesWithTheDenseVersionOnTheSameDraws()
    {
        foreach (var scheme in new[] { "mr", "zf", "rzf", "lp-mmse", "l-mmse", "p-rzf", "p-mmse", "mmse" })
        {
            Compare(scheme, instant: true, antennas: 7, "model: gaussian, angular_spread_deg: 30");
            Compare(scheme, instant: false, antennas: 6, "model: uncorrelated");
            Compare(scheme, instant: false, antennas: scheme == "zf" ? 9 : 2, "angular_spread_deg: 50");
        }
    }

    [Fact]
    public void NormalsAreNormalIndependentAndTheSameInEveryLane()
    {
        const int Count = 200_000;
        using var arena = new Arena();
        var batches = new BatchFactory(arena);

        // Neighbouring keys are the hardest case: the second stream is the first, shifted and masked by one bit.
        var (normals, batch) = (new BatchNormals([7, 8 + (1UL << 32)], rows: 2, batches), batches.NewBatch(2, 1));
        List<System.Numerics.Complex> first = [], second = [];
        for (var block = 0; block < Count; block += Batch.Size)
        {
            normals.Fill(batch, block);
            first.AddRange(Enumerable.Range(0, Batch.Size).Select(lane => batch[0, 0, lane]));
            second.AddRange(Enumerable.Range(0, Batch.Size).Select(lane => batch[1, 0, lane]));
        }

        normals.Fill(batch, 12_345);
        Assert.Equal(first[12_345], batch[0, 0, 0]);

        // Kolmogorov's statistic, at a level of 1e-3.
        Func<System.Numerics.Complex, double>[] uniforms =
        [
            z => Normal.CDF(0, Math.Sqrt(0.5), z.Real),
            z => Normal.CDF(0, Math.Sqrt(0.5), z.Imaginary),
            z => Math.Exp(-z.Magnitude * z.Magnitude),
            z => (z.Phase / Math.Tau) + 0.5,
        ];
        foreach (var uniform in uniforms)
        {
            var distances = first.Select(uniform).Order().Select((u, i) => Math.Abs(u - ((i + 0.5) / Count)));
            Close.Absolute(0, distances.Max(), 1.95 / Math.Sqrt(Count));
            foreach (var other in new[] { first.SkipLast(1), second.SkipLast(1), second.Skip(1) })
            {
                var correlation = Correlation.Pearson(first.Skip(1).Select(uniform), other.Select(uniform));
                Close.Absolute(0, correlation, 4 / Math.Sqrt(Count));
            }
        }

        Close.Absolute(0, Correlation.Pearson(first.Select(uniforms[2]), first.Select(uniforms[3])), 4 / Math.Sqrt(Count));
    }

    private void Compare(string scheme, bool instant, int antennas, string channel)
    {
        const int Blocks = 101;
        var network = Build($$"""
            network: {cells: 2, cell_radius_m: 150}
            arrays: {placement: random, per_cell: 3, antennas: {{antennas}}}
            users: {placement: random, per_cell: 4}
            pilots: {length: {{(scheme == "zf" ? 4 : 3)}}}
            clusters: {rule: strongest, size: 2}
            channel: { {{channel}} }
            radio: {pilot_power_dbm: 5}
            """);
        var normalization = instant ? Normalization.Instant : Normalization.Average;
        var precoder = new Precoder(Enum.Parse<Scheme>(scheme.Replace("-", ""), ignoreCase: true), normalization, Blocks);
        var fast = Sampler.Compute(network, precoder, Workers.Single).Beams.Beams;
        var precoded = Sampler.Compute(network, precoder with { AllowsSinglePrecision = false }, Workers.Single).Beams;
        var beams = precoded.Beams;
        var dense = new DenseSampler(network, scheme, instant, Blocks);
        var noise = Math.Pow(10, -network.DownlinkSnrDb / 10);
        foreach (var links in Enumerable.Range(0, network.Links.Count).GroupBy(precoded.BeamOf))
        {
            int[] arrays = [.. links.Select(link => network.Links.ArrayOf[link])];
            var (means, variances, shares, chi) = dense.Moments(beams.UserOf[links.Key], arrays);
            Close.Relative(chi, precoded.Chi[links.Key], 1e-9);
            Assert.All(links.PairWith(shares), link => Close.Relative(link.Second, precoded.Share[link.First], 1e-8));
            for (var u = 0; u < network.Users; u++)
            {
                var size = Math.Abs(means[u]) + Math.Sqrt(variances[u]);
                Close.Absolute(means[u], beams.Mean(links.Key, u).Real * Math.Sqrt(noise), 1e-8 * size);
                Close.Relative(variances[u], fast.Noncoherent[links.Key, u] * noise, 1e-4);
                Close.Relative(variances[u], beams.Noncoherent[links.Key, u] * noise, 1e-7);
            }
        }
    }
}
