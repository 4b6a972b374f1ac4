namespace DaaMimo.Tests.Studies;

/// <summary>Each user's SINR and SE against the values of the NumPy and ECOS baseline.</summary>
public class ReferenceTests : Sandbox
{
    public static TheoryData<string, string> Cases()
    {
        var cases = new TheoryData<string, string>();
        foreach (var name in Directory.GetDirectories(Repository.PathOf("tests/reference")).Select(Path.GetFileName))
        {
            cases.Add(name, "newton");
            cases.Add(name, "bisection");
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheBaseline(string name, string solver) =>
        Compare(name, Command("run", Repository.Reference(name), "--level", "users", "--set", $"power.solver={solver}").Rows);

    [Fact]
    public void ThePowerControlScenarioGivesItsDocumentedFigures()
    {
        var rows = Command("run", Repository.Example("paper-power-control")).Rows;
        Assert.Equal([26.81, 31.52], rows.Where(row => row["arrays.antennas"] == 60).Select(row => Math.Round(row["sum_se_per_cell"], 2)));
        Assert.Equal(10, rows.Count(row => row.Text("status") == "optimal"));
    }

    internal static void Compare(string name, List<Row> rows)
    {
        var expected = Row.Read(Repository.PathOf($"tests/reference/{name}/expected.csv"));
        Assert.Equal(expected.Count, rows.Count);
        foreach (var (wanted, row) in expected.Zip(rows))
        {
            var isMaxMin = wanted.Text("policy") == "max-min";
            Assert.All(wanted.Columns.Except(["se", "sinr"]), column => Assert.Equal(wanted.Text(column), row.Text(column)));
            Assert.All(["se", "sinr"], column => Close.Relative(wanted[column], row[column], isMaxMin ? 1e-5 : 1e-7));
            Assert.Equal(isMaxMin, row.Text("status") == "optimal");
        }
    }
}
