using BenchmarkDotNet.Attributes;
using DaaMimo.Networks;
using DaaMimo.Networks.Building;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Precoding;
using DaaMimo.Studies;

namespace DaaMimo.Benchmarks;

/// <summary>The stages of one drop of random users at the default size, on one thread.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class DropBenchmarks
{
    private readonly Network _network = Build(), _loudPilots = Build("radio.pilot_power_dbm=80");
    private readonly PowerProblem _problem;

    public DropBenchmarks()
    {
        var beams = ClosedForm.Compute(_network, Workers.Single);
        _problem = new(beams, new(_network, beams, PowerLimit.PerCell), Workers.Single);
    }

    public static IEnumerable<string> PolicyNames => Enum.GetValues<Policy>().Where(policy => policy is not (Policy.Given or Policy.MinPower)).Select(policy => Names.Of(policy));

    // A problem remembers its max-min allocation.
    private PowerProblem Unsolved => new(_problem.Beams, _problem.Limits, Workers.Single);

    [Benchmark]
    public object Coefficients() => ClosedForm.Compute(_network, Workers.Single);

    [Benchmark]
    public object CoefficientsByCholesky() => ClosedForm.Compute(_loudPilots, Workers.Single);

    [Benchmark]
    [ArgumentsSource(nameof(PolicyNames))]
    public object Allocate(string policy) => Policies.Allocate(Enum.Parse<Policy>(policy.Replace("-", ""), ignoreCase: true), Unsolved, Settings.ForPolicies(Random()));

    [Benchmark]
    public object MaxMinByBisection() => MaxMinPolicy.Allocate(Unsolved, Solver.Bisection, Random().Get(Keys.Tolerance));

    private static Network Build(params string[] settings) => NetworkBuilder.Build(Random(settings), drop: 0);

    private static Scenario Random(params string[] settings) =>
        new Study(new("users: {placement: random}", "benchmark", "."), settings, [], new()).Sweep.At(0);
}
