using System.Text.RegularExpressions;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using DaaMimo.Studies;
using Xunit.Abstractions;

namespace DaaMimo.Tests.Precoding;

/// <summary>The optimal schemes on hard networks. DAAMIMO_STRESS=10000 runs 1,000 of them.</summary>
public class OptimalStressTests(ITestOutputHelper log) : Sandbox
{
    private static readonly int Networks = StressSuite.Problems / 10;

    [Fact]
    public void TheGapIsReachedAndNoRivalPassesTheBound()
    {
        List<string> uncertified = [];
        List<double> passes = [], rivalShares = [];
        for (var seed = 0; seed < Networks; seed++)
        {
            PreparedDrop local = Solve("optimal-local"), joint = Solve("optimal-joint");
            var (localSe, jointSe) = (Record(local), Record(joint));

            // The local beams' moments are not sampled across arrays, so the two samples differ.
            var error = 6 * Math.Max(localSe.SeStderr.Value, jointSe.SeStderr.Value) + (0.02 * localSe.MinSe);
            Assert.True(jointSe.MinSe >= localSe.MinSe - error, $"seed {seed}: {jointSe.MinSe} < {localSe.MinSe}");

            PreparedDrop Solve(string scheme)
            {
                var drop = Prepare(Scenario(seed, scheme));
                var (x, status, gap) = drop.Optimum.Allocation;
                var dense = DenseProblem.Of(drop);
                var sinrs = dense.Sinrs(x);
                Assert.InRange(dense.PeakLoad(x), 0, 1 + 1e-9);
                Close.Relative(sinrs.Min(), sinrs.Max(), 1e-5);
                Assert.Equal(gap <= 1e-3 ? Status.Optimal : Status.Uncertified, status);
                uncertified.AddRange(status == Status.Optimal ? [] : [$"{scheme} on seed {seed}, with the gap {gap:G2}"]);
                passes.Add(drop.Optimum.Passes);

                var share = Rivals(drop, new(seed)).Max() / (sinrs.Min() * (1 + (gap ?? double.PositiveInfinity)));
                Assert.True(share <= 1 + 1e-9, $"A rival of {scheme} on seed {seed} has {share} of the bound.");
                rivalShares.Add(share);
                return drop;
            }
        }

        log.WriteLine($"{Networks} networks, {passes.Average():F1} passes on average. Uncertified: {string.Join("; ", uncertified)}");
        Assert.InRange(uncertified.Count, 0, Networks / 200);
        Assert.True(rivalShares.Count(share => share > 0.99) > Networks / 2, "The rivals are too weak to test the bound.");

        static PolicyResult Record(PreparedDrop drop) => new(PolicyRecord.Of(drop, Policy.MaxMin, drop.Optimum.Allocation, []));
    }

    /// <summary>The max-min SINRs of the usual schemes, and of the optimal beams with their definition disturbed.</summary>
    private static IEnumerable<double> Rivals(PreparedDrop drop, Random random)
    {
        Scheme[] schemes = drop.Precoder.IsJoint ? [Scheme.PRzf, Scheme.PMmse, Scheme.Mmse] : [Scheme.Mr, Scheme.Rzf, Scheme.LpMmse, Scheme.LMmse];
        var usual = schemes.Select(scheme => new Precoder(scheme, (Normalization)random.Next(2), drop.Precoder.Realizations));
        return usual.Concat(new[] { 0.01, 0.1, 1 }.Select(Disturbed)).Select(precoder => MaxMinOnTheSameBlocks(drop, precoder));

        Precoder Disturbed(double size)
        {
            double Shake(double value) => value * Math.Exp(size * (random.NextDouble() - 0.5));
            var prices = drop.Precoder.Prices;
            var weights = prices.TeamWeights?.Select(own => Array.ConvertAll(own, entry => (entry.User, entry.Weight * Shake(1))));
            return drop.Precoder with
            {
                Prices = new([.. prices.Lambda.Select(Shake)], [.. prices.Mu.Select(Shake)]) { TeamWeights = weights?.ToArray() },
            };
        }
    }

    // Every user's estimate is drawn, as under the optimal schemes. Local beams get a power for each link.
    private static double MaxMinOnTheSameBlocks(PreparedDrop drop, Precoder precoder)
    {
        var (network, everybody) = (drop.Network, Enumerable.Range(0, drop.Network.Users));
        precoder = precoder with { AllowsSinglePrecision = false };
        var beams = new PrecodedBeams(network, precoder.IsJoint, Arena.Heap);
        foreach (var group in PrecodingGroup.All(network, precoder))
        {
            var estimators = Array.ConvertAll(group.Arrays, array =>
                new DaaMimo.Channels.ArrayEstimator(network, array, network.Links.PilotOf.ToHashSet()));
            var channels = new GroupChannels(network, precoder, group with { Users = [.. group.Users.Union(everybody)] }, estimators);
            new GroupSampler(precoder.Realizations, 1, Workers.Single).Sum(channels, half: null).WriteTo(beams, channels);
            Array.ForEach(estimators, estimator => estimator.Dispose());
        }

        var limits = beams.Limits(drop.Scenario.Get(Keys.Limit));
        return !double.IsFinite(beams.Beams.Signal.Sum()) ? 0
            : MaxMinPolicy.Solve(new(beams.Beams, limits, new(false, 1e-6, new()), Workers.Single), usesBisection: false).Bracket.Lower;
    }

    private string Scenario(int seed, string scheme)
    {
        var yaml = HardScenario.Write(seed, Write).Replace("power: {", "power: {policies: [max-min], ");
        yaml = Regex.Replace(yaml, "scheme: [a-z-]+, normalization: [a-z]+", $"scheme: {scheme}");
        yaml = Regex.Replace(yaml, "estimator: (lmmse|ew-mmse|ls)", "estimator: mmse");
        return Regex.Replace(yaml, "antennas: (32|64|4096)", "antennas: 12");
    }
}
