using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Precoding;
using DaaMimo.Tests.Precoding;

namespace DaaMimo.Tests.PowerControl;

public class MaxMinTests : Sandbox
{
    [Fact]
    public void OnRandomNetworksTheBracketsOverlapAndNuBearsThemOut()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var perArray = seed % 2 == 0;
            var (scenario, network, problem) = Prepare($$"""
                network: {cells: {{1 + (seed % 4)}}, cell_radius_m: {{100 + (5 * seed)}}}
                arrays: {placement: random, per_cell: {{1 + (seed % 3)}}, antennas: {{1 + (seed % 7)}}}
                users: {placement: random, per_cell: {{1 + (seed % 5)}}}
                pilots: {length: {{1 + (seed / 7 % 4)}}}
                channel: {shadowing_db: 6}
                power: {limit: {{(perArray ? "per-array" : "per-cell")}}}
                seed: {{seed}}
                """);
            var dense = new DenseModel(scenario, network);
            var brackets = new[] { Solver.Newton, Solver.Bisection }.Select(solver => MaxMinPolicy.Solve(problem, solver, 1e-6).Bracket).ToList();
            Assert.True(brackets.Max(bracket => bracket.Lower) <= brackets.Min(bracket => bracket.Upper) * (1 + 1e-12));
            foreach (var bracket in brackets)
            {
                Assert.InRange(bracket.Gap, 0, 1e-6);
                double[] nu = [.. bracket.Amplitudes.Select((x, link) => new PaperTerms(network, problem.Beams).Nu(link, x))];
                Assert.All(Enumerable.Range(0, network.Users), user => Close.Relative(bracket.Lower, dense.Sinr(user, nu), 1e-7));
                var spent = network.Links.ArrayOf.Index().GroupBy(link => perArray ? link.Item : network.Deployment.Arrays[link.Item].Cell, link => link.Index)
                    .Max(links => links.Sum(link => nu[link] * nu[link] * dense.Chi[link]));
                Assert.InRange(spent * (perArray ? 1 + (seed % 3) : 1), 0, 1 + 1e-8);
            }
        }
    }

    [Fact]
    public void AnyPricesGiveATrueBound()
    {
        var random = new Random(3);
        for (var seed = 0; seed < 40; seed++)
        {
            var (_, _, problem) = Prepare(HardScenario.Write(seed, Write));
            var (best, _) = MaxMinPolicy.Solve(problem, Solver.Newton, 1e-6);
            double[] Prices(int count) => [.. Enumerable.Range(0, count).Select(_ => Math.Exp(-10 * random.NextDouble()))];
            Assert.True(new Certificate(problem, Prices(problem.Users), Prices(problem.Limits.Count)).UpperBound >= best.Lower * (1 - 1e-12));
        }
    }

    [Theory]
    [InlineData("newton", "1e-9")]
    [InlineData("bisection", "1e-9")]
    [InlineData("newton", "0.1")]
    [InlineData("bisection", "0.1")]
    public void BothEndsOfTheToleranceAreCertified(string solver, string tolerance)
    {
        var row = Command("run", Repository.Reference("defaults"), "--set", $"power.solver={solver}", "--set", $"power.tolerance={tolerance}").Rows[1];
        Assert.Equal("optimal", row.Text("status"));
        Assert.InRange(row["gap"], 0, double.Parse(tolerance, System.Globalization.CultureInfo.InvariantCulture));
        Close.Relative(row["sum_se"], 70 * row["min_se"], 1e-8);
    }

    [Theory]
    [InlineData("{rule: strongest, size: 12}")]
    [InlineData("{rule: whole-cell}")]
    public void WithFarMoreArraysThanUsersNewtonsMethodNeedsFewSteps(string clusters)
    {
        var problem = Prepare($$"""
            network: {layout: square, cells: 1, cell_side_m: 400}
            arrays: {placement: random, per_cell: 60, antennas: 4}
            users: {placement: random, per_cell: 12}
            pilots: {length: 4}
            clusters: {{clusters}}
            power: {limit: per-array}
            radio: {cell_power_dbm: 10}
            """).Problem;
        var (newton, fellBack) = MaxMinPolicy.Solve(problem with { StepLimits = new(Newton: 25) }, Solver.Newton, 1e-6);
        var (bisection, _) = MaxMinPolicy.Solve(problem, Solver.Bisection, 1e-6);
        Assert.False(fellBack);
        Close.Relative(bisection.Lower, newton.Lower, 2e-6);
    }

    [Fact]
    public void BisectionFinishesWhatNewtonLeaves()
    {
        var (_, _, problem) = Prepare(Small);
        var (bracket, fellBack) = MaxMinPolicy.Solve(problem with { StepLimits = new(Newton: 1) }, Solver.Newton, 1e-6);
        Assert.True(fellBack);
        Assert.InRange(bracket.Gap, 0, 1e-6);
    }

    [Theory]
    [InlineData("newton", 0, 0, 0)]
    [InlineData("newton", 2, 1, 2)]
    [InlineData("bisection", 0, 100, 2)]
    [InlineData("bisection", 0, 1, 80)]
    public void StarvedSolversSaySoAndStayTruthful(string solver, int newton, int bisection, int cone)
    {
        string[] run = ["run", Write("study.yaml", Small), "--set", "power.policies=max-min", "--set", $"power.solver={solver}"];
        var starved = Command(run, "", new() { StepLimits = new StepLimits(newton, bisection, cone) });
        var row = Row.Parse(starved.Output).Single();
        Assert.Equal((3, "uncertified"), (starved.Exit, row.Text("status")));
        Assert.Contains("uncertified", starved.Messages, StringComparison.Ordinal);
        Assert.InRange(row["peak_load"], 0, 1 + 1e-9);

        static double Sinr(Row row) => Math.Pow(2, row["min_se"] / (1 - (3.0 / 200))) - 1;
        Assert.True(row["gap"] > 1e-6);
        Assert.InRange(Sinr(Command(run).Rows[0]), Sinr(row) * (1 - 1e-6), Sinr(row) * (1 + row["gap"]));
    }
}
