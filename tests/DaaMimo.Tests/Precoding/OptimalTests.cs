using System.Numerics;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.MaxMin;
using DaaMimo.Precoding;
using DaaMimo.Studies;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DaaMimo.Tests.Precoding;

public class OptimalTests : Sandbox
{
    private const string Yaml = """
        network: {cells: 2, cell_radius_m: 150}
        arrays: {placement: random, per_cell: 3, antennas: 2}
        users: {placement: random, per_cell: 3}
        pilots: {length: 3}
        clusters: {rule: strongest, size: 2}
        channel: {angular_spread_deg: 40}
        radio: {array_power_dbm: 10}
        precoding: {scheme: optimal-local, realizations: 101}
        power: {policies: [max-min]}

        """;

    private const string Both = "precoding.scheme=optimal-local,optimal-joint";

    // With one antenna and a known channel, w = h/(|h|² + r), and the SINR is t/(1 − t) for t = E |h|²/(|h|² + r).
    // Duality makes r the noise over the power, so that t = 1 − r·exp(r)·E₁(r) for a unit gain.
    [Fact]
    public void ALoneAntennaGetsTheSinrOfAHandCalculation()
    {
        Write("gain.csv", "array,user,gain_db\n1,1,-90\n");
        var rows = Run("""
            arrays: {antennas: 1}
            pilots: {estimator: perfect}
            channel: {gains_file: gain.csv, model: uncorrelated}
            radio: {cell_power_dbm: 10, noise_power_dbm: -90}
            precoding: {realizations: 400000}
            power: {policies: [max-min]}
            """, "--level=users", "--sweep", Both).Rows;
        var missed = 0.1 * Math.Exp(0.1) * SpecialFunctions.ExponentialIntegral(0.1, 1);
        Assert.Equal(2, rows.Count);
        Assert.All(rows, row => Close.Relative((1 - missed) / missed, row["sinr"], 0.006));
    }

    [Theory]
    [InlineData("mmse", "random")]
    [InlineData("mmse", "fixed")]
    [InlineData("perfect", "fixed")]
    public void WithOneArrayInEachClusterTheTwoSchemesAgree(string estimator, string phase)
    {
        string[] changes = ["clusters.size=1", "channel.rician_k_db=3", $"channel.line_of_sight_phase={phase}", $"pilots.estimator={estimator}"];
        var rows = Run(Yaml, ["--sweep", Both, "--set=precoding.tolerance=1e-5", .. changes.Select(change => $"--set={change}")]).Rows;
        Assert.All(rows, row => Assert.InRange(row["gap"], 0, 1e-5));
        Close.Relative(rows[0]["min_se"], rows[1]["min_se"], 1e-5);
    }

    // The dense version adds a random linear function of the estimates to each beam, which no prices could give.
    [Theory]
    [InlineData("optimal-local")]
    [InlineData("optimal-joint")]
    public void NoChangeToTheBeamsPassesTheBound(string scheme)
    {
        var drop = Prepare(Yaml.Replace("scheme: optimal-local", $"scheme: {scheme}, tolerance: 1e-5"));
        var (x, _, gap) = drop.Optimum.Allocation;
        var attained = drop.Beams.Receive(x).Sinrs().Min();
        var dense = new DenseSampler(drop.Network, scheme, instant: false, blocks: 101) { Prices = drop.Precoded.Prices };
        Assert.InRange(MaxMinOf(0, seed: 0) / attained, 1 - 1e-3, 1 + gap.Value);
        Assert.All([0.003, 0.03, 0.3], (size, seed) => Assert.InRange(MaxMinOf(size, seed) / attained, 0.1, 1 + gap.Value));

        double MaxMinOf(double size, int seed)
        {
            var (network, random) = (drop.Network, new Random(seed));
            var beams = new PrecodedBeams(network, drop.Settings.Precoder.IsJoint, Arena.Heap);
            foreach (var links in Enumerable.Range(0, network.Links.Count).GroupBy(beams.BeamOf))
            {
                var mix = CreateVector.Dense(network.Users, _ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5));
                dense.Change = (w, h) => w + ((h * mix).Normalize(2) * size * w.L2Norm());
                int[] arrays = [.. links.Select(link => network.Links.ArrayOf[link])];
                var (means, variances, shares, _) = dense.Moments(beams.Beams.UserOf[links.Key], arrays);
                var rho = Math.Pow(10, network.Radio.PilotSnrDb / 10);
                beams.Set(links.Key, new(shares, 1, [.. means.Select(mean => mean * Math.Sqrt(rho))], [.. variances.Select(own => own * rho)]));
            }

            var problem = new PowerProblem(beams.Beams, beams.Limits, new(Algorithm.Newton, 1e-8, new()), Workers.Single);
            return MaxMinPolicy.Solve(problem).Bracket.Lower;
        }
    }

    [Theory]
    [InlineData("random")]
    [InlineData("fixed")]
    public void VerifyPassesOnFreshDrawsUnlessTheMomentsAreCorrupt(string phase)
    {
        string[] verify =
        [
            "verify", Write("study.yaml", Yaml), "--sweep", Both, "--set=precoding.realizations=20000", "--realizations=2000",
            "--set=channel.rician_k_db=0", $"--set=channel.line_of_sight_phase={phase}",
        ];
        Assert.Equal(Enumerable.Repeat("ok", 12), Command(verify).Rows.Select(row => row.Text("status")));
        var corrupt = Command(verify, "", new() { Corrupt = beams => Vectors.Scale(beams.Signal, 1.15, beams.Signal) });
        Assert.Equal(2, Row.Parse(corrupt.Output).Where(row => row.Text("status") == "mismatch").DistinctBy(row => row.Text("precoding.scheme")).Count());
    }

    [Fact]
    public void TheBytesDoNotDependOnThreadsOrResumption()
    {
        string[] study = ["--sweep", Both, "--set=drops=3", "--set=precoding.realizations=700", "--level=links"];
        var expected = Run(Yaml, [.. study, "--threads=1"]).Ok().Output;
        Assert.Equal(expected, Run(Yaml, [.. study, "--threads=5"]).Output);
        Run(Yaml, [.. study, "--checkpoint", PathOf("kept"), "--shard=1/2"]).Ok();
        Assert.Equal(expected, Run(Yaml, [.. study, "--checkpoint", PathOf("kept")]).Says("has 3 of 6 drops").Output);
    }

    [Fact]
    public void AUserThatKnowsItsGainsDoesBetterOnTheSameBeams()
    {
        var rows = Run(Yaml, "--set=precoding.realizations=2000", "--level=users", "--sweep", Both, "--sweep=radio.se_bound=hardening,perfect").Rows;
        foreach (var pair in rows.GroupBy(row => (row.Text("precoding.scheme"), row["user"])))
        {
            Assert.Equal(pair.First()["sinr"], pair.Last()["sinr"]);
            Assert.InRange(pair.Last()["se"] / pair.First()["se"], 1, 1.8);
        }
    }

    [Fact]
    public void ASearchThatIsCutShortSaysSoAndStaysTrue()
    {
        var best = Run(Yaml, "--level=users").Rows[0]["sinr"];
        string[] run = ["run", Write("study.yaml", Yaml)];
        var cut = Command(run, "", new() { StepLimits = new(Passes: 1) });
        cut.Fails(3, "not shown optimal to precoding.tolerance");
        var row = Row.Parse(cut.Output)[0];
        var sinr = SpectralEfficiency.SinrFor(row["min_se"], preLog: 1 - (3 / 200.0));
        Assert.Equal("uncertified", row.Text("status"));
        Assert.InRange(best, sinr, sinr * (1 + row["gap"]));
    }

    [Fact]
    public void OneDropReportsItsProgress()
    {
        var study = Study.Load(Write("study.yaml", Yaml));
        List<double> steps = [];
        using var run = new StudyRun(study, new(study, Workers.Single), []) { Advance = steps.Add };
        Assert.Single(run.Results(0, 1, study.Policies));
        Assert.True(steps.Count > 2 && steps.Min() > 0, string.Join(' ', steps));
        Close.Absolute(1, steps.Sum(), 1e-12);
    }

    [Theory]
    [InlineData("power.policies=equal,max-min", "needs power.policies: [max-min]")]
    [InlineData("pilots.estimator=ls", "needs pilots.estimator: mmse or perfect")]
    [InlineData("precoding.normalization=instant", "needs precoding.normalization: average")]
    [InlineData("precoding.transmission=non-coherent", "needs precoding.transmission: coherent")]
    [InlineData("arrays.phase_error_deg=5", "needs arrays.phase_error_deg: 0")]
    [InlineData("precoding.tolerance=1e-6", "precoding.tolerance")]
    public void WhatTheProofDoesNotCoverIsRefused(string change, string message) => Run(Yaml, "--set", change).IsRefused(message);
}
