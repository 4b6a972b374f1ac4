using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Precoding;

public class SamplingTests : Sandbox
{
    private const string Fixed = """
        network: {cells: 2, cell_radius_m: 200}
        arrays: {per_cell: 3, antennas: 4, radius_m: 90}
        users: {per_cell: 4, radius_m: 140, first_angle_deg: 20}
        pilots: {length: 3}
        clusters: {rule: strongest, size: 2}
        channel: {angular_spread_deg: 30}
        power: {policies: [fractional], limit: per-array}

        """;

    private const string OneArray = """
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 10, radius_m: 0}
        users: {per_cell: 3, radius_m: 300, first_angle_deg: 10}
        precoding: {scheme: zf}
        power: {policies: [fractional]}

        """;

    [Fact]
    public void ZeroForcingOnUncorrelatedChannelsGivesItsClosedForm()
    {
        var drop = Prepare("""
            network: {cells: 2, cell_radius_m: 300}
            arrays: {per_cell: 1, antennas: 12, radius_m: 0}
            users: {placement: random, per_cell: 4, min_distance_m: 100}
            channel: {model: uncorrelated}
            precoding: {scheme: zf, realizations: 200000}
            """);
        var (network, beams) = (drop.Network, drop.Beams);
        var (rho, noise) = (Math.Pow(10, network.Radio.PilotSnrDb / 10), Math.Pow(10, -network.DownlinkSnrDb / 10));
        for (var user = 0; user < 8; user++)
        {
            // Every user's estimate lies in the span of the array's own four, so only its error and its own pilot's beam reach it.
            double Gain(int u) => Math.Pow(10, network.GainDb(user / 4, u) / 10);
            double Estimate(int u) => rho * Gain(u) * Gain(u) / (1 + (rho * (Gain(u % 4) + Gain(4 + (u % 4)))));
            for (var u = 0; u < 8; u++)
            {
                var mean = u % 4 == user % 4 ? Math.Sqrt((12 - 4) * Estimate(u)) : 0;
                Close.Relative(mean, beams.Mean(user, u).Real * Math.Sqrt(noise), 2e-3);
                Close.Relative(Gain(u) - Estimate(u), beams.Noncoherent[user, u] * noise, 1e-6);
            }
        }
    }

    [Fact]
    public void TheSamplerOnMaximumRatioGivesChiZetaAndXi()
    {
        var plan = new TestNetwork(ArraysPerCell: 2, UsersPerCell: 3, Pilots: 2).Plan(Scheme.Mr, blocks: 400_000);
        var network = plan.Network;
        var exact = ClosedForm.Compute(plan, Workers.Single, Arena.Heap);
        var sampled = Sampler.Compute(plan, Workers.Single);
        for (var link = 0; link < network.Links.Count; link++)
        {
            Close.Relative(exact.Chi[link], sampled.Chi[link], 1e-9);
            Close.Relative(Math.Pow(10, network.GainDb(network.Links.ArrayOf[link], network.Links.UserOf[link]) / 10), sampled.Gain[link], 1e-12);
            for (var u = 0; u < network.Users; u++)
            {
                var variance = exact.Beams.Noncoherent[link, u];
                var error = exact.Beams.Mean(link, u) - sampled.Beams.Mean(link, u);
                Close.Absolute(0, error.Magnitude, 0.01 * Math.Sqrt(variance));
                Close.Relative(variance, sampled.Beams.Noncoherent[link, u], 0.02);
            }
        }
    }

    [Theory]
    [InlineData("lp-mmse", "average")]
    [InlineData("p-mmse", "average")]
    [InlineData("p-rzf", "instant")]
    public void TheStandardErrorIsThatOfTheScatter(string scheme, string normalization)
    {
        var yaml = $"{Fixed}precoding: {{scheme: {scheme}, normalization: {normalization}, realizations: 500}}\ndrops: 150";
        var scatter = Math.Sqrt(Run(yaml, "--level", "users").Rows.GroupBy(row => row["user"], row => row["se"]).Average(se => se.Variance()));
        var summary = Run(yaml).Rows.Single();
        Assert.InRange(summary["se_stderr"] / scatter, 1 / 1.4, 1.4);
        Close.Relative(Math.Sqrt(Run(yaml, "--level", "drops").Rows.Average(row => Math.Pow(row["se_stderr"], 2))), summary["se_stderr"], 1e-8);
    }

    [Fact]
    public void RowsSayWhatIsSampled()
    {
        string[] both = ["--sweep", "precoding.scheme=mr,p-mmse", "--set", "power.policies=equal-per-cell,max-min"];
        var rows = Run(Fixed, both).Rows;
        Assert.Equal(["exact", "optimal", "sampled", "optimal"], rows.Select(row => row.Text("status")));
        Assert.Equal([true, true, false, false], rows.Select(row => row.Text("se_stderr") == ""));

        var links = Run(Fixed, [.. both, "--level", "links"]).Rows;
        Assert.Equal(4 * 8 * 2, links.Count);
        Assert.All(links, link => Assert.Equal(link.Text("precoding.scheme") != "mr", link.Text("nu") == ""));
        var spent = links.Where(link => link.Text("status") == "sampled").GroupBy(link => link["array"], link => link["power_share"]);
        Close.Relative(1.0 / 3, spent.Max(array => array.Sum()), 1e-8);
    }

    [Theory]
    [InlineData("rzf")]
    [InlineData("mmse")]
    public void TheBytesDoNotDependOnThreadsShardsOrResumption(string scheme)
    {
        var yaml = $"{Fixed}precoding: {{scheme: {scheme}, realizations: 1003}}\ndrops: 3";
        var expected = Run(yaml, "--level", "drops", "--threads", "1").Ok().Output;
        Assert.Equal(expected, Run(yaml, "--level", "drops", "--threads", "7").Output);
        Run(yaml, "--checkpoint", PathOf("kept"), "--shard", "2/3", "--threads", "5").Ok();
        Assert.Equal(expected, Run(yaml, "--level", "drops", "--checkpoint", PathOf("kept")).Output);
        Assert.Equal(expected, Run(yaml, "--level", "drops", "--checkpoint", PathOf("kept")).Output);
        Assert.NotEqual(expected, Run(yaml, "--level", "drops", "--set", "seed=2").Output);
    }

    [Fact]
    public void MemoryDoesNotGrowWithTheRealizations()
    {
        long Allocated(int realizations)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Sampler.Compute(new TestNetwork().Plan(Scheme.PMmse, realizations), Workers.Single);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var few = Allocated(10_000);
        Assert.InRange(Allocated(200_000), 0, 1.1 * few);
    }

    [Theory]
    [InlineData("arrays.antennas=4", "array 1 has 4 antennas, but needs 5")]
    [InlineData("pilots.length=2", "array 1 serves users 1 and 3 on one pilot")]
    public void ImpossibleZeroForcingIsRefusedBeforeAnyWork(string setting, string cause) =>
        Check(OneArray, "--set", setting).IsRefused("study.yaml:4", cause, "rzf");

    [Fact]
    public void ZeroForcingOfUsersInOneDirectionIsRefused() =>
        Run(OneArray, "--set", "channel.angular_spread_deg=0", "--set", "users.per_cell=2", "--set", "users.first_angle_deg=0")
            .IsRefused("array 1 sees its users in too few directions", "rzf");

    [Fact]
    public void ZeroForcingWithNoSpreadWarnsOfItsTailEvenFromACheckpoint()
    {
        string[] narrow = ["--set", "channel.angular_spread_deg=0"];
        Assert.All([1, 2], _ => Assert.Matches(
            "few blocks hold most of a zf beam's power at array 1.*instant.*rzf", Run(OneArray, [.. narrow, "--checkpoint", PathOf("kept")]).Ok().Messages));
        Assert.Equal("", Run(OneArray, [.. narrow, "--set", "precoding.normalization=instant"]).Ok().Messages);
        Assert.Equal("", Run(OneArray, "--set", "channel.angular_spread_deg=30", "--set", "drops=50").Ok().Messages);
    }

    [Fact]
    public void ANoisySampleAsksForMoreRealizations()
    {
        const string Single = """
            network: {cells: 1}
            arrays: {per_cell: 1, antennas: 1}
            users: {per_cell: 3}
            precoding: {normalization: instant, realizations: 100}
            power: {policies: [fractional]}
            drops: 20
            """;
        Assert.Contains("Raise precoding.realizations", Run(Single).Ok().Messages, StringComparison.Ordinal);
        Assert.Equal("", Run(Single, "--set", "precoding.realizations=2000").Ok().Messages);
    }

    [Fact]
    public void AJointClusterTooLargeForMemoryIsRefused() =>
        Run("{network: {cells: 1}, arrays: {per_cell: 400, antennas: 2000}, users: {per_cell: 100}, precoding: {scheme: p-mmse}}")
            .IsRefused("a cluster of 400 arrays", "memory", "clusters.rule: strongest", "lp-mmse");
}
