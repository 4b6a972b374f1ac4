namespace DaaMimo.Tests.Studies;

/// <summary>What a release stored must open in every later one. Never remake a sample; add one per format.</summary>
public class StoredFormatTests : Sandbox
{
    [Theory]
    [InlineData("1", "links")]
    [InlineData("2", "summary")]
    [InlineData("2", "users")]
    [InlineData("2", "links")]
    [InlineData("2/release-1.2", "summary", 8)]
    [InlineData("2/release-1.2", "drops", 8)]
    [InlineData("2/release-1.2", "users", 8)]
    [InlineData("2/release-1.2", "links", 8)]
    [InlineData("2/release-1.2", "arrays", 8)]
    public void ACheckpointGivesTheCellsThatItGave(string format, string level, int drops = 4)
    {
        var resumed = Resume(format, "--level", level).Ok().Says($"has {drops} of {drops}");
        var expected = File.ReadAllLines(Sample($"{format}/{level}.csv"));

        // Later releases may append columns.
        var columns = expected[0].Split(',').Length;
        var lines = resumed.Output.TrimEnd('\n').Split('\n');
        Assert.Equal(expected, lines.Select(line => string.Join(',', line.Split(',').Take(columns))));
    }

    [Theory]
    [InlineData("links", "gain_db")]
    [InlineData("links", "power_w")]
    [InlineData("users", "y_m")]
    [InlineData("drops", "total_power_w")]
    public void WhatFormat1DidNotKeepIsFilledIn(string level, string column)
    {
        string[] options = ["--set", "power.policies=fractional", "--level", level];
        Agree(Fresh("1", options).Rows, Resume("1", options).Says("has 4 of 4").Rows, column, 1e-8);
    }

    [Fact]
    public void ACheckpointOfFormat1GrowsAndIsNotTouched()
    {
        const string Policies = "power.policies=max-min,proportional-fair";
        string[] grown = ["--sweep", "arrays.antennas=5,7", "--set", Policies, "--level", "users"];
        Agree(Fresh("1", grown).Rows, Resume("1", grown).Says("some of the policies in 2 more").Rows, "se", 1e-6);
        foreach (var file in Directory.GetFiles(Sample("1/checkpoint")))
        {
            Assert.Equal(File.ReadAllBytes(file), File.ReadAllBytes(PathOf($"kept/{Path.GetFileName(file)}")));
        }
    }

    [Fact]
    public void WhatRelease1MisreadIsComputedAgain()
    {
        var resumed = Resume("1/misread");
        Assert.Matches("computed again.*\n.*has 1 of 3 drops", resumed.Messages);
        Agree(Fresh("1/misread").Rows, resumed.Rows, "sum_se", 1e-9);
    }

    [Theory]
    [InlineData("association", "has 1 of 2 drops")]
    [InlineData("quote", "has 1 of 2 drops")]
    [InlineData("switched-on", "has 1 of 2 drops")]
    [InlineData("placement", "has 0 of 1 drops")]
    public void WhatRelease11MisreadIsComputedAgainOnce(string name, string kept)
    {
        var folder = $"2/misread/{name}";
        string[] options = name == "placement" ? ["--set", $"users.file={Sample($"{folder}/users.csv")}"] : [];
        var resumed = Resume(folder, options).Says("up to 1.1", kept);
        Agree(Fresh(folder, options).Rows, resumed.Rows, "sum_se", 1e-9);
        Assert.DoesNotContain("up to 1.1", Resume(folder, options).Ok().Messages);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1/export")]
    public void AScenarioOrExportOfFormat1GivesItsResults(string folder)
    {
        var expected = Row.Read(Sample("1/users.csv"))
            .Where(row => folder == "1" || (row["arrays.antennas"], row["drop"]) == (5, 2));
        foreach (var (saved, row) in expected.PairWith(Fresh(folder, "--level", "users").Rows))
        {
            Assert.Equal(saved["pilot"], row["pilot"]);
            Close.Relative(saved["sinr"], row["sinr"], saved.Text("policy") == "max-min" ? 1e-5 : 1e-8);
        }
    }

    [Theory]
    [InlineData("2", 1e-4)]
    [InlineData("2/export", 1e-5)]
    public void AScenarioOrExportOfFormat2GivesItsResults(string folder, double tolerance)
    {
        var expected = Row.Read(Sample("2/users.csv"))
            .Where(row => folder == "2" || (row.Text("precoding.scheme"), row["drop"]) == ("mr", 1));
        foreach (var (saved, row) in expected.PairWith(Fresh(folder, "--level", "users").Rows))
        {
            Close.Absolute(saved["se"], row["se"], tolerance);
        }
    }

    [Fact]
    public void AnExportOfRelease12GivesItsResultsInARunAndInSolve()
    {
        var users = Fresh("2/release-1.2/export", "--level", "users").Rows;
        var saved = Row.Read(Sample("2/release-1.2/export-users.csv"));
        Assert.All(saved.PairWith(users), pair => Close.Relative(pair.First["se"], pair.Second["se"], 1e-4));
        var solved = Command("solve", Sample("2/release-1.2/export/problem.npz")).Rows;
        Agree(Row.Read(Sample("2/release-1.2/export-solved.csv")), solved, "sinr", 1e-5);
    }

    [Fact]
    public void ATargetThatRelease12MissedIsComputedAgain() =>
        Assert.All(Resume("2/release-1.2/clamped").Says("miss their weighted targets").Rows, row => Close.Relative(3, row["min_se"], 1e-9));

    private static string Sample(string name) => Repository.PathOf($"tests/formats/{name}");

    private static Outcome Fresh(string folder, params string[] options) =>
        Command(["run", Sample($"{folder}/scenario.yaml"), .. options]);

    private static void Agree(List<Row> expected, List<Row> rows, string column, double tolerance) =>
        Assert.All(expected.PairWith(rows), pair => Close.Relative(pair.First[column], pair.Second[column], tolerance));

    private Outcome Resume(string folder, params string[] options)
    {
        foreach (var file in Directory.GetFiles(Sample($"{folder}/checkpoint")))
        {
            Write($"kept/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        return Fresh(folder, [.. options, "--checkpoint", PathOf("kept")]);
    }
}
