namespace DaaMimo.Tests.Studies;

public class TargetTests : Sandbox
{
    [Theory]
    [InlineData("newton")]
    [InlineData("bisection")]
    public void MatchesTheBaseline(string solver)
    {
        var expected = Row.Read(Repository.PathOf("tests/reference/targets/least-power/expected.csv"));
        var path = Repository.Reference("targets/least-power");
        var rows = Command("run", path, "--level", "drops", "--set", $"power.solver={solver}").Rows;
        Assert.Equal(["optimal", "optimal", "optimal", "optimal", "infeasible"], rows.Select(row => row.Text("status")));
        Assert.All(expected.PairWith(rows), pair => Close.Relative(pair.First["min_se"], pair.Second["min_se"], 1e-5));

        // The last row is max-min's, whose flat optimum fixes its power only to about the root of the tolerance.
        var feasible = expected.PairWith(rows).SkipLast(1);
        Assert.All(feasible, pair => Close.Relative(pair.First["total_power_w"], pair.Second["total_power_w"], 2e-5));
    }

    // One link has SINR = S·t / (N·t + 1) at the share t of its full power, which gives t for any target.
    [Theory]
    [InlineData("newton")]
    [InlineData("bisection")]
    public void OneLinkNeedsThePowerThatItsFormulaGives(string solver)
    {
        const string One = """
            network: {cells: 1}
            arrays: {per_cell: 1, antennas: 8}
            users: {per_cell: 1}
            radio: {cell_power_dbm: 30}

            """;
        var full = Run($"{One}power: {{policies: [equal]}}", "--level", "users").Rows.Single();
        var sinr = Math.Pow(2, 0.01 / (1 - (1 / 200.0))) - 1;
        var least = Run($"{One}power: {{policies: [min-power], target_se: 0.01, solver: {solver}}}").Rows.Single();
        Close.Relative(sinr / (full["signal"] - (sinr * full["noncoherent"])), least["total_power_w"], 1e-8);
    }

    [Theory]
    [InlineData("mr", "per-cell")]
    [InlineData("lp-mmse", "per-array")]
    [InlineData("p-mmse", "per-array")]
    [InlineData("p-rzf", "per-cell")]
    public void EachClaimFollowsFromTheRows(string scheme, string limit)
    {
        var yaml = $"{Small}precoding: {{scheme: {scheme}}}\nradio: {{array_power_dbm: 10}}\npower.limit: {limit}\n";
        var best = Run(yaml, "--set", "power.policies=max-min").Rows.Single();
        foreach (var share in new[] { 0.1, 0.999, 1.001 })
        {
            var target = share * best["min_se"];
            var asked = FormattableString.Invariant($"{yaml}power.target_se: {target}");
            List<Row> At(string level, string solver = "newton") =>
                Run(asked, "--level", level, "--set", "power.policies=min-power", "--set", $"power.solver={solver}").Rows;
            var (drop, links) = (At("drops").Single(), At("links"));
            Assert.Equal(share < 1 ? "optimal" : "infeasible", drop.Text("status"));
            Assert.Equal(share < 1 ? 1 : 0, drop["coverage"]);
            Assert.All(At("users"), user => Close.Relative(Math.Min(target, best["min_se"]), user["se"], 2e-6));
            Close.Relative(drop["total_power_w"], links.Sum(link => link["power_w"]), 1e-8);
            var (group, watts) = limit == "per-array" ? ("array", 0.01) : ("cell", 0.02);
            var peakW = links.GroupBy(link => link[group]).Max(own => own.Sum(link => link["power_w"]));
            Close.Relative(drop["peak_load"], peakW / watts, 1e-8);
            Assert.InRange(drop["peak_load"], 0, 1 + 1e-9);
            Assert.Equal(share > 1, At("summary").Single().Text("total_power_w") == "");
            if (share < 1)
            {
                Close.Relative(drop["total_power_w"], At("drops", "bisection").Single()["total_power_w"], 2e-6);
            }
        }
    }

    [Fact]
    public void ATargetIsRequired() => Run(Small, "--set", "power.policies=min-power").IsRefused("power.target_se");

    [Fact]
    public void ASolverThatIsCutShortClaimsNothing()
    {
        var path = Repository.Reference("targets/least-power");
        string[] arguments = ["run", path, "--set", "power.target_se=0.2409", "--require", "sum_se>100"];
        var outcome = Command(arguments, "", new() { StepLimits = new(0, 0, 0) });
        Assert.Equal((3, "uncertified"), (outcome.Exit, Row.Parse(outcome.Output).Single().Text("status")));
    }
}
