using DaaMimo.PowerControl;
using DaaMimo.Studies;
using Xunit.Abstractions;

namespace DaaMimo.Tests.Studies;

/// <summary>The problems of hard networks, under every scheme and both kinds of limit.</summary>
public class NetworkStressTests(ITestOutputHelper log) : StressSuite(log)
{
    private PreparedDrop _drop;

    [Fact]
    public void TheNetworksHaveNegativeMeanGainsAndBeamsOnSeveralLimits()
    {
        var problems = Enumerable.Range(0, 30).Select(seed => Prepare(HardScenario.Write(seed, Write)).Problem).ToList();
        Assert.Contains(problems, problem => problem.Limits.Overlap);
        Assert.Contains(problems, problem => problem.Beams.Coherent.Any(block => Vectors.Min(block.Entries) < 0));
    }

    // The limits come from the links, without the solvers' own account of them.
    internal override DenseProblem Draw(int seed)
    {
        _drop = Prepare(Scenario(seed));
        var (network, beams) = (_drop.Network, _drop.Beams);
        var perArray = _drop.Scenario.Get(Keys.Limit) == PowerLimit.PerArray;
        var limit = perArray ? network.Equipment.ArrayPowers : network.Equipment.CellPowers;
        var share = new double[limit.Length, beams.Count];
        foreach (var (link, array) in network.Links.ArrayOf.Index())
        {
            var group = perArray ? array : network.Deployment.Arrays[array].Cell;
            share[group, _drop.Precoded.BeamOf(link)] += _drop.Precoded.Share[link];
        }

        var mean = DenseProblem.Table(beams.Users, beams.Count, (u, e) => beams.Mean(e, u));
        var variance = DenseProblem.Table(beams.Users, beams.Count, (u, e) => beams.Noncoherent[e, u]);
        return new(mean, variance, beams.UserOf, share, limit) { IsCoherent = network.Transmission.IsCoherent };
    }

    internal override PowerProblem ProblemOf(int seed, DenseProblem dense, bool bisection) =>
        new(_drop.Beams, _drop.Problem.Limits, new(bisection, 1e-6, new()), Workers.Single) { Starts = _drop.Problem.Starts };

    protected virtual string Scenario(int seed) => HardScenario.Write(seed, Write);
}

/// <summary>The same networks under local schemes, with a stream on each link.</summary>
public class NonCoherentStressTests(ITestOutputHelper log) : NetworkStressTests(log)
{
    protected override string Scenario(int seed) => base.Scenario(seed)
        .Replace("scheme: p-rzf", "scheme: mr").Replace("scheme: p-mmse", "scheme: lp-mmse").Replace("scheme: mmse", "scheme: s-mmse")
        .Replace("precoding: {", "precoding: {transmission: non-coherent, ");
}
