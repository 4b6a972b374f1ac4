using DaaMimo.PowerControl;
using Xunit.Abstractions;

namespace DaaMimo.Tests.PowerControl;

/// <summary>Complex mean gains at every user, under limits that may overlap.</summary>
public class DenseStressTests(ITestOutputHelper log) : StressSuite(log)
{
    internal override DenseProblem Draw(int seed) => DenseProblem.Hard(seed);

    internal override PowerProblem ProblemOf(int seed, DenseProblem dense, bool bisection) => dense.ToProblem(bisection);
}
