using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Energy;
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

    // The short suite takes only a third of its problems for the costlier checks.
    private static int Stride => Problems > 300 ? 1 : 3;

    [Fact]
    public void MaxMinIsCertifiedBalancedAndWithinTheLimits()
    {
        List<int> fallbacks = [];
        List<double> optima = [];
        Survey("max-min by both solvers", Problems, (seed, dense) =>
        {
            var (newton, fellBack) = MaxMinPolicy.Solve(ProblemOf(seed, dense, bisection: false));
            var bisection = MaxMinPolicy.Solve(ProblemOf(seed, dense, bisection: true)).Bracket;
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
            var newton = MinPowerPolicy.Allocate(ProblemOf(seed, dense, bisection: false), dense.ForAll(target));
            var cone = MinPowerPolicy.Allocate(ProblemOf(seed, dense, bisection: true), dense.ForAll(target));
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
                _ => Math.Abs(share - 1) <= 1e-6 || (ReferenceEquals(own, cone) && UncertifiedPrograms.Contains(seed)),
            };
        });
        log.WriteLine(string.Join(", ", statuses.CountBy(status => status)));
        Assert.Superset(new HashSet<Status> { Status.Optimal, Status.Infeasible }, statuses.ToHashSet());

        static double Power(double[] x) => x.Sum(amplitude => amplitude * amplitude);
    }

    [Theory]
    [InlineData("SumSe")]
    [InlineData("ProportionalFair")]
    [InlineData("SinrProduct")]
    public void ALocalSearchConvergesWithinTheLimitsAndBeatsItsStarts(string name) => Survey(name, Problems / 10, (seed, dense) =>
    {
        var policy = Enum.Parse<Policy>(name);
        var problem = ProblemOf(seed, dense, bisection: false);
        var result = Policies.OfAProblem[policy](problem, []);
        var start = problem.Starts.Select(make => make()).Append(problem.MaxMinByNewton.Amplitudes).Max(Objective);
        var shortfall = (start - Objective(result.Amplitudes)) / Math.Abs(start);
        var load = dense.PeakLoad(result.Amplitudes);
        var holds = result.Status == Status.Local && shortfall <= 1e-8 && load <= 1 + 1e-9;
        return holds ? null : $"{result.Status}, {shortfall:G3} below a start, load {load}";

        double Objective(double[] x) => dense.Sinrs(x)
            .Select(sinr => sinr < 1e-8 || policy == Policy.SinrProduct ? sinr : Math.Log(1 + sinr))
            .Sum(se => policy == Policy.SumSe ? se : Math.Log(se));
    });

    [Fact]
    public void WeightedMaxMinIsCertifiedAndIsTheEdgeOfWeightedMinPower() => Survey("weighted max-min", Problems / Stride, (seed, dense) =>
    {
        var (random, spread) = (new Random(seed), new[] { 2.0, 4, 100 }[seed % 3]);
        var weights = Vectors.From(dense.Users, _ => Math.Pow(spread, random.NextDouble()));
        var problem = Weighted(ProblemOf(seed, dense, bisection: seed % 10 == 0), weights);
        var (x, status, gap) = MaxMinPolicy.Allocate(problem);
        var levels = Levels(x);
        var level = levels.Min();
        Allocation below = MinPower(1 - 1e-4), above = MinPower(1 + 1e-4);
        return status != Status.Optimal || !(gap <= 1e-6) ? $"{status} with the gap {gap:G3}"
            : !(dense.PeakLoad(x) <= 1 + 1e-9) || !(levels.Max() <= level * (1 + 1e-5)) ? "over a limit, or not balanced"
            : below.Status != Status.Optimal || above.Status != Status.Infeasible ? $"{below.Status} below, {above.Status} above"
            : !Levels(below.Amplitudes).All(own => own / level / (1 - 1e-4) is >= 1 - 1e-10 and <= 1 + 1e-6) ? "min-power misses a target"
            : Math.Abs((Levels(above.Amplitudes).Min() / level) - 1) > 2e-6 ? "the infeasible row is not weighted max-min"
            : null;

        Allocation MinPower(double share) => MinPowerPolicy.Allocate(problem, problem.Targets(share * level, preLog: 1));
        double[] Levels(double[] amplitudes) => [.. dense.Sinrs(amplitudes).Select((sinr, u) => Nats(sinr) / Math.Log(2) / weights[u])];
    });

    [Fact]
    public void EnergyEfficiencyMeetsItsTargetsAndIsStationary() => Survey("energy-efficiency", Problems / 10, (seed, dense) =>
    {
        var (problem, random) = (ProblemOf(seed, dense, bisection: false), new Random(seed));
        var maxMin = problem.MaxMinByNewton.Amplitudes;
        var target = new[] { 0, 0.01, 0.3, 0.7, 0.95 }[seed % 5] * dense.Sinrs(maxMin).Min();
        var fixedPower = maxMin.Sum(x => x * x) * Math.Pow(10, 2 - (5 * random.NextDouble()));
        var perNat = Vectors.From(dense.Users, _ => fixedPower * random.NextDouble() * (seed % 2) / dense.Users);
        var result = EnergyEfficiencyPolicy.Allocate(problem, new(fixedPower, 1, perNat), target > 0 ? dense.ForAll(target) : []);
        var residual = Stationarity.Residual(result.Amplitudes, x =>
        [
            Math.Log(Efficiency(x)),
            .. dense.Loads(x).Select(load => 1 - load),
            .. target > 0 ? dense.Sinrs(x).Select(sinr => Math.Log(sinr / target)) : [],
        ]);
        var isKnown = UncertifiedEfficiencies.Contains(seed) && result.Status == Status.Uncertified;

        // An objective within 1e-6 of its maximum has a gradient of about the square root of that.
        var holds = (isKnown || (result.Status == Status.Local && residual <= 1e-3))
            && dense.PeakLoad(result.Amplitudes) <= 1 + 1e-9
            && dense.Sinrs(result.Amplitudes).Min() >= target * (1 - 1e-10);
        return holds ? null : $"{result.Status}, with the residual {residual:G3}";

        double Efficiency(double[] x) => dense.Sinrs(x).Sum(Nats)
            / (fixedPower + x.Sum(own => own * own) + dense.Sinrs(x).Zip(perNat, (sinr, cost) => cost * Nats(sinr)).Sum());
    });

    /// <summary>The seeds on which energy-efficiency is known to end uncertified, as rounding has it. Any other fails.</summary>
    internal virtual int[] UncertifiedEfficiencies => [];

    /// <summary>The same for min-power by convex programs alone.</summary>
    internal virtual int[] UncertifiedPrograms => [];

    internal abstract DenseProblem Draw(int seed);

    /// <summary>The same problem, as the solvers get it.</summary>
    internal abstract PowerProblem ProblemOf(int seed, DenseProblem dense, bool bisection);

    private static double Nats(double sinr) => sinr < 1e-5 ? sinr * (1 - (sinr / 2) + (sinr * sinr / 3)) : Math.Log(1 + sinr);

    private static PowerProblem Weighted(PowerProblem problem, double[] weights) =>
        new(problem.Beams, problem.Limits, problem.Options, problem.Workers) { Starts = problem.Starts, Weights = weights };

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
