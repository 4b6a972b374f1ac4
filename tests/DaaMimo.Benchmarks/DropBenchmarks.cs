using BenchmarkDotNet.Attributes;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Studies;

namespace DaaMimo.Benchmarks;

/// <summary>The stages of one drop of random users at the default size, on one thread.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class DropBenchmarks
{
    private readonly PreparedDrop _drop = Prepare(), _loudPilots = Prepare("radio.pilot_power_dbm=80");

    // Min-power needs a target.
    public static IEnumerable<string> PolicyNames =>
        Policies.OfAProblem.Keys.Except([Policy.MinPower]).Select(policy => Names.Of(policy));

    // A problem remembers its max-min allocation.
    private PowerProblem Unsolved =>
        new(_drop.Beams, _drop.Problem.Limits, _drop.Problem.Options, Workers.Single) { Starts = _drop.Problem.Starts };

    [Benchmark]
    public object Coefficients() => ClosedForm.Compute(new(_drop.Network, _drop.Settings.Precoder), Workers.Single, Arena.Heap);

    [Benchmark]
    public object CoefficientsByCholesky() => ClosedForm.Compute(new(_loudPilots.Network, _drop.Settings.Precoder), Workers.Single, Arena.Heap);

    [Benchmark]
    [ArgumentsSource(nameof(PolicyNames))]
    public object Allocate(string policy) =>
        Policies.OfAProblem[Enum.Parse<Policy>(policy.Replace("-", ""), ignoreCase: true)](Unsolved, []);

    [Benchmark]
    public object MaxMinByBisection() => Unsolved.MaxMinBy(Algorithm.Bisection);

    private static PreparedDrop Prepare(params string[] settings)
    {
        var study = new Study(new("users: {placement: random}", "benchmark", "."), settings, [], new());
        var solver = new DropSolver(study, Workers.Single);
        return solver.Prepare(solver.Begin(new(0, 0)), Arena.Heap);
    }
}
