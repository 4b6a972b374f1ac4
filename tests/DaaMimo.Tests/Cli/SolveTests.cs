using DaaMimo.Files.Binary;

namespace DaaMimo.Tests.Cli;

public class SolveTests : Sandbox
{
    // Two users, of which the second has two beams, and a limit for each beam.
    private static readonly Dictionary<string, (int[] Shape, double[] Values)> Valid = new()
    {
        ["mean"] = ([2, 3], [2, 0.1, 0.1, 0.2, 1, 1]),
        ["variance"] = ([2, 3], [1, 1, 1, 1, 1, 1]),
        ["user"] = ([3], [1, 2, 2]),
        ["share"] = ([3, 3], [1, 0, 0, 0, 1, 0, 0, 0, 1]),
        ["limit"] = ([], [1]),
        ["noise"] = ([2], [1, 1]),
    };

    private static readonly string Stacked = Saved("stacked.npz");

    [Theory]
    [InlineData("stacked.npz", 2, "newton")]
    [InlineData("stacked.npz", 2, "bisection")]
    [InlineData("stacked-compressed.npz", 2, "newton")]
    [InlineData("stacked-scipy.mat", 2, "newton")]
    [InlineData("stacked-octave.mat", 2, "newton")]
    [InlineData("sparse-octave.mat", 1, "newton")]
    public void EverySavedFormGivesTheSinrOfEcos(string file, int problems, string solver)
    {
        var expected = File.ReadAllLines(Saved("expected.txt")).Select(line => double.Parse(line, CultureInfo.InvariantCulture));
        var rows = Command("solve", Saved(file), "--solver", solver).Rows;
        Assert.Equal(["problem", "policy", "user", "sinr", "gap", "status"], rows[0].Columns);
        foreach (var (sinr, row) in expected.Take(problems).SelectMany(sinr => new[] { sinr, sinr, sinr }).PairWith(rows))
        {
            Assert.Equal("optimal", row.Text("status"));
            Close.Relative(sinr, row["sinr"], 1e-5);
        }
    }

    [Fact]
    public void ADashReadsStandardInputOnAnySystem() => Assert.Equal(
        Command("solve", Stacked).Ok().Output, Command(["solve", "-"], File.ReadAllBytes(Stacked), new()).Ok().Output);

    [Fact]
    public void BeamsComeInTheFilesOrder()
    {
        var rows = Solve("user", "3", "2 1 2", "--level", "beams", "--policy", "sum-se,max-min").Rows;
        Assert.Equal(["problem", "policy", "beam", "user", "power", "status"], rows[0].Columns);
        Assert.Equal([(1, 2), (2, 1), (3, 2), (1, 2), (2, 1), (3, 2)], rows.Select(row => (row["beam"], row["user"])));
    }

    [Theory]
    [InlineData("0.01", "optimal")]
    [InlineData("100", "infeasible")]
    public void ATargetIsMetOrProvenOutOfReach(string target, string status)
    {
        var rows = Command("solve", Stacked, "--policy", "min-power", "--target-sinr", target).Rows;
        Assert.All(rows, row => Assert.Equal((status, status == "optimal"), (row.Text("status"), row.Text("sinr") == target)));
    }

    [Fact]
    public void TheBytesDoNotDependOnTheThreads()
    {
        string[] solve = ["solve", Stacked, "--policy", "max-min,sum-se,proportional-fair", "--threads"];
        Assert.Equal(Command([.. solve, "1"]).Ok(), Command([.. solve, "5"]));
    }

    [Fact]
    public void AnUncertifiedResultIsWrittenButFails()
    {
        var starved = Command(["solve", Stacked, "-q"], "", new() { StepLimits = new(0, 0, 0) });
        Assert.Equal((3, "uncertified"), (starved.Exit, Row.Parse(starved.Output)[0].Text("status")));
        Assert.Matches("--tolerance. The first is of max-min, in problem 1", starved.Messages);
    }

    [Theory]
    [InlineData("mean", "", "", "no variable 'mean'")]
    [InlineData("mean", "2 3", "2 0 0 0 NaN 1", "'mean' is NaN for user 2 and beam 2")]
    [InlineData("mean", "2 3", "0 1 1 0 1 1", "'mean' is 0 for user 1 on all of its own beams")]
    [InlineData("mean", "2 3", "2 0 0 0 1 -1", "for user 2 and beam 3, but it must be real", "180°", "Turn each beam")]
    [InlineData("mean", "2 3", "1e200 0 0 0 1 1", "give user 1 an SNR beyond")]
    [InlineData("mean", "3 2", "1 1 1 1 1 1", "'mean' is 3 × 2", "transposed")]
    [InlineData("mean", "1 1 2 3", "1 1 1 1 1 1", "'mean' is 1 × 1 × 2 × 3")]
    [InlineData("mean", "2 2 3", "1 1 1 1 1 1 1 1 1 1 0 0", "in problem 2, 'mean' is 0 for user 2")]
    [InlineData("variance", "2 3", "1 1 -1e-20 1 1 1", "'variance' is -1e-20 for user 1 and beam 3")]
    [InlineData("variance", "3 2", "1 1 1 1 1 1", "'variance' is 3 × 2, but 'mean' is 2 × 3")]
    [InlineData("user", "", "", "'user' is missing")]
    [InlineData("user", "3", "0 1 1", "'user' is 0 for beam 1", "add 1")]
    [InlineData("user", "3", "1 1.5 2", "'user' is 1.5 for beam 2")]
    [InlineData("user", "3", "1 1 1", "gives user 2 0 beams")]
    [InlineData("share", "3", "1 0 1", "'share' is 0 for beam 2 under every limit")]
    [InlineData("share", "3 1", "1 1 1", "'share' is 3 × 1, but it must be limits × beams")]
    [InlineData("share", "3", "1 Infinity 1", "'share' is Infinity for limit 1 and beam 2")]
    [InlineData("limit", "2", "1 1", "'limit' is 1 × 2", "'share' has 3 rows")]
    [InlineData("limit", "3", "1 0 1", "'limit' is 0 for limit 2")]
    [InlineData("noise", "1", "-94", "'noise' is -94,", "not in dB")]
    [InlineData("noise", "0", "", "'noise' is 0, but it must not be empty")]
    public void ABadVariableIsRefusedWithItsEntry(string name, string shape, string values, params string[] fragments) =>
        Solve(name, shape, values).IsRefused(["problem.npz", .. fragments]);

    [Theory]
    [InlineData("--policy=min-power", "needs --target-sinr")]
    [InlineData("--target-sinr=2", "Add --policy min-power")]
    [InlineData("--policy=equal", "max-min, min-power, sum-se, proportional-fair or sinr-product")]
    [InlineData("--level=links", "users or beams")]
    [InlineData("--tolerance=1", "0.1")]
    public void ABadOptionIsRefused(string option, string advice) => Command("solve", Stacked, option).IsRefused(advice);

    [Fact]
    public void TheInputIsNeverOverwritten()
    {
        var path = Write("mine.npz", File.ReadAllBytes(Stacked));
        Command("solve", path, "-o", path).IsRefused("this is an input");
    }

    [Theory]
    [InlineData("power.limit=per-cell")]
    [InlineData("radio.array_power_dbm=20")]
    [InlineData("users.min_gain_db=-112")]
    [InlineData("precoding.scheme=lp-mmse")]
    [InlineData("precoding.scheme=p-mmse", "--set", "power.limit=per-array")]
    public void AnExportsProblemGivesTheRunsSinrsAndWatts(params string[] setting)
    {
        string[] study = [Write("study.yaml", $"{Small}power.target_se: 0.01"), "--set", "power.policies=max-min,min-power", "--set", .. setting];
        Command(["export", .. study, "--to", PathOf("drop")]).Ok();
        var users = Command(["run", .. study, "--level", "users"]).Rows.Where(row => row.Text("status") != "unserved").ToList();
        string[] solve = ["solve", PathOf("drop/problem.npz"), "--policy"];
        foreach (var (run, solved) in users.Take(users.Count / 2).PairWith(Command([.. solve, "max-min"]).Rows))
        {
            Close.Relative(run["sinr"], solved["sinr"], 2e-6);
        }

        var beams = Command([.. solve, "min-power", "--target-sinr", users[^1].Text("sinr"), "--level", "beams"]).Rows;
        Close.Relative(Command(["run", .. study]).Rows[1]["total_power_w"], beams.Sum(beam => beam["power"]), 2e-6);
    }

    [Fact]
    public void AnExportReplacesItsOwnProblemButNobodyElses()
    {
        string[] export = ["export", Write("study.yaml", Small), "--to", PathOf("drop")];
        Command(export).Ok();
        Assert.DoesNotContain("warning", Command(export).Ok().Messages, StringComparison.Ordinal);
        var mine = Write("drop/problem.npz", File.ReadAllBytes(Stacked));
        Assert.Contains("problem.npz: warning: not written", Command(export).Ok().Messages, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(Stacked), File.ReadAllBytes(mine));
    }

    private static string Saved(string name) => Repository.PathOf($"tests/saved/problems/{name}");

    private static T[] Parse<T>(string words)
        where T : IParsable<T> =>
        [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => T.Parse(word, CultureInfo.InvariantCulture))];

    /// <summary>Solves the valid problem with one variable replaced, or left out if it has no shape.</summary>
    private Outcome Solve(string changed, string shape, string values, params string[] options)
    {
        using var bytes = new MemoryStream();
        using (var file = new NpzWriter(bytes))
        {
            foreach (var (name, valid) in Valid.Where(variable => variable.Key != changed || shape != ""))
            {
                var (sizes, entries) = name == changed ? (Parse<int>(shape), Parse<double>(values)) : valid;
                file.Write(name, sizes, entries);
            }
        }

        return Command(["solve", Write("problem.npz", bytes.ToArray()), .. options]);
    }
}
