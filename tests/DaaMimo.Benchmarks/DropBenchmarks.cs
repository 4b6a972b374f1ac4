using BenchmarkDotNet.Attributes;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Precoding;
using DaaMimo.Studies;

namespace DaaMimo.Benchmarks;

/// <summary>The stages of one drop of random users at the default size, on one thread.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class DropBenchmarks
{
    private readonly PreparedDrop _drop = Prepare(), _loudPilots = Prepare("radio.pilot_power_dbm=80");

    // The others need a file or a target.
    public static IEnumerable<string> PolicyNames => Enum.GetValues<Policy>()
        .Except([Policy.Given, Policy.MinPower, Policy.MinConsumption])
        .Select(policy => Names.Of(policy));

    // A problem remembers its max-min allocation.
    private PowerProblem Unsolved =>
        new(_drop.Beams, _drop.Problem.Limits, _drop.Problem.Options, Workers.Single) { Starts = _drop.Problem.Starts };

    [Benchmark]
    public object Coefficients() => ClosedForm.Compute(_drop.Network, Workers.Single, Arena.Heap);

    [Benchmark]
    public object CoefficientsByCholesky() => ClosedForm.Compute(_loudPilots.Network, Workers.Single, Arena.Heap);

    [Benchmark]
    [ArgumentsSource(nameof(PolicyNames))]
    public object Allocate(string policy) =>
        (_drop with { Problem = Unsolved }).Allocate(Enum.Parse<Policy>(policy.Replace("-", ""), ignoreCase: true));

    [Benchmark]
    public object MaxMinByBisection() => MaxMinPolicy.Allocate(Unsolved, usesBisection: true);

    private static PreparedDrop Prepare(params string[] settings)
    {
        var study = new Study(new("users: {placement: random}", "benchmark", "."), settings, [], new());
        return new DropSolver(study, Workers.Single).Prepare(new(0, 0), Arena.Heap);
    }
}
