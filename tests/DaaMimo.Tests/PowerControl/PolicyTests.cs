using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Local;

namespace DaaMimo.Tests.PowerControl;

public class PolicyTests : Sandbox
{
    // The greatest values that SciPy's SLSQP and a weighted-MMSE method both found.
    [Theory]
    [InlineData("wrap-square", "per-cell", 39.017104, 13.240628)]
    [InlineData("wrap-square", "per-array", 38.920317, 13.182695)]
    [InlineData("ring-radius", "per-cell", 13.535441, -3.313867)]
    public void LocalPoliciesReachTheKnownMaxima(string reference, string limit, double sumSe, double sumLogSe)
    {
        var rows = Command("run", Repository.Reference(reference), "--level", "users", "--set", $"power.limit={limit}", "--set", "power.policies=sum-se,proportional-fair").Rows;
        Assert.All(rows, row => Assert.Equal("local", row.Text("status")));
        Close.Absolute(sumSe, rows.Where(row => row.Text("policy") == "sum-se").Sum(row => row["se"]), 1e-5);
        Close.Absolute(sumLogSe, rows.Where(row => row.Text("policy") != "sum-se").Sum(row => Math.Log(row["se"])), 1e-5);
    }

    [Fact]
    public void GradientsMatchFiniteDifferences()
    {
        var (_, _, problem) = Prepare(Small);
        foreach (var utility in new IUtility[] { new SumSe(), new ProportionalFair() })
        {
            var point = new Iterate(problem, utility, Fractional.Allocate(problem, 0).Amplitudes);
            double Moved(int link, double step) => point.At([.. point.Amplitudes.Select((x, i) => x + (i == link ? step : 0))]).Objective;
            Assert.All(point.Gradient.Index(), slope => Close.Absolute((Moved(slope.Index, 1e-6) - Moved(slope.Index, -1e-6)) / 2e-6, 2 * slope.Item, 1e-7));
        }
    }

    [Fact]
    public void AUserAtZeroPowerIsRevivedWhereThatPays()
    {
        var (_, _, problem) = Prepare("{network: {cells: 1}, users: {per_cell: 2}}");
        var silent = new Iterate(problem, new SumSe(), problem.Limits.ScaleToLimit(problem.WithPowers(EqualPerCell.Allocate(problem).Amplitudes, [1, 0])));
        var top = LocalSearch.Maximise(problem, silent, 1e-6);
        Close.Relative(top.Received.Sinr(0), top.Received.Sinr(1), 1e-3);
    }

    [Fact]
    public void SumSeLeavesTheSaddleOfTwoMirroredUsers()
    {
        // Sharing the power is stationary, by symmetry. Each is better off alone, so one of them gets it all.
        const string Mirrored = "{network: {cells: 1}, arrays: {per_cell: 1, radius_m: 0}, users: {per_cell: 2, radius_m: 200}, pilots: {length: 1}, power: {policies: [sum-se]}}";
        var (_, network, problem) = Prepare(Mirrored);
        var alone = network.Radio.PreLog * Math.Log2(1 + problem.Beams.Receive([1, 0]).Sinr(0));
        Close.Relative(alone, Run(Mirrored).Rows[0]["sum_se"], 1e-5);
    }

    [Fact]
    public void AnAscentThatRunsOutOfStepsIsUncertified()
    {
        var starved = Command(["run", Write("study.yaml", Small), "--set", "power.policies=sum-se"], "", new() { StepLimits = new(Ascent: 2) });
        Assert.Equal((3, "uncertified"), (starved.Exit, Row.Parse(starved.Output)[0].Text("status")));
    }

    [Theory]
    [InlineData("-2")]
    [InlineData("0")]
    [InlineData("2")]
    public void ALinkWithNoPathGetsNothingAndLeavesItsPowerToTheOthers(string exponent)
    {
        Write("gains.csv", "array,user,gain_db\n1,1,-100\n1,2,-inf\n2,1,-400\n2,2,-105\n3,1,-inf\n3,2,-inf\n");
        var rows = Run(
            "{network: {cells: 1}, arrays: {per_cell: 3, antennas: 4}, users: {per_cell: 2}, channel: {gains_file: gains.csv}, power: {limit: per-array}}",
            "--level", "links", "--set", "power.policies=fractional,equal,equal-per-cell,max-min,sum-se,proportional-fair", "--set", $"power.fractional_exponent={exponent}").Rows;
        Assert.Equal(36, rows.Count);
        Assert.All(rows.Where(row => row["array"] == 3 || (row["array"], row["user"]) == (1, 2)), row => Assert.Equal(0, row["nu"]));
        Close.Relative(2.0 / 3, rows.Take(6).Sum(row => row["power_share"]), 1e-9);
    }
}
