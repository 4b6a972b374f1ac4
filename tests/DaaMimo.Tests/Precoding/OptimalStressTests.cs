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
    private const int KnownToBeUncertified = 419;

    private static readonly int Networks = StressSuite.Problems / 10;

    [Fact]
    public void TheGapIsReachedAndNoRivalPassesTheBound()
    {
        List<string> uncertified = [];
        List<double> rivalShares = [];
        for (var seed = 0; seed < Networks; seed++)
        {
            PreparedDrop local = Solve("optimal-local"), joint = Solve("optimal-joint");
            var (localSe, jointSe) = (Record(local), Record(joint));

            // The local beams' moments are not sampled across arrays, so the two samples differ.
            var error = 6 * Math.Max(localSe.SeStderr, jointSe.SeStderr) + (0.02 * localSe.MinSe);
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

                var share = Rivals(drop, new(seed)).Max() / (sinrs.Min() * (1 + (gap ?? double.PositiveInfinity)));
                Assert.True(share <= 1 + 1e-9, $"A rival of {scheme} on seed {seed} has {share} of the bound.");
                rivalShares.Add(share);
                return drop;
            }
        }

        log.WriteLine($"{Networks} networks. Uncertified: {string.Join("; ", uncertified)}");
        Assert.All(uncertified, which => Assert.Contains($"on seed {KnownToBeUncertified},", which, StringComparison.Ordinal));
        Assert.True(rivalShares.Count(share => share > 0.99) > Networks / 2, "The rivals are too weak to test the bound.");

        static (double MinSe, double SeStderr) Record(PreparedDrop drop)
        {
            var solved = new Solved(drop, drop.Precoded, drop.Optimum.Allocation, null);
            return (SpectralEfficiency.Of(solved.Received.Sinrs().Min(), drop.Network.Radio.PreLog), solved.SeStderr().Value);
        }
    }

    /// <summary>The max-min SINRs of the usual schemes, and of the optimal beams with their definition disturbed.</summary>
    private static IEnumerable<double> Rivals(PreparedDrop drop, Random random)
    {
        Scheme[] schemes = drop.Settings.Precoder.IsJoint ? [Scheme.PRzf, Scheme.PMmse, Scheme.Mmse] : [Scheme.Mr, Scheme.Rzf, Scheme.LpMmse, Scheme.LMmse];
        var usual = schemes.Select(scheme => Precoder.Of(scheme, (Normalization)random.Next(2), drop.Settings.Precoder.Realizations));
        return usual.Select(precoder => MaxMinOnTheSameBlocks(drop, precoder, null))
            .Concat(new[] { 0.01, 0.1, 1 }.Select(size => MaxMinOnTheSameBlocks(drop, drop.Settings.Precoder, Disturbed(size))));

        PrecoderPrices Disturbed(double size)
        {
            double Shake(double value) => value * Math.Exp(size * (random.NextDouble() - 0.5));
            var prices = drop.Precoded.Prices;
            var weights = prices.TeamWeights?.Select(own => Array.ConvertAll(own, entry => (entry.User, entry.Weight * Shake(1))));
            return new([.. prices.Lambda.Select(Shake)], [.. prices.Mu.Select(Shake)]) { TeamWeights = weights?.ToArray() };
        }
    }

    // Every user's estimate is drawn, as under the optimal schemes. Local beams get a power for each link.
    private static double MaxMinOnTheSameBlocks(PreparedDrop drop, Precoder precoder, PrecoderPrices prices)
    {
        var (network, everybody) = (drop.Network, Enumerable.Range(0, drop.Network.Users));
        var plan = new Plan(network, precoder, [Route.UserSide]);
        var beams = new PrecodedBeams(network, precoder.IsJoint, Arena.Heap);
        foreach (var group in plan.Groups.Select(group => group with { Users = [.. group.Users.Union(everybody)] }))
        {
            using var estimators = new Estimators(plan, [group], Workers.Single);
            var channels = estimators.Of(group, prices);
            new GroupSampler(precoder.Realizations, 1, Workers.Single).Sum(channels, half: null).WriteTo(beams, channels);
        }

        var limits = beams.Limits;
        return !double.IsFinite(beams.Beams.Signal.Sum()) ? 0
            : MaxMinPolicy.Solve(new(beams.Beams, limits, new(Algorithm.Newton, 1e-6, new()), Workers.Single)).Bracket.Lower;
    }

    private string Scenario(int seed, string scheme)
    {
        var yaml = HardScenario.Write(seed, Write).Replace("power: {", "power: {policies: [max-min], ");
        yaml = Regex.Replace(yaml, "scheme: [a-z-]+, normalization: [a-z]+", $"scheme: {scheme}");
        yaml = Regex.Replace(yaml, "estimator: (lmmse|ew-mmse|ls)", "estimator: mmse");
        return Regex.Replace(yaml, "antennas: (32|64|4096)", "antennas: 12");
    }
}
