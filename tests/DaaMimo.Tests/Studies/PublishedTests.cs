using DaaMimo.Studies;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Studies;

/// <summary>
/// Short, seeded versions of docs/published.md. Each value may miss by what the full figure is allowed, plus three
/// standard errors of these few drops.
/// </summary>
public class PublishedTests : Sandbox
{
    [Theory]
    [InlineData("independent", 10, 14, 0.08)]
    [InlineData("two-component", 80, 8.12, 0.15)]
    public void NgosWorstUsersGetTheirRate(string model, int drops, double mbps, double allowed)
    {
        var ses = Drops("ngo-2017", drops, $"channel.shadowing_model={model}", "power.policies=max-min");
        Agrees(mbps, allowed * mbps, ses, se => 20 * Percentile(se, 5));
    }

    // Max-min gives a drop's users one rate, so 80 drops leave their 5th percentile to the worst four.
    [SkippableFact]
    [Trait("Runs", "Process")]
    public void NgosRateUnderCorrelatedShadowingIsMetWithinSevenPercent()
    {
        Skip.IfNot(Processes.IsInstalled, "Slow: .ci/run runs it on the installed tool.");
        string[] settings = ["drops=2000", "channel.shadowing_model=two-component", "power.policies=max-min"];
        string[] run = ["run", Repository.Example("ngo-2017"), .. settings.Select(setting => $"--set={setting}")];
        var row = Assert.Single(Processes.StartTool(Folder, run).Finish().Rows);
        Close.Relative(8.12, 20 * row["p05_se"], 0.07); // Three standard errors.
    }

    [Theory]
    [InlineData("mr", "fractional", 0, 0.1, 0.28, 0.64, 0.96)]
    [InlineData("mr", "fractional", 0.5, 0.1, 0.82, 1.37, 2.13)]
    [InlineData("mr", "sum-se", 0.5, 0.2, 0.91, 1.99, 2.63)]
    [InlineData("mr", "proportional-fair", 0.5, 0.1, 1.26, 1.85, 2.42)]
    [InlineData("rzf", "fractional", 0, 0.1, 0.93, 1.48, 2.46)]
    [InlineData("rzf", "fractional", 0.5, 0.2, 1.17, double.NaN, 2.81)]
    [InlineData("rzf", "sum-se", 0.5, 0.1, 1.79, 2.46, 2.97)]
    [InlineData("rzf", "proportional-fair", 0.5, 0.1, 1.88, 2.43, 2.90)]
    public void ZahersCurvesPassThroughTheirPercentiles(
        string scheme, string policy, double exponent, double allowed, params double[] published)
    {
        var setExponent = FormattableString.Invariant($"power.fractional_exponent={exponent}");
        var drops = Drops("zaher-2023", 30, $"precoding.scheme={scheme}", $"power.policies={policy}", setExponent);
        var points = new[] { 10, 50, 90 }.PairWith(published);
        foreach (var (percent, value) in points.Where(point => !double.IsNaN(point.Second)))
        {
            Agrees(value, allowed, drops, se => Percentile(se, percent));
        }
    }

    [Theory]
    [InlineData(10, 5.82)]
    [InlineData(20, 9.81)]
    [InlineData(50, 17.17)]
    public void TheBooksCellsGetTheirSumUnderMaximumRatio(int antennas, double sumSe)
    {
        var drops = Drops("massive-mimo-networks", 4, $"arrays.antennas={antennas}");
        Agrees(sumSe, 0.06 * sumSe, drops, se => 10 * se.Mean());
    }

    [Theory]
    [InlineData("coherent", 2.216)]
    [InlineData("non-coherent", 0.736)]
    public void ZhengsUsersGetTheirMeanSe(string transmission, double mean) => Close.Relative(
        mean, Drops("zheng-2021", 60, $"precoding.transmission={transmission}").SelectMany(se => se).Mean(), 0.07);

    // One drop scatters by about 3 %. The hardening bound is over 20 % lower for all but mr.
    [Theory]
    [InlineData("mr", 9.81)]
    [InlineData("zf", 18.52)]
    [InlineData("rzf", 20.10)]
    [InlineData("s-mmse", 21.74)]
    [InlineData("l-mmse", 22.81)]
    public void TheBooksPrecodersGetTheirSumUnderItsOwnBound(string scheme, double sumSe)
    {
        string[] settings = [$"precoding.scheme={scheme}", "arrays.antennas=20", "precoding.realizations=200"];
        Close.Relative(sumSe, 10 * Drops("massive-mimo-precoders", 6, settings).SelectMany(se => se).Mean(), 0.07);
    }

    // One drop scatters by 0.4 %.
    [Fact]
    public void MaisNetworkGetsItsEnergyEfficiency()
    {
        var result = Study.Load(Repository.Example("mai-2022")).Run().Single().Policies[0];
        Close.Relative(5.52, result.EnergyEfficiencyMbitJ.Value, 0.03);
        Close.Relative(20 * result.SumSe / result.ConsumedPowerW.Value, result.EnergyEfficiencyMbitJ.Value, 1e-12);
    }

    // The book's own curves are not at hand, so this holds only what its chapter on power control concludes.
    [Fact]
    public void InTheCellFreeBooksSetUpJointPrecodingWinsAndEachPolicyWinsItsOwnMeasure()
    {
        var path = Repository.Example("cell-free-book");
        var rows = Command("run", path, "--set", "drops=2", "--set", "precoding.realizations=200").Rows;
        Assert.All(rows.Take(3).PairWith(rows.Skip(3)), two => Assert.True(two.Second["sum_se"] > two.First["sum_se"]));
        foreach (var scheme in rows.Chunk(3))
        {
            Assert.Equal("max-min", scheme.MaxBy(row => row["min_se"]).Text("policy"));
            Assert.Equal("sum-se", scheme.MaxBy(row => row["sum_se"]).Text("policy"));
        }
    }

    private static double Percentile(IEnumerable<double> values, int percent) =>
        values.QuantileCustom(percent / 100.0, QuantileDefinition.R7);

    private static List<double[]> Drops(string example, int drops, params string[] settings)
    {
        var study = Study.Load(Repository.Example(example), [$"drops={drops}", .. settings]);
        return [.. study.Run().Select(drop => drop.Policies[0].Se.ToArray())];
    }

    private static void Agrees(
        double published, double allowed, List<double[]> drops, Func<IEnumerable<double>, double> statistic)
    {
        var random = new Random(1);
        List<double> Resample() => [.. drops.SelectMany(_ => drops[random.Next(drops.Count)])];
        var stderr = Enumerable.Range(0, 200).Select(_ => statistic(Resample())).StandardDeviation();
        Assert.InRange(stderr, 0, 0.15 * published);
        Close.Absolute(published, statistic(drops.SelectMany(se => se)), allowed + (3 * stderr));
    }
}
