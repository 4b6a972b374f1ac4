using static System.FormattableString;

namespace DaaMimo.Tests.Studies;

public class EnergyTests : Sandbox
{
    private const string Columns = "consumed_power_w,energy_efficiency_mbit_j,active_arrays,peak_fronthaul_mbps";

    [Theory]
    [InlineData("newton")]
    [InlineData("bisection")]
    public void TheReferenceCasesAgreeOrAreBettered(string solver)
    {
        foreach (var (wanted, row) in Case("energy/consumption", solver).Concat(Case("energy/switching-off", solver)))
        {
            Assert.All(Columns.Split(','), column => Close.Relative(wanted[column], row[column], 2e-5));
        }

        foreach (var (wanted, row) in Case("energy/efficiency", solver))
        {
            Assert.InRange(row["energy_efficiency_mbit_j"] / wanted["energy_efficiency_mbit_j"], 1 - 1e-4, 1 + 1e-4);
            Assert.Equal(("local", 1), (row.Text("status"), row["coverage"]));
        }

        foreach (var users in Case("policies/sinr-product", solver, "users").GroupBy(pair => pair.First.Text("power.limit")))
        {
            Assert.InRange(users.Average(pair => Math.Log(pair.Second["sinr"] / pair.First["sinr"])), -1e-4, 1e-4);
        }
    }

    [Fact]
    public void AskingForAMissingEnergyColumnSaysHowToGetIt()
    {
        Run(Small, "--columns=consumed_power_w").IsRefused("gives an energy key");
        Command("plot", Write("plain.csv", Run(Small).Output), "--y=active_arrays", "-o", "-").IsRefused("gives an energy key");
    }

    [Fact]
    public void ConsumptionIsThatOfAHandCalculation()
    {
        Write("arrays.csv", "x_m,y_m,antennas,switched_on\n0,0,4,1\n100,0,2,1\n50,0,8,0\n900,0,8,1\n");
        Write("users.csv", "x_m,y_m\n-10,20\n20,20\n110,20\n");
        const string Yaml = """
            network: {cells: 1}
            arrays: {file: arrays.csv}
            users: {file: users.csv}
            clusters: {rule: strongest, size: 1}
            radio: {array_power_dbm: 30, bandwidth_mhz: 10}
            energy: {amplifier_efficiency: 0.25, antenna_w: 0.5, array_w: 3, fronthaul_w_per_gbps: 100}
            power: {policies: [uniform]}
            """;
        var se = Run(Yaml, "--level=users").Rows.ConvertAll(row => row["se"]);
        var row = Run(Yaml).Rows[0];
        var consumed = (2 / 0.25) + (2 * 3) + (6 * 0.5) + (100 * se.Sum() * 10 / 1000);
        Close.Relative(consumed, row["consumed_power_w"], 1e-9);
        Close.Relative(10 * se.Sum() / consumed, row["energy_efficiency_mbit_j"], 1e-9);
        Close.Relative(10 * Math.Max(se[0] + se[1], se[2]), row["peak_fronthaul_mbps"], 1e-9);
        Assert.Equal(2, row["active_arrays"]);
        Assert.Equal([0.5, 0.5, 1], Run(Yaml, "--level=links").Rows.Select(link => link["power_w"]));
        Assert.Equal(
            ["2,1,1,1,", "1,1,1,1,", "0,0,0,0,", "0,0,0,0,"],
            Run(Yaml, "--level=arrays").Rows.Select(array => string.Join(',', "users power_w load active sensitivity".Split().Select(array.Text))));
    }

    [Fact]
    public void OnlyAStudyThatAsksGetsTheColumnsOrTheKeys()
    {
        Assert.DoesNotContain("consumed", Run(Small, "-o", PathOf("plain.csv")).Ok().Output + File.ReadAllText(PathOf("plain.csv")));
        Command("export", PathOf("study.yaml"), "--to", PathOf("out")).Ok();
        var written = Check(Small).Output + File.ReadAllText(PathOf("plain.csv.scenario")) + File.ReadAllText(PathOf("out/scenario.yaml"));
        Assert.DoesNotMatch("energy|bandwidth", written);
        string[] ways = ["--set=energy.array_w=0.825", "--sweep=radio.bandwidth_mhz=10,20", "--set=power.policies=energy-efficiency"];
        foreach (var way in ways)
        {
            Assert.All(["summary", "drops"], level => Assert.EndsWith(Columns, Run(Small, way, "--level", level).Output.Split('\n')[0]));
            Assert.Equal(Run(Small, way).Output, Run(Check(Small, way).Output).Output);
        }
    }

    [Theory]
    [InlineData("energy-efficiency")]
    [InlineData("min-consumption")]
    public void ATargetOutOfReachIsInfeasibleWithEveryArrayOn(string policy)
    {
        string[] study = [$"--set=power.policies=max-min,{policy}", "--set=power.target_se=9"];
        var drops = Run(Small, [.. study, "--level=drops"]).Rows;
        Assert.Equal(("infeasible", 6), (drops[1].Text("status"), drops[1]["active_arrays"]));
        Close.Relative(drops[0]["min_se"], drops[1]["min_se"], 1e-6);
        Assert.InRange(drops[1]["gap"], 0, 1e-6);
        Assert.All(Columns.Split(','), column => Assert.Equal("", Run(Small, study).Rows[1].Text(column)));
    }

    [Theory]
    [InlineData("precoding.scheme=mr")]
    [InlineData("precoding.transmission=non-coherent")]
    [InlineData("precoding.scheme=p-mmse")]
    [InlineData("users.weights=1,2")]
    public void EnergyEfficiencyIsNoWorseThanAnyPolicyThatMeetsTheTarget(string change)
    {
        string[] study = ["--set", change, "--set=power.limit=per-array", "--set=drops=3", "--level=drops"];
        var level = Run(Small, [.. study, "--set=power.policies=max-min"]).Rows.Min(row => row["min_se"]);
        const string All = "--set=power.policies=energy-efficiency,equal-per-cell,fractional,max-min,sum-se,min-power";
        foreach (var drop in Run(Small, [.. study, All, Invariant($"--set=power.target_se={0.9 * level}")]).Rows.Chunk(6))
        {
            Assert.Equal(("local", 1), (drop[0].Text("status"), drop[0]["coverage"]));
            var rivals = drop.Skip(1).Where(row => row["coverage"] == 1);
            Assert.True(drop[0]["energy_efficiency_mbit_j"] >= rivals.Max(row => row["energy_efficiency_mbit_j"]));
        }
    }

    [Fact]
    public void ACheckpointKeepsWhatANewEnergyModelDoesNotChange()
    {
        string[] study = ["--set=power.policies=max-min,min-consumption", "--set=power.target_se=0.2", "--set=drops=2"];
        string[] kept = [.. study, "--checkpoint", PathOf("kept")];
        Run(Small, [.. kept, "--level=arrays"]).Ok();
        foreach (var level in new[] { "arrays", "links", "users", "drops", "summary" })
        {
            Assert.Equal(Run(Small, [.. study, "--level", level]).Output, Run(Small, [.. kept, "--level", level]).Says("2 of 2").Output);
        }

        const string Dearer = "--set=energy.array_w=50";
        Assert.Equal(Run(Small, [.. study, Dearer]).Output, Run(Small, [.. kept, Dearer]).Says("policies in 2 more").Output);
        Run(Small, "--checkpoint", PathOf("short")).Ok();
        Run(Small, "--checkpoint", PathOf("short"), "--level=arrays").IsRefused("--level links or arrays");
    }

    [Fact]
    public void ABandwidthThatDoesNotFitTheNoiseGetsAWarning()
    {
        Assert.Equal("", Run(Small, "--set=radio.bandwidth_mhz=20").Ok().Messages);
        Run(Small, "--set=radio.bandwidth_mhz=400").Ok().Says("noise figure of -6.0 dB", "radio.noise_power_dbm: -81.0");
        Run(Small, "--set=radio.bandwidth_mhz=1").Ok().Says("noise figure of 20.0 dB");
    }

    [Fact]
    public void MinConsumptionNeedsATargetAndALocalScheme()
    {
        Run(Small, "--set=power.policies=min-consumption").IsRefused("min-consumption needs power.target_se");
        Run(Small, "--set=power.policies=min-consumption", "--set=power.target_se=1", "--set=precoding.scheme=p-mmse")
            .IsRefused("Use a local scheme");
    }

    private static List<(Row First, Row Second)> Case(string name, string solver, string level = "summary") =>
        Row.Read(Repository.PathOf($"tests/reference/{name}/expected.csv"))
            .PairWith(Command("run", Repository.Reference(name), "--level", level, $"--set=power.solver={solver}").Rows);
}
