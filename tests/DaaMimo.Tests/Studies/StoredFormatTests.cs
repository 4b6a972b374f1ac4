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
        Assert.Equal(File.ReadAllText(Sample("links.csv")), resumed.Output);
    }

    [Fact]
    public void WhatRelease1MisreadIsComputedAgain()
    {
        Array.ForEach(Directory.GetFiles(Sample("misread/checkpoint")), file => Write($"kept/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        var resumed = Command("run", Sample("misread/scenario.yaml"), "--checkpoint", PathOf("kept"));
        Assert.Matches("has 1 of 3 drops.*\n.*computed again", resumed.Messages);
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
}
