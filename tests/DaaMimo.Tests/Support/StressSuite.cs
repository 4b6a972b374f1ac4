using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.PowerControl.MinPower;
using DaaMimo.Studies;
using Xunit.Abstractions;

namespace DaaMimo.Tests.Support;

/// <summary>
/// Seeded hard problems for every policy that searches. Each result is checked apart from the solver that made it: its
/// SINRs and loads by their formulas, and its bound against the other solver's allocation.
/// DAAMIMO_STRESS=10000 runs the long suite: that many problems for the proven policies, and a tenth for the others.
/// </summary>
public abstract class StressSuite(ITestOutputHelper log) : Sandbox
{
    internal static readonly int Problems =
        int.Parse(Environment.GetEnvironmentVariable("DAAMIMO_STRESS") ?? "300", CultureInfo.InvariantCulture);

    [Fact]
    public void MaxMinIsCertifiedBalancedAndWithinTheLimits()
    {
        List<int> fallbacks = [];
        List<double> optima = [];
        Survey("max-min by both solvers", Problems, (seed, dense) =>
        {
            var (newton, fellBack) = MaxMinPolicy.Solve(ProblemOf(seed, dense, bisection: false), usesBisection: false);
            var bisection = MaxMinPolicy.Solve(ProblemOf(seed, dense, bisection: true), usesBisection: true).Bracket;
            fallbacks.AddRange(fellBack ? [seed] : []);
            optima.Add(newton.Lower);
            return Fault("newton", newton, rival: bisection) ?? Fault("bisection", bisection, rival: newton);

            string Fault(string solver, Bracket own, Bracket rival)
            {
                var sinrs = dense.Sinrs(own.Amplitudes);
                return !(own.Gap <= 1e-6) ? $"{solver} has the gap {own.Gap:G3} at the SINR {own.Lower:G3}"
                    : !(dense.PeakLoad(own.Amplitudes) <= 1 + 1e-9) ? $"{solver} passes a limit"
                    : !(sinrs.Min() >= own.Lower * (1 - 1e-10)) ? $"{solver} overstates its SINR"
                    : !(sinrs.Max() <= sinrs.Min() * (1 + 1e-5)) ? $"{solver} is not balanced"
                    : dense.Sinrs(rival.Amplitudes).Min() > own.Upper * (1 + 1e-10) ? $"{solver} has a false bound"
                    : null;
            }
        });
        log.WriteLine($"SINRs from {optima.Min():G2} to {optima.Max():G2}; {fallbacks.Count} fallbacks to bisection");
        Assert.True(optima.Min() < 1e-6 && optima.Max() > 1e4, "The problems are not as hard as they should be.");
    }

    [Fact]
    public void MinPowerMeetsItsTargetOrProvesThatNothingDoes()
    {
        List<Status> statuses = [];
        Survey("min-power by both solvers", Problems, (seed, dense) =>
        {
            var maxMin = MaxMinPolicy.Allocate(ProblemOf(seed, dense, bisection: false)).Amplitudes;
            var share = ShareOfMaxMin(new(seed));
            var target = share * dense.Sinrs(maxMin).Min();
            var newton = MinPowerPolicy.Allocate(ProblemOf(seed, dense, bisection: false), target);
            var cone = MinPowerPolicy.Allocate(ProblemOf(seed, dense, bisection: true), target);
            statuses.Add(newton.Status);
            return Holds(newton, rival: cone) && Holds(cone, rival: newton)
                ? null
                : $"{newton.Status}, gap {newton.Gap:G3}; {cone.Status}, gap {cone.Gap:G3}; at {share:R} of {target / share:G3}";

            bool Holds(Allocation own, Allocation rival) => dense.PeakLoad(own.Amplitudes) <= 1 + 1e-9 && own.Status switch
            {
                Status.Optimal => own.Gap <= 1e-6
                    && dense.Sinrs(own.Amplitudes).All(sinr => sinr / target is >= 1 - 1e-12 and <= 1 + 1e-6)
                    && (share > 1 || Power(own.Amplitudes) <= Power(maxMin) * (1 + 1e-9))
                    && (rival.Status != Status.Optimal || Power(own.Amplitudes) <= Power(rival.Amplitudes) * (1 + own.Gap + 1e-10)),
                Status.Infeasible => share > 1 && Math.Abs((dense.Sinrs(own.Amplitudes).Min() * share / target) - 1) <= 1e-6,
                _ => Math.Abs(share - 1) <= 1e-6,
            };
        });
        log.WriteLine(string.Join(", ", statuses.CountBy(status => status)));
        Assert.Superset(new HashSet<Status> { Status.Optimal, Status.Infeasible }, statuses.ToHashSet());

        static double Power(double[] x) => x.Sum(amplitude => amplitude * amplitude);
    }

    [Theory]
    [InlineData("SumSe")]
    [InlineData("ProportionalFair")]
    public void ALocalSearchConvergesWithinTheLimitsAndBeatsItsStarts(string name) => Survey(name, Problems / 10, (seed, dense) =>
    {
        var policy = Enum.Parse<Policy>(name);
        var problem = ProblemOf(seed, dense, bisection: false);
        var result = Policies.Optimise(policy, problem, targetSinr: 0);
        var start = problem.Starts.Select(make => make()).Append(problem.MaxMinByNewton.Amplitudes).Max(Objective);
        var shortfall = (start - Objective(result.Amplitudes)) / Math.Abs(start);
        var load = dense.PeakLoad(result.Amplitudes);
        var holds = result.Status == Status.Local && shortfall <= 1e-8 && load <= 1 + 1e-9;
        return holds ? null : $"{result.Status}, {shortfall:G3} below a start, load {load}";

        double Objective(double[] x) => dense.Sinrs(x)
            .Select(sinr => sinr < 1e-8 ? sinr : Math.Log(1 + sinr))
            .Sum(se => policy == Policy.SumSe ? se : Math.Log(se));
    });

    internal abstract DenseProblem Draw(int seed);

    /// <summary>The same problem, as the solvers get it.</summary>
    internal abstract PowerProblem ProblemOf(int seed, DenseProblem dense, bool bisection);

    // Far below max-min's SINR, and ever nearer to it from both sides.
    private static double ShareOfMaxMin(Random random) => random.Next(4) switch
    {
        0 => Math.Pow(10, -2 * random.NextDouble()),
        1 => 1 - (Math.Pow(10, -5.5 * random.NextDouble()) * 0.99),
        2 => 0.5 + (0.51 * random.NextDouble()),
        _ => 1 + (0.01 * Math.Pow(10, -3.5 * random.NextDouble()) * (random.Next(3) == 0 ? 1 : -1)),
    };

    private void Survey(string what, int count, Func<int, DenseProblem, string> findFault)
    {
        var faults = Enumerable.Range(0, count)
            .Select(seed => findFault(seed, Draw(seed)) is { } fault ? $"seed {seed}: {fault}" : null)
            .Where(fault => fault is not null)
            .ToList();
        log.WriteLine($"{GetType().Name}, {what}: {count - faults.Count} of {count} pass");
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }
}
