using System.Text.RegularExpressions;

namespace DaaMimo.Tests.Studies;

/// <summary>Each user's SINR and SE against the values of the NumPy and ECOS baseline.</summary>
public class ReferenceTests : Sandbox
{
    public static TheoryData<string, string> Cases()
    {
        var cases = new TheoryData<string, string>();
        var root = Repository.PathOf("tests/reference");
        var scenarios = Directory.GetFiles(root, "scenario.yaml", SearchOption.AllDirectories);
        var names = scenarios.Select(file => Path.GetRelativePath(root, Path.GetDirectoryName(file)));
        foreach (var name in names.Where(name => !Regex.IsMatch(name, "^targets|^energy|-power$|sinr-product$")))
        {
            cases.Add(name, "newton");
            cases.Add(name, "bisection");
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheBaseline(string name, string solver)
    {
        var outcome = Command("run", Repository.Reference(name), "--level", "users", "--set", $"power.solver={solver}");
        Compare(name, outcome.Rows);
    }

    [Fact]
    public void ThePowerControlScenarioGivesItsDocumentedFigures()
    {
        var rows = Command("run", Repository.Example("paper-power-control")).Rows;
        var at60 = rows.Where(row => row["arrays.antennas"] == 60);
        Assert.Equal([26.81, 31.52], at60.Select(row => Math.Round(row["sum_se_per_cell"], 2)));
        Assert.Equal(10, rows.Count(row => row.Text("status") == "optimal"));
    }

    internal static void Compare(string name, List<Row> rows)
    {
        var expected = Row.Read(Repository.PathOf($"tests/reference/{name}/expected.csv"));
        if (expected[0].Columns.Contains("stderr"))
        {
            CompareSampled(expected, rows);
            return;
        }

        foreach (var (wanted, row) in expected.PairWith(rows))
        {
            var isMaxMin = wanted.Text("policy") == "max-min";
            HasTheSameLabels(wanted, row);
            Assert.All(["se", "sinr"], column => Close.Relative(wanted[column], row[column], isMaxMin ? 1e-5 : 1e-7));
            Assert.Equal(isMaxMin, row.Text("status") == "optimal");
        }
    }

    private static void HasTheSameLabels(Row wanted, Row row)
    {
        var labels = wanted.Columns.Except(["se", "sinr", "stderr"]).ToList();
        Assert.Equal(labels.Select(wanted.Text), labels.Select(row.Text));
    }

    // The expected SEs are from 200,000 realizations and ours from 20,000, so a difference has 11 times their variance.
    private static void CompareSampled(List<Row> expected, List<Row> rows)
    {
        var scores = new List<double>();
        foreach (var (wanted, row) in expected.PairWith(rows))
        {
            HasTheSameLabels(wanted, row);
            Assert.Equal(wanted.Text("policy") == "max-min", row.Text("status") == "optimal");
            var variance = (11 * Math.Pow(wanted["stderr"], 2)) + Math.Pow(0.001 * wanted["se"], 2);
            scores.Add((row["se"] - wanted["se"]) / Math.Sqrt(variance));
        }

        Assert.InRange(scores.Max(Math.Abs), 0, 6);
        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0, 1.7);
    }
}
