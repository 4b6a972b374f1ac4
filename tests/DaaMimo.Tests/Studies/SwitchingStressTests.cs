using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MinPower;
using Xunit.Abstractions;
using static System.FormattableString;

namespace DaaMimo.Tests.Studies;

/// <summary>min-consumption against all sets of ten arrays. DAAMIMO_STRESS=10000 runs 200 networks.</summary>
public class SwitchingStressTests(ITestOutputHelper log) : Sandbox
{
    private const int Arrays = 10;

    [Fact]
    public void ItComesCloseToTheBestSetAndItsRowsMeetTheTargets()
    {
        var excesses = Enumerable.Range(0, StressSuite.Problems / 50).Select(Excess).ToList();
        log.WriteLine($"{excesses.Count} networks: {excesses.Average():P3} above the best set on average, and {excesses.Max():P2} at worst");
        Assert.InRange(excesses.Min(), -1e-5, 1e-5);
        Assert.InRange(excesses.Average(), -1e-5, 0.01);
        Assert.InRange(excesses.Max(), -1e-5, 0.05);
    }

    private double Excess(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => random.GetItems(choices, 1)[0];
        var (cells, antennas, dbm) = (Pick(1, 1, 2), Pick(1, 4, 16), Pick(20, 30, 40));
        var yaml = Invariant($$"""
            network: {cells: {{cells}}, cell_radius_m: {{Pick(200, 500)}}}
            arrays: {placement: random, per_cell: {{Arrays / cells}}, antennas: {{antennas}}}
            users: {placement: random, per_cell: {{Pick(2, 3, 5)}}, weights: [1, {{Pick(1, 1, 2)}}]}
            clusters: {rule: strongest, size: {{Pick(3, 10, 10)}}}
            channel: {shadowing_db: {{Pick(0, 8)}}}
            radio: {array_power_dbm: {{dbm}}}
            seed: {{seed}}

            """);
        var weights = Build(yaml).Deployment.Users.Select(user => user.Weight).ToList();
        var level = Run($"{yaml}power: {{policies: [max-min]}}", "--level=users").Rows[0]["se"];
        var target = level * Pick(0.2, 0.5, 0.75, 0.9);
        yaml += Invariant($"power: {{policies: [min-consumption], target_se: {target}}}");

        // From the output alone: the targets, the limits, and the model of consumption.
        var (users, arrays) = (Run(yaml, "--level=users").Rows, Run(yaml, "--level=arrays").Rows);
        var links = Run(yaml, "--level=links").Rows.ToLookup(row => (int)row["array"] - 1);
        Assert.All(users.PairWith(weights), user => Close.Relative(user.Second * target, user.First["se"], 1e-6));
        Assert.All(arrays, row => Assert.InRange(row["power_w"], 0, row["active"] * Math.Pow(10, (dbm - 30) / 10.0) * (1 + 1e-9)));
        var costs = Vectors.From(Arrays, a =>
            0.825 + (0.2 * antennas) + (0.25 * 0.02 * links[a].Sum(link => users[(int)link["user"] - 1]["se"])));
        var consumed = arrays.Select((row, a) => (row["power_w"] / 0.4) + (row["active"] * costs[a])).Sum();
        Close.Relative(consumed, Run(yaml).Rows[0]["consumed_power_w"], 1e-8);

        var drop = Prepare(yaml);
        var set = arrays.Select((row, a) => (int)row["active"] << a).Sum();
        Close.Relative(consumed, Consumption(set, double.PositiveInfinity), 1e-5);
        Assert.All(Enumerable.Range(0, Arrays), a => Assert.True(Consumption(set ^ (1 << a), consumed) >= consumed * (1 - 1e-5)));
        var best = Enumerable.Range(0, 1 << Arrays).Aggregate(consumed, (least, other) => Math.Min(least, Consumption(other, least)));
        return (consumed / best) - 1;

        double Consumption(int on, double enough)
        {
            var fixedW = costs.Where((_, a) => (on >> a) % 2 == 1).Sum();
            int[] kept = [.. Enumerable.Range(0, drop.Beams.Count).Where(e => (on >> drop.Network.Links.ArrayOf[e]) % 2 == 1)];
            if (fixedW >= enough || kept.Select(e => drop.Beams.UserOf[e]).Distinct().Count() < drop.Beams.Users)
            {
                return double.PositiveInfinity;
            }

            var problem = new PowerProblem(drop.Beams.Only(kept, Arena.Heap), drop.Problem.Limits.Only(kept).Limits, drop.Problem.Options, Workers.Single)
            {
                Weights = drop.Problem.Weights,
            };
            var (x, status, _) = MinPowerPolicy.Allocate(problem, problem.Targets(target, drop.Network.Radio.PreLog));
            return status == Status.Optimal ? fixedW + (x.Sum(own => own * own) * drop.Network.Equipment.ReferenceW / 0.4) : double.PositiveInfinity;
        }
    }
}
