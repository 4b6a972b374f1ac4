using DaaMimo.Studies;
using Xunit.Abstractions;
using static System.FormattableString;

namespace DaaMimo.Tests.Studies;

/// <summary>What must be true of every result, on random combinations of keys. DAAMIMO_COMBINATIONS sets how many.</summary>
[Trait("Runs", "Slow")]
public class CombinationTests(ITestOutputHelper log) : Sandbox
{
    private static readonly int Scenarios = int.Parse(
        Environment.GetEnvironmentVariable("DAAMIMO_COMBINATIONS") ?? (Processes.IsInstalled ? "600" : "100"),
        CultureInfo.InvariantCulture);

    private static readonly string[] WithTargets = ["min-power", "min-consumption", "energy-efficiency"];

    private readonly Dictionary<string, int> _tally = [];

    [Fact]
    public void EveryResultKeepsItsLimitsTargetsRanksAndExports()
    {
        List<string> faults = [];
        foreach (var seed in Enumerable.Range(0, Scenarios))
        {
            var scenario = new RandomScenario(seed, Folder);
            if (Record.Exception(() => Hold(scenario.Path)) is { } fault)
            {
                faults.Add($"seed {seed}: {fault.Message}\n{fault.StackTrace.Split('\n').First(line => line.Contains("Combination"))}\n{scenario}");
            }
        }

        log.WriteLine(string.Join(", ", _tally));
        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(12))}");
        Assert.All(["optimal target", "infeasible target", "solved"], (string kind) => Assert.InRange(_tally[kind], Scenarios / 10, int.MaxValue));
        Assert.InRange(_tally.GetValueOrDefault("refused") + _tally.GetValueOrDefault("uncertified"), 0, Scenarios / 20);
    }

    private static List<Row> RowsOf(params string[] command) =>
        Command(command) is { Exit: 0 or 3 } outcome ? Row.Parse(outcome.Output) : throw new InvalidOperationException($"{Command(command)}");

    private void Count(string kind) => _tally[kind] = _tally.GetValueOrDefault(kind) + 1;

    private void Hold(string path)
    {
        var outcome = Command("run", path, "--level=users");
        if (outcome.Exit == 2)
        {
            // Only what the arithmetic itself finds may be refused after the checks.
            Assert.Matches("too extreme|too few directions|cannot be factored", outcome.Messages);
            Count("refused");
            return;
        }

        var study = Study.Load(path);
        var (scenario, preLog) = (study.Sweep.At(0), study.NetworkOf(new(0, 0)).Radio.PreLog);
        var users = Row.Parse(outcome.Output).Where(row => row.Text("status") != "unserved").ToLookup(row => row.Text("policy"));
        Assert.DoesNotContain("NaN", outcome.Output, StringComparison.Ordinal);
        if (users.Count == 0 || outcome.Exit == 3)
        {
            Count(users.Count == 0 ? "outage" : "uncertified");
            return;
        }

        var results = RowsOf("run", path, "--level=drops").ToDictionary(row => row.Text("policy"), row => new Result(row, [.. users[row.Text("policy")]], preLog));
        var tolerance = scenario.Precoder.IsOptimal ? scenario.Get(Keys.PrecodingTolerance) : scenario.Get(Keys.Tolerance);
        HoldLimitsAndRanks(results, 3 * tolerance, scenario.Get(Keys.Bound) == SeBound.Hardening);
        if (scenario.Get(Keys.TargetSe) is { } target)
        {
            HoldTargets(results, target, 3 * tolerance);
        }

        HoldExport(path, scenario, results, 3 * tolerance);
        if (!scenario.Precoder.IsOptimal)
        {
            var other = scenario.Get(Keys.MaxMinSolver) == Solver.Newton ? "bisection" : "newton";
            var again = RowsOf("run", path, "--level=users", "--set=power.policies=max-min", $"--set=power.solver={other}");
            SameSinrs(results["max-min"].Users, again.Where(row => row.Text("status") != "unserved"), 3 * tolerance);
        }
    }

    private static void HoldLimitsAndRanks(Dictionary<string, Result> results, double tolerance, bool isHardening)
    {
        Assert.All(results.Where(own => own.Key is not ("equal" or "given")), own => Assert.True(own.Value.IsWithinLimits, own.Key));
        foreach (var (name, rival) in results.Where(own => own.Value.IsWithinLimits))
        {
            Assert.True(rival.Level <= results["max-min"].Level * (1 + tolerance), $"{name} is fairer than max-min");
            if (name is "max-min" or "equal-per-cell" && results.TryGetValue("sum-se", out var sumSe))
            {
                Assert.True(rival.Sum(se => se) <= sumSe.Sum(se => se) * (1 + tolerance), $"{name} beats sum-se");
                var slack = tolerance * rival.Sum(_ => 1);
                Assert.True(rival.Sum(Math.Log) <= results["proportional-fair"].Sum(Math.Log) + slack, $"{name} beats proportional-fair");
            }
        }

        if (isHardening && results.TryGetValue("min-consumption", out var least) && least.Status == "local")
        {
            Assert.True(least.Drop["consumed_power_w"] <= results["min-power"].Drop["consumed_power_w"] * (1 + tolerance));
        }
    }

    private void HoldTargets(Dictionary<string, Result> results, double target, double tolerance)
    {
        foreach (var (name, own) in results.Where(own => WithTargets.Contains(own.Key)))
        {
            Count($"{own.Status} target");
            var isMet = own.Level >= target * (1 - 1e-8);
            Assert.True(isMet == (own.Status != "infeasible"), $"{name} is {own.Status} at {own.Level}");
            Assert.True(isMet || results["max-min"].Level < target, $"{name} is infeasible, but max-min meets the target");
        }

        if (results.TryGetValue("min-power", out var least) && least.Status == "optimal")
        {
            var rivals = results.Values.Where(own => own.IsWithinLimits && own.Level >= target);
            Assert.All(rivals, own => Assert.True(least.Drop["total_power_w"] <= own.Drop["total_power_w"] * (1 + tolerance)));
        }
    }

    private void HoldExport(string path, Scenario scenario, Dictionary<string, Result> results, double tolerance)
    {
        var folder = PathOf("export");
        Command("export", path, "--to", folder).Ok();
        var again = RowsOf("run", $"{folder}/scenario.yaml", "--level=users").Where(row => row.Text("status") != "unserved").ToList();

        // A local search may take another way from the least rounding.
        foreach (var (name, own) in results.Where(own => own.Value.Status != "local"))
        {
            SameSinrs(own.Users, again.Where(row => row.Text("policy") == name), Math.Max(tolerance, 1e-5));
        }

        // Phase errors of many turns leave so little signal that solve takes it for a mistake of units.
        var canBeSolved = scenario.IsCoherent && scenario.Get(Keys.PhaseErrorDeg) < 360;
        if (canBeSolved)
        {
            Count("solved");
            SameSinrs(results["max-min"].Users, RowsOf("solve", $"{folder}/problem.npz"), Math.Max(tolerance, 3e-6));
        }

        if (canBeSolved && results.TryGetValue("min-power", out var least) && least.Status == "optimal"
            && Math.Pow(2, scenario.Get(Keys.TargetSe).Value / least.PreLog) - 1 is < 1e30 and var sinr)
        {
            var beams = RowsOf("solve", $"{folder}/problem.npz", "--policy=min-power", Invariant($"--target-sinr={sinr}"), "--level=beams");
            Close.Relative(least.Drop["total_power_w"], beams.Sum(row => row["power"]), Math.Max(tolerance, 3e-6));
        }

        Directory.Delete(folder, recursive: true);
    }

    // In SE, since that is what a weighted gap is relative to.
    private static void SameSinrs(IEnumerable<Row> expected, IEnumerable<Row> rows, double tolerance)
    {
        foreach (var (one, other) in expected.PairWith(rows))
        {
            Close.Relative(Result.Bits(one), Result.Bits(other), tolerance);
        }
    }

    private sealed record Result(Row Drop, List<Row> Users, double PreLog)
    {
        public string Status => Drop.Text("status");

        public bool IsWithinLimits => Drop["peak_load"] <= 1 + 1e-9;

        /// <summary>The least SE over its weight, under the hardening bound.</summary>
        public double Level => Users.Min(user => PreLog * Bits(user) / Weight(user));

        public static double Bits(Row user) => user["sinr"] is < 1e-6 and var tiny ? tiny * (1 - (tiny / 2)) / Math.Log(2) : Math.Log2(1 + user["sinr"]);

        public double Sum(Func<double, double> utility) => Users.Sum(user => Weight(user) * utility(Bits(user)));

        private static double Weight(Row user) => user.Columns.Contains("se_weight") ? user["se_weight"] : 1;
    }
}
