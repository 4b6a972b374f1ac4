using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Tests.Precoding;

namespace DaaMimo.Tests.Studies;

public class PolicyTests : Sandbox
{
    // The greatest values that SciPy's SLSQP and a weighted-MMSE method both found.
    [Theory]
    [InlineData("wrap-square", "per-cell", 39.017104, 13.240628)]
    [InlineData("wrap-square", "per-array", 38.920317, 13.182695)]
    [InlineData("ring-radius", "per-cell", 13.535441, -3.313867)]
    public void LocalPoliciesReachTheKnownMaxima(string reference, string limit, double sumSe, double sumLogSe)
    {
        string[] keys = ["--set", $"power.limit={limit}", "--set", "power.policies=sum-se,proportional-fair"];
        var rows = Command(["run", Repository.Reference(reference), "--level", "users", .. keys]).Rows;
        Assert.All(rows, row => Assert.Equal("local", row.Text("status")));
        var ses = rows.ToLookup(row => row.Text("policy"), row => row["se"]);
        Close.Absolute(sumSe, ses["sum-se"].Sum(), 1e-5);
        Close.Absolute(sumLogSe, ses["proportional-fair"].Sum(Math.Log), 1e-5);
    }

    [Fact]
    public void OnRandomNetworksMaxMinsNuGivesItsSinrByThePapersFormula()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var perArray = seed % 2 == 0;
            var arrays = 1 + (seed % 3);
            var drop = Prepare($$"""
                network: {cells: {{1 + (seed % 4)}}, cell_radius_m: {{100 + (5 * seed)}}}
                arrays: {placement: random, per_cell: {{arrays}}, antennas: {{1 + (seed % 7)}}}
                users: {placement: random, per_cell: {{1 + (seed % 5)}}}
                pilots: {length: {{1 + (seed / 7 % 4)}}}
                channel: {shadowing_db: 6}
                power: {limit: {{(perArray ? "per-array" : "per-cell")}}}
                seed: {{seed}}
                """);
            var dense = new DenseModel(drop.Settings.Scenario, drop.Network);
            foreach (var bisection in new[] { false, true })
            {
                var bracket = MaxMinPolicy.Solve(drop.Problem.With(drop.Problem.Options with { Algorithm = DenseProblem.AlgorithmOf(bisection) })).Bracket;
                double[] nu = [.. bracket.Amplitudes.Select((x, link) => drop.Precoded.Nu(link, x))];
                var spent = drop.Network.Links.ArrayOf.Index()
                    .GroupBy(link => perArray ? link.Item : link.Item / arrays, link => link.Index)
                    .Max(links => links.Sum(link => nu[link] * nu[link] * dense.Chi[link]));
                Assert.InRange(bracket.Gap, 0, 1e-6);
                Assert.InRange(spent * (perArray ? arrays : 1), 0, 1 + 1e-8);
                Assert.All(drop.Beams.UserOf.Distinct(), u => Close.Relative(bracket.Lower, dense.Sinr(u, nu), 1e-7));
            }
        }
    }

    [Theory]
    [InlineData("newton")]
    [InlineData("bisection")]
    public void ThePapersNetworkIsCertifiedAtTheTightestTolerance(string solver)
    {
        string[] keys = ["--set", $"power.solver={solver}", "--set", "power.tolerance=1e-9"];
        var row = Command(["run", Repository.Reference("defaults"), .. keys]).Rows[1];
        Assert.Equal("optimal", row.Text("status"));
        Assert.InRange(row["gap"], 0, 1e-9);
    }

    [Theory]
    [InlineData("max-min")]
    [InlineData("sum-se")]
    public void AnUncertifiedResultIsWrittenButFailsTheRun(string policy)
    {
        string[] run = ["run", Write("study.yaml", Small), "--set", $"power.policies={policy}"];
        var starved = Command(run, "", new() { StepLimits = new(0, 0, 0, Ascent: 2) });
        Assert.Equal((3, "uncertified"), (starved.Exit, Row.Parse(starved.Output).Single().Text("status")));
        Assert.Contains("uncertified", starved.Messages, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-2")]
    [InlineData("0")]
    [InlineData("2")]
    public void ALinkWithNoPathGetsNothingAndLeavesItsPowerToTheOthers(string exponent)
    {
        Write("gains.csv", "array,user,gain_db\n1,1,-100\n1,2,-inf\n2,1,-400\n2,2,-105\n3,1,-inf\n3,2,-inf\n");
        var rows = Run($$"""
            network: {cells: 1}
            arrays: {per_cell: 3, antennas: 4}
            users: {per_cell: 2}
            channel: {gains_file: gains.csv}
            power: {limit: per-array, fractional_exponent: {{exponent}}}
            power.policies: [fractional, equal, equal-per-cell, max-min, sum-se, proportional-fair]
            """, "--level", "links").Rows;
        var withoutAPath = rows.Where(row => row["array"] == 3 || (row["array"], row["user"]) == (1, 2));
        Assert.Equal(36, rows.Count);
        Assert.All(withoutAPath, row => Assert.Equal(0, row["nu"]));
        Close.Relative(2.0 / 3, rows.Take(6).Sum(row => row["power_share"]), 1e-9);
    }
}
