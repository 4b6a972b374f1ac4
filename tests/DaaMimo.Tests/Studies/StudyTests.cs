using DaaMimo.Studies;

namespace DaaMimo.Tests.Studies;

public class StudyTests : Sandbox
{
    private static readonly string Example = Repository.Example("paper-power-control");

    [Fact]
    public void AUsersSinrFollowsFromItsReceivedPowers()
    {
        var users = Run($"{Small}drops: 37", "--level", "users").Rows;
        Assert.Equal(37 * 2 * 9, users.Count);
        foreach (var user in users)
        {
            Close.Relative(user["signal"] / (user["noncoherent"] + user["coherent"] + 1), user["sinr"], 1e-8);
        }
    }

    [Theory]
    [InlineData("summary", "policy,drops,sum_se,sum_se_per_cell,sum_se_stderr,sum_se_gain_pct,"
        + "min_se,p05_se,peak_load,gap,status,se_stderr,unserved,total_power_w,coverage,p05_se_stderr")]
    [InlineData("drops", "drop,policy,sum_se,sum_se_per_cell,min_se,peak_load,gap,status,"
        + "se_stderr,unserved,total_power_w,coverage")]
    [InlineData("users", "drop,policy,cell,user,pilot,se,sinr,signal,noncoherent,coherent,status,x_m,y_m,sensitivity")]
    [InlineData("links", "drop,policy,cell,user,array,nu,power_share,status,gain_db,power_w")]
    public void TheColumnsAreThePromisedOnes(string level, string header)
    {
        var csv = Run(Small, "--level", level, "--sweep", "seed=1,2").Output;
        Assert.StartsWith($"seed,{header}\n1,", csv, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{arrays: {antennas: 8}, users: {placement: random}, "
        + "power: {policies: [equal, max-min, sum-se]}, drops: 7}")]
    [InlineData("{network: {cells: 25}, arrays: {antennas: 12}, radio: {pilot_power_dbm: 70}}")]
    [InlineData("{network: {cells: 7}, arrays: {antennas: 12}, power: {solver: bisection, limit: per-array}}")]
    [Trait("Runs", "Process")]
    public void ThreadsAndProcessesChangeNoByte(string yaml)
    {
        var expected = Run(yaml, "--level", "links", "--threads", "1").Ok().Output;
        Assert.Equal(expected, Run(yaml, "--level", "links", "--threads", "2").Output);
        Assert.Equal(expected, Run(yaml, "--level", "links", "--threads", "5").Output);
        Assert.Equal(expected, Processes.StartTool(Folder, "run", "study.yaml", "--level", "links").Finish().Output);
    }

    // The tool itself has only the invariant culture, but a program that calls the library may have any.
    [Theory]
    [InlineData("--level=links")]
    [InlineData("--table")]
    public void ADecimalCommaChangesNoByte(string option)
    {
        const string Yaml = Small + "drops: 2\nsweep: {channel.shadowing_db: [0.5, 2.25]}";
        string[] options = [option, "--set", "power.policies=equal,max-min", "--threads", "2"];
        var expected = Run(Yaml, options).Ok().Says("peak load is 1.");
        var culture = CultureInfo.CurrentCulture;
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        german.NumberFormat.NumberDecimalSeparator = ",";
        german.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.CurrentCulture = german;
        try
        {
            Assert.Equal("0,5", $"{0.5}");
            Assert.Equal(expected, Run(Yaml, options));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void TheLibraryLoadsRunsAndReads()
    {
        var study = Study.Load(Example, "arrays.antennas=60");
        var maxMin = study.Run().Single().Policies[1];
        Assert.Equal(("max-min", "optimal", 31.52), (maxMin.Policy, maxMin.Status, Math.Round(maxMin.SumSe / 7, 2)));
    }

    [Fact]
    public void ASoundStudyLoadsWithoutWarnings() => Assert.Empty(Study.Load(Example, "arrays.antennas=60").Warnings);

    [Fact]
    public void ADropNamesItsPoint() =>
        Assert.Equal("10", Study.Load(Example).Run(threads: 1).First().Point["arrays.antennas"]);

    [Fact]
    public void ADropListsItsUnservedUsersFromOne()
    {
        var path = Write("study.yaml", Small + "drops: 40");
        var drops = Study.Load(path, "users.min_gain_db=-124.5").Run().ToList();
        Assert.Contains(drops, drop => drop.UnservedUsers.Count > 0);
        foreach (var drop in drops)
        {
            var withoutSe = Enumerable.Range(1, 9).Where(user => drop.Policies[0].Se[user - 1] == 0);
            Assert.Equal(withoutSe, drop.UnservedUsers);
        }
    }

    [Fact]
    public void ARunCanBeCancelled()
    {
        var drops = Study.Load(Example).Run(2, new CancellationToken(canceled: true));
        Assert.ThrowsAny<OperationCanceledException>(() => drops.ToList());
    }

    // Each would take minutes.
    [Theory]
    [InlineData("precoding: {scheme: mmse, realizations: 10000000}")]
    [InlineData("{network: {cells: 37}, arrays: {antennas: 8}, power: {policies: [energy-efficiency], target_se: 0.05, tolerance: 1e-9}, drops: 100}")]
    public void ARunUnderWayNoticesCancellation(string yaml)
    {
        var study = Study.Load(Write("study.yaml", yaml));
        using var cancellation = new CancellationTokenSource(TimeSpan.FromSeconds(0.5));
        Assert.ThrowsAny<OperationCanceledException>(() => study.Run(2, cancellation.Token).ToList());
    }

    [Fact]
    public void AStudyThatWasLeftEarlyRunsAgain()
    {
        var drops = Study.Load(Write("study.yaml", Small + "drops: 50")).Run(threads: 2);
        Assert.Equal(drops.First().Policies[1].Se, drops.ToList()[0].Policies[1].Se);
    }

    [Fact]
    public void AllErrorsAreListedAtOnce()
    {
        var path = Write("bad.yaml", "drops: 0\nsed: 1");
        Assert.Equal(2, Assert.Throws<InputException>(() => Study.Load(path)).Errors.Count);
    }
}
