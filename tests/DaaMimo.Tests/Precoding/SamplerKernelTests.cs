using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Optimal;
using DaaMimo.Precoding.Sampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Precoding;

/// <summary>These run at every vector width.</summary>
public class SamplerKernelTests : Sandbox
{
    private const int Blocks = 101;

    private static readonly string[] Optimal = ["optimal-local", "optimal-joint"];

    // Odd sizes leave every tile an edge. With 2 antennas the solve is on the antennas' side, and with 7 on the users'.
    [Fact]
    public void EachSamplerAgreesWithTheDenseVersionOnTheSameDraws()
    {
        foreach (var scheme in new[] { "mr", "zf", "rzf", "lp-mmse", "s-mmse", "l-mmse", "p-rzf", "p-mmse", "mmse" })
        {
            Compare(scheme, instant: true, antennas: 7, "model: gaussian, angular_spread_deg: 30");
            Compare(scheme, instant: false, antennas: 6, "model: uncorrelated");
            Compare(scheme, instant: false, antennas: scheme == "zf" ? 9 : 2, "angular_spread_deg: 50");
        }
    }

    [Fact]
    public void SoItDoesWithEachEstimatorAndKindOfChannel()
    {
        const string Rician = "angular_spread_deg: 60, rician_k_db: 5, rician_k_db_per_m: -0.03, line_of_sight_phase:";
        const string Own = "covariances_file: covariances.npy, means_file: means.npy, gains_unit: linear, line_of_sight_phase:";
        WriteOwnChannels(arrays: 6, users: 8, antennas: 6);

        // Each scheme meets each estimator, and the kinds of channel take turns.
        foreach (var (i, scheme) in ValueKind.OneOf<Scheme>().Choices.Except(Optimal).Index())
        {
            foreach (var (j, estimator) in ValueKind.OneOf<Estimator>().Choices.Index())
            {
                var (instant, antennas) = (j % 2 == 0, scheme == "zf" ? 6 : 3);
                var (phase, kind) = ((i + j) % 2 == 0 ? "random" : "fixed", ((i / 2) + j) % 3);
                if (kind == 0)
                {
                    Compare(scheme, instant, 6, $"{Own} {phase}", estimator);
                }
                else if (kind == 1)
                {
                    Compare(scheme, instant, 6, $"model: uncorrelated, {Rician} {phase}", estimator, rows: 2);
                }
                else
                {
                    Compare(scheme, instant, antennas, $"{Rician} {phase}", estimator);
                }
            }
        }
    }

    [Fact]
    public void AndWhereThePrecoderIgnoresMostUsers()
    {
        CompareAmongManyCells("mr", "mmse", rows: 1);
        CompareAmongManyCells("rzf", "ls", rows: 1);
        CompareAmongManyCells("s-mmse", "ew-mmse", rows: 2);
        CompareAmongManyCells("zf", "mmse", rows: 1);
    }

    [Fact]
    public void AndWhereTheEstimatesAreFourierProducts()
    {
        CompareFourierProducts("l-mmse", "mmse", rows: 1, "angular_spread_deg: 40");
        CompareFourierProducts("l-mmse", "ls", rows: 2, "angular_spread_deg: 40");
        CompareFourierProducts("mmse", "mmse", rows: 1, "angular_spread_deg: 40, rician_k_db: 3");
    }

    [Fact]
    public void AndAtTheOptimalPrices()
    {
        const string Rician = "angular_spread_deg: 60, rician_k_db: 5, line_of_sight_phase:";
        WriteOwnChannels(arrays: 6, users: 8, antennas: 6);
        foreach (var scheme in Optimal)
        {
            Compare(scheme, instant: false, antennas: 2, "angular_spread_deg: 50");
            Compare(scheme, instant: false, antennas: 3, $"{Rician} fixed");
            Compare(scheme, instant: false, antennas: 13, $"model: uncorrelated, {Rician} random", "perfect");
            Compare(scheme, instant: false, antennas: 6, "covariances_file: covariances.npy, gains_unit: linear");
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

    private void CompareAmongManyCells(string scheme, string estimator, int rows)
    {
        var network = Build($$"""
            network: {cells: 19, cell_radius_m: 100}
            arrays: {placement: random, per_cell: 1, antennas: {{18 + (6 * rows)}}, rows: {{rows}}}
            users: {placement: random, per_cell: 2}
            pilots: {length: 2, estimator: {{estimator}}}
            channel: {angular_spread_deg: 40}
            """);
        Compare(network, scheme, instant: rows == 1, beamsCompared: 3);
    }

    private void CompareFourierProducts(string scheme, string estimator, int rows, string channel)
    {
        var width = rows == 1 ? 59 : 42;
        var network = Build($$"""
            network: {cells: 7, cell_radius_m: 100}
            arrays: {placement: random, per_cell: 1, antennas: {{rows * width}}, rows: {{rows}}}
            users: {placement: random, per_cell: 2}
            pilots: {length: 2, estimator: {{estimator}}}
            channel: { {{channel}} }
            """);
        Assert.True(BatchToeplitz.Pays(new(rows, width), network.Users, sources: 2));
        Compare(network, scheme, instant: false, beamsCompared: 1);
    }

    private void Compare(string scheme, bool instant, int antennas, string channel, string estimator = "mmse", int rows = 1)
    {
        var placement = channel.Contains("_file") ? "ring" : "random";
        var network = Build($$"""
            network: {cells: 2, cell_radius_m: 150}
            arrays: {placement: {{placement}}, per_cell: 3, antennas: {{antennas}}, rows: {{rows}}}
            users: {placement: {{placement}}, per_cell: 4}
            pilots: {length: {{(scheme == "zf" ? 4 : 3)}}, estimator: {{estimator}}}
            clusters: {rule: strongest, size: 2}
            channel: { {{channel}} }
            radio: {pilot_power_dbm: 5}
            """);
        Compare(network, scheme, instant);
    }

    private static Precoder PrecoderOf(string scheme, bool instant) => Precoder.Of(
        Enum.Parse<Scheme>(scheme.Replace("-", ""), ignoreCase: true),
        instant ? Normalization.Instant : Normalization.Average,
        Blocks);

    private static void Compare(Network network, string scheme, bool instant, int beamsCompared = int.MaxValue)
    {
        var precoder = PrecoderOf(scheme, instant);
        PrecoderPrices prices = null;
        if (precoder.IsOptimal)
        {
            // At a moderate power, since the variance of a beam's own gain loses a digit for every 10 dB of SINR.
            var quiet = network with { Equipment = network.Equipment with { ReferenceDbm = 20, Limit = PowerLimit.PerArray } };
            var search = new OptimalPrecoding(new(quiet, precoder), new(0.1, 20, null), Workers.Single);
            prices = search.Solve().Precoded.Prices;
        }

        var fast = Sampler.Compute(new(network, precoder), Workers.Single, prices).Beams;
        var precoded = Sampler.Compute(new(network, precoder, SinglePrecisionTests.InDoubles), Workers.Single, prices);
        var beams = precoded.Beams;
        var dense = new DenseSampler(network, scheme, instant, Blocks) { Prices = prices };
        var noise = Math.Pow(10, -network.DownlinkSnrDb / 10);
        foreach (var links in Enumerable.Range(0, network.Links.Count).GroupBy(precoded.BeamOf).Take(beamsCompared))
        {
            int[] arrays = [.. links.Select(link => network.Links.ArrayOf[link])];
            var (means, variances, shares, chi) = dense.Moments(beams.UserOf[links.Key], arrays);
            Close.Relative(chi, precoded.Chi[links.Key], 1e-9);
            Assert.All(links.PairWith(shares), link => Close.Relative(link.Second, precoded.Share[link.First], 1e-8));
            for (var u = 0; u < network.Users; u++)
            {
                // Zero-forcing on perfect estimates leaves only rounding at the other users.
                var gain = arrays.Sum(array => Math.Pow(10, network.GainDb(array, u) / 10));
                var size = means[u].Magnitude + Math.Sqrt(variances[u]);
                if (size < 1e-12 * Math.Sqrt(gain))
                {
                    var received = beams.Noncoherent[links.Key, u] + Math.Pow(beams.Mean(links.Key, u).Magnitude, 2);
                    Close.Absolute(0, received * noise, 1e-12 * gain);
                    continue;
                }

                Close.Absolute(0, (means[u] - (beams.Mean(links.Key, u) * Math.Sqrt(noise))).Magnitude, 1e-8 * size);
                Close.Relative(variances[u], fast.Noncoherent[links.Key, u] * noise, 1e-4);
                Close.Relative(variances[u], beams.Noncoherent[links.Key, u] * noise, 1e-7);
            }
        }
    }
}
