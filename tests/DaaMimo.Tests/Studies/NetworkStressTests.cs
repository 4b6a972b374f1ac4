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

    internal override int[] UncertifiedEfficiencies => [719];

    internal override int[] UncertifiedPrograms => [6901];

    internal override DenseProblem Draw(int seed) => DenseProblem.Of(_drop = Prepare(Scenario(seed)));

    internal override PowerProblem ProblemOf(int seed, DenseProblem dense, bool bisection) =>
        new(_drop.Beams, _drop.Problem.Limits, new(DenseProblem.AlgorithmOf(bisection), 1e-6, new()), Workers.Single) { Starts = _drop.Problem.Starts };

    protected virtual string Scenario(int seed) => HardScenario.Write(seed, Write);
}

/// <summary>The same networks under local schemes, with a stream on each link.</summary>
public class NonCoherentStressTests(ITestOutputHelper log) : NetworkStressTests(log)
{
    internal override int[] UncertifiedEfficiencies => [657, 719];

    internal override int[] UncertifiedPrograms => [];

    protected override string Scenario(int seed) => base.Scenario(seed)
        .Replace("scheme: p-rzf", "scheme: mr").Replace("scheme: p-mmse", "scheme: lp-mmse").Replace("scheme: mmse", "scheme: s-mmse")
        .Replace("precoding: {", "precoding: {transmission: non-coherent, ");
}
