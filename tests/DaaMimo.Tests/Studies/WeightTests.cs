using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Studies;
using static System.FormattableString;

namespace DaaMimo.Tests.Studies;

/// <summary>Classes of users, and who limits max-min.</summary>
public class WeightTests : Sandbox
{
    private static readonly double[] Weights = [1, 2, 1, 1, 2, 1, 1, 2, 1];

    [Theory]
    [InlineData("power.solver=newton")]
    [InlineData("power.solver=bisection")]
    [InlineData("precoding.transmission=non-coherent")]
    [InlineData("precoding.scheme=p-mmse")]
    public void SomeUsersGetTwiceTheSe(string change)
    {
        string[] study = ["--set=users.weights=1,2", "--set", change, "--set=power.policies=max-min,min-power", "--set=power.target_se=0.1"];
        var rows = Run(Small, [.. study, "--level=users"]).Rows;
        Assert.All(rows.Take(9).PairWith(Weights), user => Close.Relative(rows[0]["se"] * user.Second, user.First["se"], 1e-6));
        Assert.All(rows.Skip(9).PairWith(Weights), user => Close.Relative(0.1 * user.Second, user.First["se"], 1e-6));
        Assert.All(rows, row => Assert.Equal(("optimal", ""), (row.Text("status"), row.Text("sensitivity"))));
        Close.Relative(12 * rows[0]["se"], Run(Small, study).Rows[0]["sum_se"], 1e-6);
    }

    [Fact]
    public void OneClassCanBeChosenByItsWeight()
    {
        var weighted = Run(Small, "--set=users.weights=1,2", "--set=power.policies=max-min", "--level=users");
        Assert.Equal(Weights, weighted.Rows.Select(row => row["se_weight"]));
        Assert.DoesNotContain("se_weight", Run(Small, "--level=users").Ok().Output);
        var swept = Run(Small, "--sweep=users.weights=[1,1],[1,2]", "--level=users", "--where=se_weight=2", "--columns=user");
        Assert.Equal("user\n2\n5\n8\n2\n5\n8\n", swept.Ok().Output);

        var csv = Write("users.csv", weighted.Output);
        Outcome Plot(params string[] options) => Command(["plot", csv, "-o", "-", .. options]);
        Assert.NotEqual(Plot().Ok().Output, Plot("--where=se_weight=2").Ok().Output);
        Assert.Matches("^(?!.*--level).*no column 'coverage'", Plot("--area", "--y=coverage").Messages);
    }

    [Theory]
    [InlineData("sum-se")]
    [InlineData("proportional-fair")]
    [InlineData("sinr-product")]
    public void EachSearchWinsByItsOwnWeights(string policy)
    {
        string[] study = [$"--set=power.policies={policy}", "--level=users"];
        List<Row> plain = Run(Small, study).Rows, weighted = Run(Small, [.. study, "--set=users.weights=1,2"]).Rows;
        double Term(Row row) => policy == "sum-se" ? row["se"] : Math.Log(row[policy == "sinr-product" ? "sinr" : "se"]);
        Assert.True(plain.Sum(Term) > weighted.Sum(Term));
        Assert.True(Vectors.Dot(Weights, [.. weighted.Select(Term)]) > Vectors.Dot(Weights, [.. plain.Select(Term)]));
    }

    [Fact]
    public void ClosedFormsIgnoreThemExceptInCoverageAndOnesAreNone()
    {
        string[] study = ["--set=power.policies=uniform", "--set=power.target_se=0.6"];
        var se = Run(Small, [.. study, "--level=users"]).Rows.ConvertAll(row => row["se"]);
        string[] weighted = [.. study, "--set=users.weights=1,2", "--checkpoint", PathOf("kept")];
        Row first = Run(Small, weighted).Rows[0], kept = Run(Small, weighted).Rows[0];
        Close.Relative(se.Sum(), first["sum_se"], 1e-9);
        Close.Relative(se.Zip(Weights).Count(user => user.First >= 0.6 * user.Second) / 9.0, first["coverage"], 1e-9);
        Assert.NotEqual(Run(Small, study).Rows[0]["coverage"], first["coverage"]);
        Assert.Equal(first["coverage"], kept["coverage"]);
        Assert.Equal(Run(Small, "--level=users").Output, Run(Small, "--level=users", "--set=users.weights=1,1").Output);
    }

    [Fact]
    public void AColumnReplacesTheListAndAListCanBeSwept()
    {
        Write("users.csv", "x_m,y_m,se_weight\n30,40,3\n170,100,1\n");
        var outcome = Run(Small, "--set", $"users.file={PathOf("users.csv")}", "--set=users.weights=1,2", "--level=users");
        Close.Relative(3, outcome.Says("users.weights has no effect").Rows[2]["se"] / outcome.Rows[3]["se"], 1e-6);

        var swept = Run(Small, "--sweep=users.weights=[1,1],[1, 2]").Ok().Output;
        Assert.Equal(swept, Run($"{Small}sweep: {{users.weights: [[1, 1], [1, 2]]}}").Output);
        Assert.Equal(swept, Run(Check(Small, "--sweep=users.weights=[[1,1], [1,2]]").Output).Output);
        Assert.EndsWith(Run(Small, "--set=users.weights=[1, 2]").Output.Split('\n')[2], swept.Split('\n')[4]);
    }

    [Fact]
    public void BadWeightsAreNamed()
    {
        Run(Small, "--set=users.weights=1,0").IsRefused("users.weights", "found '0', but a weight must be above 0");
        Run(Small, "--set=users.weights=1,two").IsRefused("users.weights", "'two'");
        Run(Small, "--sweep=users.weights=1,2").IsRefused("a list in brackets");
        Run($"{Small}sweep: {{users.weights: [1, 2]}}").IsRefused("a list in brackets");
        Run(Small, "--set=users.weights=1,2,1,2").Ok().Says("only its first 3 numbers are used");
        Run(Small, "--set=users.weights=1,2", "--set=precoding.scheme=optimal-local", "--set=power.policies=max-min")
            .IsRefused("needs users.weights: 1 for all");
        Write("users.csv", "x_m,y_m,se_weight\n30,40,3\n170,100,-1\n");
        Run(Small, "--set", $"users.file={PathOf("users.csv")}").IsRefused("users.csv:3", "'se_weight'", "above 0");
    }

    [Theory]
    [InlineData("newton", "per-array", "mr")]
    [InlineData("bisection", "per-array", "mr")]
    [InlineData("newton", "per-cell", "mr")]
    [InlineData("bisection", "per-cell", "lp-mmse")]
    [InlineData("newton", "per-array", "p-mmse")]
    public void BothSensitivitiesAreFiniteDifferences(string solver, string limit, string scheme)
    {
        const double Step = 1e-4;
        var yaml = Small.Replace("[fractional, max-min]", $"[max-min], solver: {solver}, limit: {limit}")
            + Invariant($"radio: {{cell_power_dbm: 25}}\nprecoding: {{scheme: {scheme}}}");
        var drop = Prepare(yaml);
        var (beams, limits) = (drop.Beams, drop.Problem.Limits);
        var users = Run(yaml, "--level=users").Rows.ConvertAll(row => row["sensitivity"]);
        Close.Absolute(1, users.Sum(), 1e-8);
        Assert.All(users, (value, user) => Agrees(value, by => Sinr(beams.Over(Vectors.From(9, u => u == user ? 1 / by : 1)), limits)));

        var limitOf = Enumerable.Range(0, drop.Network.Arrays).Select(a => Array.IndexOf(drop.Precoded.LimitNumbers, drop.Network.LimitOf(a))).ToList();
        var arrays = Run(yaml, "--level=arrays").Rows;
        Assert.True(arrays.Max(row => row["sensitivity"]) > 0.05);
        Assert.All(arrays, (row, array) => Agrees(row["sensitivity"], by => Sinr(beams, Raised(limitOf[array], by))));

        PowerLimits Raised(int group, double by) =>
            new(limits.Beams, [.. limits.Budget.Select((budget, g) => g == group ? by * budget : budget)], limits.Members);

        static double Sinr(Beams beams, PowerLimits limits) =>
            MaxMinPolicy.Solve(new(beams, limits, new(Algorithm.Newton, 1e-9, new()), Workers.Single)).Bracket.Lower;

        static void Agrees(double value, Func<double, double> sinrAt)
        {
            var slope = Math.Log(sinrAt(Math.Exp(Step)) / sinrAt(Math.Exp(-Step))) / (2 * Step);
            Close.Absolute(slope, value, (0.01 * slope) + 2e-5);
        }
    }

    [Fact]
    public void SensitivityIsEmptyWhereItMeansNothing()
    {
        var rows = Run(Small, "--level=users", "--set=users.min_gain_db=-112").Rows;
        Assert.Contains(rows, row => row.Text("status") == "unserved");
        Assert.All(rows, row => Assert.Equal(row.Text("status") == "optimal", row.Text("sensitivity") != ""));
        Assert.All(Run(Small, "--level=users", "--set=precoding.transmission=non-coherent").Rows, row => Assert.Equal("", row.Text("sensitivity")));
    }

    // 300 bit/s/Hz is beyond any SINR, but a hundredth of it is not.
    [Fact]
    public void ATargetIsWeightedBeforeItBecomesASinr()
    {
        var path = Repository.PathOf("tests/inputs/weighted-target-clamped/scenario.yaml");
        var plain = Command("run", path, "--set", "users.weights=", "--set", "power.target_se=3").Rows;
        Assert.All(plain.PairWith(Command("run", path).Rows), pair =>
        {
            Close.Relative(3, pair.Second["min_se"], 1e-9);
            Close.Relative(0.002029, pair.Second["total_power_w"], 2e-4);
            Close.Relative(pair.First["total_power_w"], pair.Second["total_power_w"], 1e-6);
        });
    }

    [Fact]
    public void ATargetThatIsOnlySoughtLowerIsNotCalledOptimal()
    {
        var problem = new SinrProblem(new Complex[,] { { 1e40 } }, new double[1, 1], [1], [1], seWeight: [7]);
        Assert.Equal("uncertified", problem.Solve("min-power", targetSinr: 1e10).Status);
    }

    [Fact]
    public void WeightsGoThroughAnExportIntoSolve()
    {
        string[] options = ["--set", "users.weights=1,2", "--set", "power.policies=max-min"];
        Command(["export", Write("study.yaml", Small), "--to", PathOf("out"), .. options]).Ok();
        var solved = Command("solve", PathOf("out/problem.npz")).Rows;
        Assert.All(Run(Small, [.. options, "--level=users"]).Rows.PairWith(solved), pair => Close.Relative(pair.First["sinr"], pair.Second["sinr"], 1e-5));
        var least = Command("solve", PathOf("out/problem.npz"), "--policy=min-power", "--target-sinr=0.1").Rows;
        Assert.Equal([0.1, 0.21, 0.1], least.Take(3).Select(row => Math.Round(row["sinr"], 8)));
    }

    [Theory]
    [InlineData(new[] { 1.0, 0 }, "'se_weight' is 0 for user 2")]
    [InlineData(new[] { 1.0, 2, 3 }, "one for each user")]
    public void SolveRefusesBadWeights(double[] weights, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => new SinrProblem(new Complex[,] { { 1, 0 }, { 0, 1 } }, new double[2, 2], [1], [1], seWeight: weights)).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("a.csv,b.csv")]
    [InlineData("b.csv,a.csv")]
    public void AnySweptFileWithWeightsGivesTheColumn(string files)
    {
        Write("a.csv", "x_m,y_m\n100,50\n-80,20\n");
        Write("b.csv", "x_m,y_m,se_weight\n100,50,1\n-80,20,3\n");
        var rows = Run($"{{network: {{cells: 1}}, power: {{policies: [max-min]}}, sweep: {{users.file: [{files}]}}}}", "--level=users").Rows;
        Assert.Equal([1, 1, 1, 3], rows.OrderBy(row => row.Text("users.file")).Select(row => row["se_weight"]));
    }

    [Fact]
    public void AColumnNamedWeightPointsToOurs()
    {
        Write("users.csv", "x_m,y_m,weight\n100,50,1\n-80,20,3\n");
        const string Yaml = "{network: {cells: 1}, users: {file: users.csv}, power: {policies: [max-min]}}";
        Run(Yaml).Ok().Says("se_weight=weight");
        var rows = Run(Yaml, "--set", "users.columns=[se_weight=weight]", "--level=users").Rows;
        Close.Relative(3 * rows[0]["se"], rows[1]["se"], 1e-5);
    }

    [Fact]
    public void AListThatMovesInStepCanBeChosen() => Assert.Equal(2, Run(
        Small + "sweep:\n  users.weights, seed: [[[1], 1], [[2], 2]]", "--set", "users.weights=2").Rows[0]["seed"]);
}
