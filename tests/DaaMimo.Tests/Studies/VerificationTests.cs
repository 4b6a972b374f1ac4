using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Simulation;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Studies;

public class VerificationTests : Sandbox
{
    private const string Contaminated = """
        network: {cells: 2, cell_radius_m: 200}
        arrays: {per_cell: 2, antennas: 12, radius_m: 60}
        users: {per_cell: 3, radius_m: 150, first_angle_deg: 20}
        pilots: {length: 2}
        channel: {angular_spread_deg: 30}
        power: {policies: [max-min]}

        """;

    [SkippableTheory]
    [MemberData(nameof(Repository.Examples), MemberType = typeof(Repository))]
    [Trait("Runs", "Slow")]
    public void EveryExampleAgreesWithTheSimulation(string name)
    {
        Processes.RequireTime();
        var point = DaaMimo.Studies.Study.Load(Repository.Example(name)).Sweep;
        var choice = point.Assignments(point.PointCount > 1 && name.StartsWith("central", StringComparison.Ordinal) ? point.PointCount - 1 : 0).SelectMany(set => new[] { "--set", set });
        var rows = Command(["verify", Repository.Example(name), "--realizations", "200", "--set", "drops=1", .. choice]).Rows;
        Assert.All(rows, row => Assert.Equal("ok", row.Text("status")));
        Close.Absolute(1, rows.Where(row => row["sinr"] > 0.1).Average(row => row["simulated_sinr"] / row["sinr"]), 0.1);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1.1, 1)]
    [InlineData(0.9, 1)]
    public void AWrongClosedFormIsCaught(double factor, double coherentShare)
    {
        var outcome = Command(["verify", Write("study.yaml", Contaminated), "--realizations", "5000"], "", new()
        {
            ClosedForm = (received, u) => factor * received.Signal[u] / (received.Noncoherent[u] + (coherentShare * received.Coherent[u]) + 1),
        });
        Assert.Equal(3, outcome.Exit);
        Assert.Contains(Row.Parse(outcome.Output), row => row.Text("status") == "mismatch");
    }

    [Theory]
    [InlineData("mr")]
    [InlineData("zf")]
    [InlineData("rzf")]
    [InlineData("lp-mmse")]
    [InlineData("l-mmse")]
    [InlineData("p-rzf")]
    [InlineData("p-mmse")]
    [InlineData("mmse")]
    public void EverySchemeAgreesUnlessItsMomentsAreCorrupt(string scheme)
    {
        var yaml = $"{Contaminated}precoding: {{scheme: {scheme}, realizations: 20000}}\nsweep: {{precoding.normalization: [average, instant]}}";
        string[] verify = ["verify", Write("study.yaml", yaml), "--set", "pilots.length=3", "--set", "arrays.antennas=8", "--realizations", "1000"];
        Assert.All(Command(verify).Rows, row => Assert.Equal("ok", row.Text("status")));

        Action<Beams>[] faults =
        [
            beams => Vectors.Scale(beams.Signal, 1.15, beams.Signal),
            beams => Vectors.Scale(beams.Noncoherent.Entries, 2, beams.Noncoherent.Entries),
        ];
        foreach (var fault in faults)
        {
            var outcome = Command(verify, "", new() { Corrupt = fault });
            Assert.Equal(3, outcome.Exit);
            Assert.Equal(2, Row.Parse(outcome.Output).Where(row => row.Text("status") == "mismatch").DistinctBy(row => row.Text("precoding.normalization")).Count());
        }
    }

    // Here the simulation must measure each beam's mean power too, and the error of that belongs in its own.
    [Theory]
    [InlineData("rzf")]
    [InlineData("p-mmse")]
    public void StandardErrorsAllowForTheMeasuredPowers(string scheme)
    {
        var yaml = $"{Contaminated}precoding: {{scheme: {scheme}, realizations: 20000}}";
        string[] quiet = ["--set", "radio.cell_power_dbm=5", "--set", "pilots.length=6", "--set", "arrays.antennas=5", "--set", "power.policies=fractional"];
        var rows = Command(["verify", Write("study.yaml", yaml), "--realizations", "300", "--sweep", "seed=1:60", .. quiet]).Rows;
        Close.Absolute(1, rows.Select(row => (row["simulated_sinr"] - row["sinr"]) / row["simulated_stderr"]).StandardDeviation(), 0.15);
    }

    [Theory]
    [InlineData("30")]
    [InlineData("0")]
    public void StandardErrorsAreHonest(string spread)
    {
        var rows = Command("verify", Write("study.yaml", Contaminated), "--realizations", "500", "--sweep", "seed=1:100", "--set", $"channel.angular_spread_deg={spread}").Rows;
        var scores = rows.ConvertAll(row => (row["simulated_sinr"] - row["sinr"]) / row["simulated_stderr"]);
        Close.Absolute(1, scores.StandardDeviation(), 0.12);
        Close.Absolute(0, scores.Mean(), 0.2);
    }

    // One antenna and perfect pilots give the most skewed samples: g = |h|², an exponential variable.
    [Theory]
    [InlineData(10, 40_000)]
    [InlineData(100, 20_000)]
    [InlineData(2000, 2000)]
    public void FalseAlarmsStayRareForTheMostSkewedSamples(int realizations, int trials)
    {
        var random = new Random(2);
        var quantile = SimulatedSinr.Quantile(1e-3, realizations);
        var alarms = Enumerable.Range(0, trials).Count(_ =>
        {
            double[] g = [.. Enumerable.Range(0, realizations).Select(_ => -1e3 * Math.Log(1 - random.NextDouble()))];
            return !SimulatedSinr.From(g, Array.ConvertAll(g, value => value * value)).AgreesWith(1e6 / (1e6 + 1), quantile);
        });
        Assert.InRange(alarms, 0, trials / 1000);
    }

    [Fact]
    public void ASeedRepeatsExactlyOnAnyThreads()
    {
        string Verify(params string[] options) => Command(["verify", Write("study.yaml", Contaminated), "--realizations", "350", .. options]).Ok().Output;
        Assert.Equal(Verify("--threads", "1"), Verify("--threads", "3"));
        Assert.NotEqual(Verify(), Verify("--set", "seed=2"));
        Assert.StartsWith("drop,policy,cell,user,sinr,simulated_sinr,simulated_stderr,status\n", Verify(), StringComparison.Ordinal);
    }

    // The run's means are from 333 blocks. Their error must not pass for interference, 39 dB below the signal.
    [Fact]
    public void SeparateStreamsAtAHighSinrRaiseNoAlarmAndTheErrorShrinks()
    {
        var path = Repository.PathOf("tests/inputs/verify-false-alarm-non-coherent/scenario.yaml");
        Row First(int realizations) => Command("verify", path, "--set=power.policies=uniform", $"--realizations={realizations}").Rows[0];
        Row few = First(1000), many = First(16_000);
        Assert.InRange(many["simulated_stderr"], 0, few["simulated_stderr"] / 2);
        Close.Absolute(8300, many["simulated_sinr"], 4 * many["simulated_stderr"]);
    }

    [Fact]
    public void ASimulationThatOverflowsSaysSo() =>
        Command("verify", Repository.PathOf("tests/inputs/verify-prints-nan/scenario.yaml")).IsRefused("too extreme to simulate");
}
