using DaaMimo.Studies;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Tests.Studies;

public class StudyTests : Sandbox
{
    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void TheSummaryFollowsFromTheUsersRows(int drops)
    {
        var yaml = $"{Small}drops: {drops}";
        var (summary, users, byDrop) = (Run(yaml).Rows, Run(yaml, "--level", "users").Rows, Run(yaml, "--level", "drops").Rows);
        foreach (var row in summary)
        {
            var own = users.FindAll(user => user.Text("policy") == row.Text("policy"));
            var sums = own.GroupBy(user => user["drop"]).Select(drop => drop.Sum(user => user["se"])).ToList();
            Close.Relative(sums.Average(), row["sum_se"], 1e-8);
            Close.Relative(sums.Average() / 3, row["sum_se_per_cell"], 1e-8);
            Close.Relative(own.GroupBy(user => user["drop"]).Average(drop => drop.Min(user => user["se"])), row["min_se"], 1e-8);
            Close.Relative(own.Select(user => user["se"]).QuantileCustom(0.05, QuantileDefinition.R7), row["p05_se"], 1e-8);
            Close.Absolute(100 * ((row["sum_se"] / summary[0]["sum_se"]) - 1), row["sum_se_gain_pct"], 1e-6);
            Assert.Equal(drops == 1, row.Text("sum_se_stderr") == "");
            Close.Relative(drops == 1 ? 0 : sums.StandardDeviation() / Math.Sqrt(drops), drops == 1 ? 0 : row["sum_se_stderr"], 1e-7);
        }

        Assert.Equal(byDrop.Where(row => row.Text("gap") != "").Max(row => row["gap"]), summary[1]["gap"]);
        Assert.All(users, user => Close.Relative(user["signal"] / (user["noncoherent"] + user["coherent"] + 1), user["sinr"], 1e-8));
    }

    [Theory]
    [InlineData("summary", "policy,drops,sum_se,sum_se_per_cell,sum_se_stderr,sum_se_gain_pct,min_se,p05_se,peak_load,gap,status,se_stderr,unserved,total_power_w,coverage,p05_se_stderr")]
    [InlineData("drops", "drop,policy,sum_se,sum_se_per_cell,min_se,peak_load,gap,status,se_stderr,unserved,total_power_w,coverage")]
    [InlineData("users", "drop,policy,cell,user,pilot,se,sinr,signal,noncoherent,coherent,status,x_m,y_m")]
    [InlineData("links", "drop,policy,cell,user,array,nu,power_share,status,gain_db,power_w")]
    public void TheColumnsAreThePromisedOnes(string level, string header) =>
        Assert.StartsWith($"seed,{header}\n1,", Run(Small, "--level", level, "--sweep", "seed=1,2").Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("{arrays: {antennas: 8}, users: {placement: random}, power: {policies: [equal, max-min, sum-se]}, drops: 7}")]
    [InlineData("{network: {cells: 25}, arrays: {antennas: 12}, radio: {pilot_power_dbm: 70}}")]
    [InlineData("{network: {cells: 7}, arrays: {antennas: 12}, power: {solver: bisection, limit: per-array}}")]
    [Trait("Runs", "Process")]
    public void ThreadsAndLocaleChangeNoByte(string yaml)
    {
        var expected = Run(yaml, "--level", "links", "--threads", "1").Ok().Output;
        Assert.Equal(expected, Run(yaml, "--level", "links", "--threads", "2").Output);
        var (culture, german) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        Assert.Equal(expected, Run(yaml, "--level", "links", "--threads", "5").Output);
        CultureInfo.CurrentCulture = culture;
        Assert.Equal(expected, Processes.Start(Processes.Tool, Folder, ["run", "study.yaml", "--level", "links"], ("LC_ALL", "de_DE.UTF-8")).Finish().Output);
    }

    [Fact]
    public void TheLibraryLoadsRunsAndReads()
    {
        var study = Study.Load(Repository.Example("paper-power-control"), "arrays.antennas=60");
        var maxMin = study.Run().Single().Policies[1];
        Assert.Equal(("max-min", "optimal", 31.52), (maxMin.Policy, maxMin.Status, Math.Round(maxMin.SumSe / 7, 2)));
        Assert.Empty(study.Warnings);

        var swept = Study.Load(Repository.Example("paper-power-control"));
        Assert.Equal("10", swept.Run(threads: 1).First().Point["arrays.antennas"]);
        Assert.ThrowsAny<OperationCanceledException>(() => swept.Run(2, new CancellationToken(canceled: true)).ToList());
        Assert.Equal(2, Assert.Throws<InputException>(() => Study.Load(Write("bad.yaml", "drops: 0\nsed: 1"))).Errors.Count);
    }
}
