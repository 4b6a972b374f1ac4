using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Studies;

public class SummaryTests : Sandbox
{
    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void TheSummaryFollowsFromTheUsersRows(int drops)
    {
        var summary = Rows(drops, "summary");
        foreach (var (row, users) in summary.PairWith(Rows(drops, "users").GroupBy(user => user.Text("policy"))))
        {
            var byDrop = users.GroupBy(user => user["drop"], user => user["se"]).ToList();
            var sumSe = byDrop.Average(drop => drop.Sum());
            var p05 = users.Select(user => user["se"]).QuantileCustom(0.05, QuantileDefinition.R7);
            Close.Relative(sumSe, row["sum_se"], 1e-8);
            Close.Relative(sumSe / 3, row["sum_se_per_cell"], 1e-8);
            Close.Relative(byDrop.Average(drop => drop.Min()), row["min_se"], 1e-8);
            Close.Relative(p05, row["p05_se"], 1e-8);
            Close.Absolute(100 * ((row["sum_se"] / summary[0]["sum_se"]) - 1), row["sum_se_gain_pct"], 1e-6);
        }
    }

    [Fact]
    public void TheStandardErrorIsThatOfTheDropsSums()
    {
        foreach (var (row, users) in Rows(37, "summary").PairWith(Rows(37, "users").GroupBy(u => u.Text("policy"))))
        {
            var sums = users.GroupBy(user => user["drop"], user => user["se"]).Select(drop => drop.Sum());
            Close.Relative(sums.StandardDeviation() / Math.Sqrt(37), row["sum_se_stderr"], 1e-7);
        }
    }

    [Theory]
    [InlineData(1, "sum_se_stderr")]
    [InlineData(9, "p05_se_stderr")]
    public void TooFewDropsHaveNoStandardError(int drops, string column)
    {
        Assert.Equal(["", ""], Rows(drops, "summary").Select(row => row.Text(column)));
        Assert.All(Rows(drops + 1, "summary"), row => Assert.True(row[column] > 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void TheGapIsTheLargestOfAnyDrop(int drops)
    {
        var gaps = Rows(drops, "drops").Where(row => row.Text("gap") != "").Select(row => row["gap"]);
        Assert.Equal(gaps.Max(), Rows(drops, "summary")[1]["gap"]);
    }

    [Theory]
    [InlineData("max-min")]
    [InlineData("fractional")]
    public void ThePercentilesErrorIsItsScatterOverSeeds(string policy)
    {
        const string Yaml = Small + "drops: 50\nchannel: {shadowing_db: 6}";
        var rows = Run(Yaml, "--set", $"power.policies={policy}", "--sweep", "seed=1:40").Rows;
        var scatter = rows.Select(row => row["p05_se"]).StandardDeviation();
        Assert.InRange(rows.Average(row => row["p05_se_stderr"]) / scatter, 0.5, 2);
    }

    private List<Row> Rows(int drops, string level) => Run($"{Small}drops: {drops}", "--level", level).Rows;
}
