using DaaMimo.Studies;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Studies;

/// <summary>
/// Short, seeded versions of docs/published.md. Each value may miss by what the full figure is allowed, plus three of the
/// standard errors that these few drops have.
/// </summary>
public class PublishedTests : Sandbox
{
    [Theory]
    [InlineData("independent", 10, 14, 0.08)]
    [InlineData("two-component", 80, 8.12, 0.15)]
    public void NgosWorstUsersGetTheirRate(string model, int drops, double mbps, double allowed) =>
        Agrees(mbps, allowed * mbps, Drops("ngo-2017", drops, $"channel.shadowing_model={model}", "power.policies=max-min"), se => 20 * Percentile(se, 5));

    [Theory]
    [InlineData("mr", "fractional", 0, 0.1, 0.28, 0.64, 0.96)]
    [InlineData("mr", "fractional", 0.5, 0.1, 0.82, 1.37, 2.13)]
    [InlineData("mr", "sum-se", 0.5, 0.2, 0.91, 1.99, 2.63)]
    [InlineData("mr", "proportional-fair", 0.5, 0.1, 1.26, 1.85, 2.42)]
    [InlineData("rzf", "fractional", 0, 0.1, 0.93, 1.48, 2.46)]
    [InlineData("rzf", "fractional", 0.5, 0.2, 1.17, double.NaN, 2.81)]
    [InlineData("rzf", "sum-se", 0.5, 0.1, 1.79, 2.46, 2.97)]
    [InlineData("rzf", "proportional-fair", 0.5, 0.1, 1.88, 2.43, 2.90)]
    public void ZahersCurvesPassThroughTheirPercentiles(string scheme, string policy, double exponent, double allowed, params double[] published)
    {
        var drops = Drops("zaher-2023", 30, $"precoding.scheme={scheme}", $"power.policies={policy}", FormattableString.Invariant($"power.fractional_exponent={exponent}"));
        foreach (var (percent, value) in new[] { 10, 50, 90 }.Zip(published).Where(point => !double.IsNaN(point.Second)))
        {
            Agrees(value, allowed, drops, se => Percentile(se, percent));
        }
    }

    [Theory]
    [InlineData(10, 5.82)]
    [InlineData(20, 9.81)]
    [InlineData(50, 17.17)]
    public void TheBooksCellsGetTheirSumUnderMaximumRatio(int antennas, double sumSe) =>
        Agrees(sumSe, 0.06 * sumSe, Drops("massive-mimo-networks", 4, $"arrays.antennas={antennas}"), se => 10 * se.Mean());

    // The book's own curves are not at hand, so this holds only what its chapter on power control concludes.
    [Fact]
    public void InTheCellFreeBooksSetUpJointPrecodingWinsAndEachPolicyWinsItsOwnMeasure()
    {
        var rows = Command("run", Repository.Example("cell-free-book"), "--set", "drops=2", "--set", "precoding.realizations=200").Rows;
        Assert.All(rows.Take(3).Zip(rows.Skip(3)), pair => Assert.True(pair.Second["sum_se"] > pair.First["sum_se"]));
        foreach (var scheme in rows.Chunk(3))
        {
            Assert.Equal(("max-min", "sum-se"), (scheme.MaxBy(row => row["min_se"]).Text("policy"), scheme.MaxBy(row => row["sum_se"]).Text("policy")));
        }
    }

    private static double Percentile(IEnumerable<double> values, int percent) => values.QuantileCustom(percent / 100.0, QuantileDefinition.R7);

    private static List<double[]> Drops(string example, int drops, params string[] settings) =>
        [.. Study.Load(Repository.Example(example), [$"drops={drops}", .. settings]).Run().Select(drop => drop.Policies[0].Se.ToArray())];

    private static void Agrees(double published, double allowed, List<double[]> drops, Func<IEnumerable<double>, double> statistic)
    {
        var random = new Random(1);
        var stderr = Enumerable.Range(0, 200).Select(_ => statistic(drops.SelectMany(_ => drops[random.Next(drops.Count)]).ToList())).StandardDeviation();
        Assert.InRange(stderr, 0, 0.15 * published);
        Close.Absolute(published, statistic(drops.SelectMany(se => se)), allowed + (3 * stderr));
    }
}
