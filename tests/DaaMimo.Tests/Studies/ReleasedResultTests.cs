using System.IO.Compression;

namespace DaaMimo.Tests.Studies;

/// <summary>
/// What release 1.0.0 printed for its examples: whole summaries, and the finer levels for two drops. Never remake these.
/// </summary>
public class ReleasedResultTests : Sandbox
{
    public static TheoryData<string> Examples() =>
        [.. Directory.GetFiles(Saved(""), "*.summary.csv").Select(file => Path.GetFileName(file).Split('.')[0])];

    [Theory]
    [MemberData(nameof(Examples))]
    public void AReleasedExampleGivesWhatItGave(string name)
    {
        var path = Repository.Example(name);
        Compare(Row.Read(Saved($"{name}.summary.csv")), Command("run", path).Rows);

        string[] fewDrops = File.ReadAllText(path).Contains("\ndrops:", StringComparison.Ordinal) ? ["--set", "drops=2"] : [];
        foreach (var level in new[] { "drops", "users", "links" })
        {
            using var file = File.OpenRead(Saved($"{name}.{level}.csv.gz"));
            using var text = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
            Compare(Row.Parse(text.ReadToEnd()), Command(["run", path, "--level", level, .. fewDrops]).Rows);
        }
    }

    private static string Saved(string file) => Repository.PathOf($"tests/released/{file}");

    private static void Compare(List<Row> expected, List<Row> rows)
    {
        Assert.Equal(expected.Count, rows.Count);
        Assert.Equal(expected[0].Columns, rows[0].Columns.Take(expected[0].Columns.Count()));
        foreach (var (wanted, row) in expected.Zip(rows))
        {
            foreach (var column in wanted.Columns.Where(column => wanted.Text(column) != row.Text(column)))
            {
                Close.Absolute(wanted[column], row[column], Tolerance(wanted, column));
            }
        }
    }

    // A search stops within power.tolerance of its objective, which fixes the other quantities to about its root.
    private static double Tolerance(Row wanted, string column) => (wanted.Text("status"), column) switch
    {
        ("exact" or "over-limit", "sum_se_gain_pct") => 1e-6,
        ("exact" or "over-limit", _) => 1e-8 * Math.Abs(wanted[column]),
        (_, "gap") => 1e-6,
        ("optimal", "se" or "sinr" or "sum_se" or "sum_se_per_cell" or "min_se" or "p05_se") => 1e-5 * wanted[column],
        (_, "nu") when wanted["power_share"] < 1e-6 => double.PositiveInfinity,
        _ => (1e-3 * Math.Abs(wanted[column])) + 1e-6,
    };
}
