using DaaMimo.Precoding.Sampling;

namespace DaaMimo.Tests.Studies;

/// <summary>What a release stored must open in every later one. Never remake a sample; add one for each new format.</summary>
public class StoredFormatTests : Sandbox
{
    private static string Sample(string name) => Repository.PathOf($"tests/formats/1/{name}");

    [Fact]
    public void ACheckpointOfFormat1OpensWhole()
    {
        Array.ForEach(Directory.GetFiles(Sample("checkpoint")), file => Write($"kept/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        var resumed = Command("run", Sample("scenario.yaml"), "--checkpoint", PathOf("kept"), "--level", "links");
        Assert.Contains("has 4 of 4", resumed.Messages, StringComparison.Ordinal);
        HasTheCells(Sample("links.csv"), resumed);
        foreach (var (level, column) in new[] { ("links", "gain_db"), ("links", "power_w"), ("users", "y_m"), ("drops", "total_power_w") })
        {
            string[] run = ["run", Sample("scenario.yaml"), "--set", "power.policies=fractional", "--level", level];
            Assert.All(Command(run).Rows.Zip(Command([.. run, "--checkpoint", PathOf("kept")]).Rows), pair => Close.Relative(pair.First[column], pair.Second[column], 1e-8));
        }
    }

    [Fact]
    public void WhatFormat2StoredOpensWhole()
    {
        var sample = Repository.PathOf("tests/formats/2");
        Array.ForEach(Directory.GetFiles($"{sample}/checkpoint"), file => Write($"kept/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        foreach (var level in new[] { "summary", "users", "links" })
        {
            var resumed = Command("run", $"{sample}/scenario.yaml", "--checkpoint", PathOf("kept"), "--level", level);
            Assert.Contains("has 4 of 4", resumed.Messages, StringComparison.Ordinal);
            HasTheCells($"{sample}/{level}.csv", resumed);
        }

        var expected = Row.Read($"{sample}/users.csv");
        Assert.All(expected.Zip(Command("run", $"{sample}/scenario.yaml", "--level", "users").Rows), pair => Assert.Equal(pair.First["se"], pair.Second["se"], 1e-4));
        var exported = Command("run", $"{sample}/export/scenario.yaml", "--level", "users").Rows;
        Assert.All(expected.Zip(exported), pair => Assert.Equal(pair.First["se"], pair.Second["se"], 1e-5));
    }

    [Fact]
    public void WhatRelease1MisreadIsComputedAgain()
    {
        Array.ForEach(Directory.GetFiles(Sample("misread/checkpoint")), file => Write($"kept/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        var resumed = Command("run", Sample("misread/scenario.yaml"), "--checkpoint", PathOf("kept"));
        Assert.Matches("computed again.*\n.*has 1 of 3 drops", resumed.Messages);
        Assert.All(Command("run", Sample("misread/scenario.yaml")).Rows.Zip(resumed.Rows), pair => Close.Relative(pair.First["sum_se"], pair.Second["sum_se"], 1e-9));
    }

    [Fact]
    public void AScenarioAndAnExportOfFormat1GiveTheirResults()
    {
        var expected = Row.Read(Sample("users.csv"));
        Same(expected, Command("run", Sample("scenario.yaml"), "--level", "users").Rows);
        Same(expected.FindAll(row => (row["arrays.antennas"], row["drop"]) == (5, 2)), Command("run", Sample("export/scenario.yaml"), "--level", "users").Rows);

        static void Same(List<Row> expected, List<Row> rows)
        {
            Assert.Equal(expected.Select(row => row["pilot"]), rows.Select(row => row["pilot"]));
            Assert.All(expected.Zip(rows), pair => Close.Relative(pair.First["sinr"], pair.Second["sinr"], pair.First.Text("policy") == "max-min" ? 1e-5 : 1e-8));
        }
    }

    // Later releases may append columns.
    private static void HasTheCells(string path, Outcome outcome)
    {
        var (expected, lines) = (File.ReadAllLines(path), outcome.Ok().Output.TrimEnd('\n').Split('\n'));
        Assert.Equal(expected, lines.Select(line => string.Join(',', line.Split(',').Take(expected[0].Split(',').Length))));
    }
}
