using DaaMimo.Cli;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Precoding;

/// <summary>Non-coherent transmission, phase errors and the other SE bounds, through the command line.</summary>
public class TransmissionTests : OwnDataSandbox
{
    private const string Yaml = """
        network: {cells: 2, cell_radius_m: 200}
        arrays: {per_cell: 3, antennas: 4, radius_m: 90}
        users: {per_cell: 3, radius_m: 140, first_angle_deg: 20}
        pilots: {length: 2}
        channel: {angular_spread_deg: 30}
        power: {policies: [fractional, max-min]}

        """;

    // β = 1e-10, so the downlink SNR is 100.
    private const string LoneAntenna = """
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 1, radius_m: 0, height_m: 0}
        users: {per_cell: 1, radius_m: 100}
        pilots: {estimator: perfect}
        channel: {gain_at_1m_db: -40, path_loss_exponent: 3}
        radio: {cell_power_dbm: 30, noise_power_dbm: -90}
        power: {policies: [fractional]}

        """;

    private const string NonCoherent = "precoding.transmission=non-coherent";

    [Theory]
    [InlineData("newton")]
    [InlineData("bisection")]
    public void TheLeastPowerWithoutCoherenceMatchesTheBaseline(string solver)
    {
        const string Name = "transmission/non-coherent-power";
        var expected = Row.Read(Repository.PathOf($"tests/reference/{Name}/expected.csv"));
        var rows = Command("run", Repository.Reference(Name), "--level", "drops", "--set", $"power.solver={solver}").Rows;
        Assert.Equal(["optimal", "optimal", "optimal", "infeasible"], rows.Select(row => row.Text("status")));
        Assert.All(expected.PairWith(rows), pair => Close.Relative(pair.First["min_se"], pair.Second["min_se"], 1e-5));
        var feasible = expected.PairWith(rows).SkipLast(1);
        Assert.All(feasible, pair => Close.Relative(pair.First["total_power_w"], pair.Second["total_power_w"], 2e-5));
    }

    [Fact]
    public void WithOneArrayInEachClusterCoherenceIsWorthNothing()
    {
        string[] single = ["clusters.rule=strongest", "clusters.size=1"];
        var rows = Run(Yaml, Set(single)).Rows.PairWith(Run(Yaml, Set([.. single, NonCoherent])).Rows);
        Assert.All(rows, pair => Close.Relative(pair.First["sinr"], pair.Second["sinr"], 2e-6));
    }

    // g = √100·|h|²·exp(jθ) has the mean 10·c and the second moment 200.
    [Theory]
    [InlineData(30)]
    [InlineData(1000)]
    public void APhaseErrorGivesALoneAntennaTheSinrOfAHandCalculation(int degrees)
    {
        var kept = 100 * Math.Exp(-Math.Pow(degrees * Math.PI / 180, 2));
        var row = Run(LoneAntenna, Set($"arrays.phase_error_deg={degrees}")).Rows.Single();
        Close.Relative(kept / (200 - kept + 1), row["sinr"], 1e-8);
    }

    // E ln(1 + s·|h|²) = exp(1/s)·E₁(1/s).
    [Fact]
    public void PerfectKnowledgeGivesALoneAntennaTheExponentialIntegral()
    {
        string[] settings = ["radio.se_bound=perfect", "precoding.normalization=instant", "precoding.realizations=1000000"];
        var expected = 0.995 * Math.Exp(0.01) * SpecialFunctions.ExponentialIntegral(0.01, 1) / Math.Log(2);
        var row = Run(LoneAntenna, Set(settings)).Rows.Single();
        Close.Absolute(expected, row["se"], 4 * 1.71 / 1000);
        Assert.Equal("sampled", row.Text("status"));
    }

    // One antenna sends at unit power in phase with a channel that it knows, at an SNR of 100: |g|² is exponential, and
    // Var g = 100·(1 − π/4). The bound is the mean of log₂(1 + |g|²), less the cost of estimating g from 199 samples.
    [Fact]
    public void TheEstimatedBoundIsThatOfAHandCalculation()
    {
        string[] settings = ["radio.se_bound=estimated", "precoding.normalization=instant", "precoding.realizations=1000000"];
        var followed = 0.995 * Math.Exp(0.01) * SpecialFunctions.ExponentialIntegral(0.01, 1) / Math.Log(2);
        var cost = Math.Log2(1 + (199 * 100 * (1 - (Math.PI / 4)))) / 200;
        Close.Absolute(followed - cost, Run(LoneAntenna, Set(settings)).Rows.Single()["se"], 4 * 1.71 / 1000);
    }

    [Fact]
    public void AStatusUnderAnotherBoundSaysThatItIsForHardening()
    {
        var outcome = Command("run", Repository.PathOf("tests/inputs/infeasible-with-full-coverage/scenario.yaml"), "--set=drops=3");
        Assert.Contains("infeasible under the hardening bound", Assert.Single(outcome.MessageLines), StringComparison.Ordinal);
    }

    [Fact]
    public void PhaseErrorsWarnUntilTheBoundIsStated()
    {
        Assert.Contains("radio.se_bound: estimated", Assert.Single(Run(Small, "--sweep=arrays.phase_error_deg=0,20,40").MessageLines), StringComparison.Ordinal);
        Assert.Empty(Run(Small, "--set=arrays.phase_error_deg=40", "--set=radio.se_bound=hardening").MessageLines);
    }

    // The cells have no paths between them, and the new user comes first, so that every other's number changes.
    [Theory]
    [InlineData("channel.rician_k_db=5")]
    [InlineData("radio.se_bound=estimated")]
    [InlineData("radio.se_bound=perfect")]
    [InlineData("pilots.estimator=perfect")]
    public void AUserAddedToAnIsolatedCellMovesNoOtherCellsDraws(string setting)
    {
        double[] SecondCell(int inFirst)
        {
            int[] cells = [.. Enumerable.Repeat(1, inFirst), 2, 2];
            Write("arrays.csv", "cell,x_m,y_m\n1,0,0\n2,0,0\n");
            Write("users.csv", $"cell,x_m,y_m\n{string.Concat(cells.Select((cell, u) => $"{cell},50,{20 * (cells.Length - u)}\n"))}");
            string Gains(int array) => string.Join(',', cells.Select(cell => cell == array ? "-100" : "-inf"));
            Write("gains.csv", $"{Gains(1)}\n{Gains(2)}\n");
            const string Isolated = """
                arrays: {file: arrays.csv, antennas: 4}
                users: {file: users.csv}
                pilots: {length: 4}
                channel: {gains_file: gains.csv}
                precoding: {scheme: rzf, realizations: 200}
                power: {policies: [uniform]}
                """;
            return [.. Run(Isolated, Set(setting)).Rows.TakeLast(2).Select(row => row["se"])];
        }

        Assert.All([1, 3], (int inFirst) => Assert.All(SecondCell(2).PairWith(SecondCell(inFirst)), se => Close.Relative(se.First, se.Second, 1e-6)));
    }

    // `perfect` draws whole channels and the hardening bound does not, so this holds each against the other.
    [Fact]
    [Trait("Runs", "Slow")]
    public void NoBoundIsAboveThatOfPerfectKnowledge() => Assert.All(Enumerable.Range(0, Processes.IsInstalled ? 40 : 6), seed =>
    {
        var yaml = HardScenario.Write(seed, Write);
        List<Row> Under(string bound) => Run(yaml, Set($"radio.se_bound={bound}", "precoding.realizations=2000",
            "power.policies=fractional", $"arrays.phase_error_deg={seed % 3 * 20}")).Rows;
        var hardening = Under("hardening");
        var perfect = Under("perfect");
        Assert.All(Under("estimated").PairWith(perfect), pair => Assert.True(pair.Second["se"] >= 0.9 * pair.First["se"]));
        Assert.All(hardening.PairWith(perfect), pair =>
        {
            Assert.Equal(pair.First["sinr"], pair.Second["sinr"]);
            Assert.True(pair.Second["se"] >= 0.9 * pair.First["se"], $"{pair.Second["se"]} < {pair.First["se"]}");
        });
    });

    // Far below the noise, the SE is linear in E|g_uu|², which for a lone user is its signal and its variance.
    [Theory]
    [InlineData("pilots.estimator=mmse", "precoding.scheme=mr")]
    [InlineData("pilots.estimator=ls", "channel.line_of_sight_phase=fixed")]
    [InlineData("pilots.estimator=lmmse", "precoding.scheme=p-mmse")]
    [InlineData("pilots.estimator=perfect", "precoding.scheme=rzf")]
    [InlineData("pilots.estimator=ew-mmse", "arrays.phase_error_deg=50")]
    [InlineData("precoding.scheme=p-rzf", "arrays.phase_error_deg=50")]
    public void TheDrawnGainsHaveThePowerThatTheMomentsGive(string one, string other)
    {
        string[] settings =
        [
            one, other, "network.cells=1", "users.per_cell=1", "channel.rician_k_db=0", "radio.cell_power_dbm=-40",
            "radio.pilot_power_dbm=5", "radio.se_bound=perfect", "precoding.realizations=40000",
        ];
        Assert.All(Run(Yaml, Set(settings)).Rows, row =>
            Close.Relative(0.99 * (row["signal"] + row["noncoherent"]) / Math.Log(2), row["se"], 0.02));
    }

    [Theory]
    [InlineData("estimated", "mr")]
    [InlineData("estimated", "p-mmse")]
    [InlineData("perfect", "mr")]
    [InlineData("perfect", "lp-mmse")]
    public void TheStandardErrorIsThatOfTheScatter(string bound, string scheme)
    {
        var options = Set($"radio.se_bound={bound}", $"precoding.scheme={scheme}", "precoding.realizations=300", "drops=150", "power.policies=fractional");
        var scatter = Math.Sqrt(Run(Yaml, options).Rows.GroupBy(row => row["user"], row => row["se"]).Average(se => se.Variance()));
        Assert.InRange(Run(Yaml, options[2..]).Rows.Single()["se_stderr"] / scatter, 1 / 1.4, 1.4);
    }

    [Theory]
    [InlineData("arrays.phase_error_deg=40", "mr")]
    [InlineData("arrays.phase_error_deg=40", "lp-mmse")]
    [InlineData("arrays.phase_error_deg=40", "p-mmse")]
    [InlineData(NonCoherent, "mr")]
    [InlineData(NonCoherent, "rzf")]
    public void VerifyPassesUnlessTheMeansAreWrong(string setting, string scheme)
    {
        var settings = Set(setting, $"precoding.scheme={scheme}", "precoding.realizations=10000")[2..];
        string[] verify = ["verify", Write("study.yaml", Yaml), "--realizations", "3000", .. settings];
        Assert.All(Command(verify).Rows, row => Assert.Equal("ok", row.Text("status")));
        var faults = new Faults { Corrupt = beams => Vectors.Scale(beams.Signal, 1.1, beams.Signal) };
        Assert.Equal(3, Command(verify, "", faults).Exit);
    }

    [Fact]
    public void TheBytesDoNotDependOnThreadsOtherPoliciesOrResumption()
    {
        string[] options =
        [
            .. Set("arrays.phase_error_deg=10", "precoding.realizations=9001"),
            "--sweep", "precoding.scheme=mr,p-mmse", "--sweep", "radio.se_bound=hardening,estimated,perfect",
        ];
        var expected = Run(Yaml, [.. options, "--threads", "1"]).Ok().Output;
        string[] kept = [.. options, "--threads", "3", "--checkpoint", PathOf("kept")];
        Run(Yaml, [.. kept, "--set", "power.policies=max-min"]).Ok();
        Assert.All([1, 2], _ => Assert.Equal(expected, Run(Yaml, kept).Output));
    }

    [Fact]
    public void OptionsThatDoNotGoTogetherAreRefused()
    {
        Check(Yaml, Set(NonCoherent, "precoding.scheme=p-mmse")[2..]).IsRefused("p-mmse forms one beam", "local scheme");
        Check(Yaml, Set(NonCoherent, "radio.se_bound=perfect")[2..]).IsRefused("one stream", "hardening");
        Run(Yaml, Set(NonCoherent, "arrays.phase_error_deg=30")).Ok().Says("has no effect", "coherent transmission");
    }

    [Fact]
    public void AnExportWithoutCoherenceHasMomentsAndNoProblem()
    {
        Command("export", Write("study.yaml", Yaml), "--set", NonCoherent, "--to", PathOf("out")).Ok();
        Assert.Equal((true, false), (File.Exists(PathOf("out/moments.csv")), File.Exists(PathOf("out/problem.npz"))));
    }
}
