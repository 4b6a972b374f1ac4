using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Precoding;
using DaaMimo.Studies;
using Xunit.Abstractions;

namespace DaaMimo.Tests.PowerControl;

/// <summary>DAAMIMO_STRESS=10000 runs the long suite: that many problems for newton, and a tenth for the others.</summary>
public class StressTests(ITestOutputHelper log) : Sandbox
{
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("DAAMIMO_STRESS") ?? "600", CultureInfo.InvariantCulture);

    [Theory]
    [InlineData("newton", 1)]
    [InlineData("bisection", 10)]
    public void MaxMinIsCertifiedBalancedAndWithinTheLimits(string solver, int thinning)
    {
        List<string> failures = [];
        List<int> fallbacks = [];
        List<double> optima = [];
        int negativeXi = 0, overlapping = 0;
        for (var seed = 0; seed < Problems / thinning; seed++)
        {
            var (scenario, network, problem) = Prepare(HardScenario.Write(seed, Write));
            var (bracket, fellBack) = MaxMinPolicy.Solve(problem, Enum.Parse<Solver>(solver, ignoreCase: true), 1e-6);
            var sinrs = problem.Beams.Receive(bracket.Amplitudes).Sinrs();
            var (spread, load) = ((sinrs.Max() / sinrs.Min()) - 1, PeakLoad(scenario, network, problem.Beams, bracket.Amplitudes));

            // No allocation that another method finds may pass the bound.
            var rival = solver == "newton" ? bracket : MaxMinPolicy.Solve(problem, Solver.Newton, 1e-9).Bracket;
            Assert.True(Math.Max(rival.Lower, bracket.Lower) <= Math.Min(rival.Upper, bracket.Upper) * (1 + 1e-10), $"seed {seed}: a false bound");
            overlapping += problem.Limits.Overlap ? 1 : 0;
            failures.AddRange(bracket.Gap <= 1e-6 && spread <= 1e-5 && load <= 1 + 1e-9 ? [] : [$"seed {seed}: gap {bracket.Gap:G3}, spread {spread:G3}, load {load}"]);
            fallbacks.AddRange(fellBack ? [seed] : []);
            optima.Add(bracket.Lower);
            negativeXi += problem.Beams.Coherent.Any(block => block.Data.Any(c => c < 0)) ? 1 : 0;
        }

        log.WriteLine($"{solver}: {optima.Count - failures.Count} of {optima.Count} certified, {fallbacks.Count} fallbacks [{string.Join(' ', fallbacks)}], " +
            $"SINRs from {optima.Min():G2} to {optima.Max():G2}, {negativeXi} with a negative xi, {overlapping} with beams on several limits");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.True(negativeXi > 0 && overlapping > 0 && optima.Min() < 1e-6 && (thinning > 1 || optima.Max() > 1e4), "The problems are not as hard as they should be.");
    }

    [Theory]
    [InlineData("SumSe")]
    [InlineData("ProportionalFair")]
    public void LocalPoliciesConvergeWithinTheLimitsAndBeatTheirStarts(string name)
    {
        var policy = Enum.Parse<Policy>(name);
        List<string> failures = [];
        for (var seed = 0; seed < Problems / 10; seed++)
        {
            var (scenario, network, problem) = Prepare(HardScenario.Write(seed, Write));
            var result = Policies.Allocate(policy, problem, Settings.ForPolicies(scenario));
            double Objective(Allocation allocation) => problem.Beams.Receive(allocation.Amplitudes).Sinrs()
                .Select(sinr => sinr < 1e-8 ? sinr : Math.Log(1 + sinr)).Sum(se => policy == Policy.SumSe ? se : Math.Log(se));
            var start = new[] { Policy.EqualPerCell, Policy.Fractional, Policy.MaxMin }.Max(other => Objective(Policies.Allocate(other, problem, Settings.ForPolicies(scenario))));
            var (shortfall, load) = ((start - Objective(result)) / Math.Abs(start), problem.Limits.PeakLoad(result.Amplitudes));
            failures.AddRange(result.Status == Status.Local && shortfall <= 1e-8 && load <= 1 + 1e-9 ? [] : [$"seed {seed}: {result.Status}, {shortfall:G3} below a start, load {load}"]);
        }

        log.WriteLine($"{policy}: {(Problems / 10) - failures.Count} of {Problems / 10} converged");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    [Theory]
    [InlineData("newton", 1)]
    [InlineData("bisection", 10)]
    public void MinPowerIsOptimalOrInfeasibleAndItsRowsBearThatOut(string solver, int thinning)
    {
        var (failures, statuses) = (new List<string>(), new List<string>());
        for (var seed = 0; seed < Problems / thinning; seed++)
        {
            var (path, random) = (Write("study.yaml", HardScenario.Write(seed, Write)), new Random(seed));
            var best = Study.Load(path, "power.policies=max-min").Run(threads: 1).Single().Policies[0];
            var share = random.Next(4) switch
            {
                0 => Math.Pow(10, -2 * random.NextDouble()),
                1 => 1 - Math.Pow(10, -5.5 * random.NextDouble()) * 0.99,
                2 => 0.5 + (0.51 * random.NextDouble()),
                _ => 1 + (0.01 * Math.Pow(10, -3.5 * random.NextDouble()) * (random.Next(3) == 0 ? 1 : -1)),
            };
            var target = share * best.Se.Min();
            string[] settings = ["power.policies=min-power", $"power.solver={solver}", FormattableString.Invariant($"power.target_se={target:R}")];
            var least = Study.Load(path, settings).Run(threads: 1).Single().Policies[0];
            var holds = least.PeakLoad <= 1 + 1e-9 && least.Status switch
            {
                "optimal" => least.Se.All(se => se >= target * (1 - 1e-14) && se <= target * (1 + 1e-6)) && least.Gap <= 1e-6 && (share > 1 || least.TotalPowerW <= best.TotalPowerW * (1 + 1e-9)),
                "infeasible" => share > 1 && Math.Abs((least.Se.Min() / best.Se.Min()) - 1) <= 1e-6,
                _ => Math.Abs(share - 1) <= 1e-6,
            };

            // The other solver's allocation must not undercut the bound.
            var rival = solver == "newton" ? least : Study.Load(path, [.. settings, "power.solver=newton"]).Run(threads: 1).Single().Policies[0];
            holds &= (least.Status, rival.Status) != ("optimal", "optimal")
                || (rival.TotalPowerW >= least.TotalPowerW / (1 + least.Gap + 1e-10) && least.TotalPowerW >= rival.TotalPowerW / (1 + rival.Gap + 1e-10));
            failures.AddRange(holds ? [] : [$"seed {seed}: {least.Status} at {share:R} of max-min's {best.Se.Min():G3}, gap {least.Gap:G3}, load {least.PeakLoad}"]);
            statuses.Add(least.Status);
        }

        log.WriteLine($"min-power by {solver}: {failures.Count} failures; {string.Join(", ", statuses.CountBy(status => status))}");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.Superset(new HashSet<string> { "optimal", "infeasible" }, statuses.ToHashSet());
    }

    // From the links, without the solvers' own account of the limits.
    internal static double PeakLoad(Scenario scenario, Network network, Beams beams, double[] x)
    {
        var perArray = scenario.Get(Keys.Limit) == PowerLimit.PerArray;
        return network.Links.ArrayOf.Index()
            .GroupBy(link => perArray ? link.Item : network.Deployment.Arrays[link.Item].Cell, link => beams.Share[link.Index] * Math.Pow(x[beams.BeamOf(link.Index)], 2))
            .Max(group => group.Sum() / (perArray ? network.Equipment.ArrayPowers : network.Equipment.CellPowers)[group.Key]);
    }
}
