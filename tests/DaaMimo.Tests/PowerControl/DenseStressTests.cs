using DaaMimo.PowerControl;
using Xunit.Abstractions;

namespace DaaMimo.Tests.PowerControl;

/// <summary>Complex mean gains at every user, under limits that may overlap.</summary>
public class DenseStressTests(ITestOutputHelper log) : StressSuite(log)
{
    internal override DenseProblem Draw(int seed) => DenseProblem.Hard(seed);

    internal override PowerProblem ProblemOf(int seed, DenseProblem dense, bool bisection) => dense.ToProblem(bisection);
}

/// <summary>The same with a stream on each beam.</summary>
public class DenseNonCoherentStressTests(ITestOutputHelper log) : DenseStressTests(log)
{
    internal override DenseProblem Draw(int seed) => DenseProblem.Hard(seed) with { IsCoherent = false };

    internal override int[] UncertifiedEfficiencies => [894];
}
