using System.IO.Compression;

namespace DaaMimo.Tests.Studies;

/// <summary>
/// What each release printed for its examples: whole summaries, and the finer levels for the first drops.
/// Never remake these files.
/// </summary>
[Trait("Runs", "Process")]
public class ReleasedResultTests
{
    private static readonly Dictionary<string, int> SavedDrops = new() { ["1.0"] = 2, ["1.1"] = 1, ["1.2"] = 1 };
    private static readonly string[] SlowExamples =
        ["best-precoder", "cell-free-book", "massive-mimo-networks", "massive-mimo-precoders", "panels", "precoders"];

    public static TheoryData<string, string, string> Results()
    {
        var results = new TheoryData<string, string, string>();
        foreach (var release in SavedDrops.Keys)
        {
            foreach (var file in Directory.GetFiles(Repository.PathOf($"tests/released/{release}"), "*.csv*"))
            {
                var parts = Path.GetFileName(file).Split('.');
                results.Add(release, parts[0], parts[1]);
            }
        }

        return results;
    }

    [SkippableTheory]
    [MemberData(nameof(Results))]
    public void AReleasedExampleGivesWhatItGave(string release, string name, string level)
    {
        var isSlow = SlowExamples.Contains(name) || (release != "1.0" && level == "summary") || (release == "1.1" && level == "links");
        Skip.If(isSlow && !Processes.IsInstalled, "Slow: .ci/run runs it on the installed tool.");

        var path = Repository.Example(name);
        var isShortened = level != "summary" && File.ReadAllText(path).Contains("\ndrops:", StringComparison.Ordinal);
        string[] fewDrops = isShortened ? ["--set", $"drops={SavedDrops[release]}"] : [];
        string[] run = ["run", path, "--level", level, .. fewDrops];
        var outcome = Processes.IsInstalled ? Processes.Start(Processes.Tool, ".", run).Finish() : Sandbox.Command(run);
        Compare(ReadSaved(Repository.PathOf($"tests/released/{release}/{name}.{level}.csv")), outcome.Rows);
    }

    private static List<Row> ReadSaved(string path)
    {
        if (File.Exists(path))
        {
            return Row.Read(path);
        }

        using var text = new StreamReader(new GZipStream(File.OpenRead($"{path}.gz"), CompressionMode.Decompress));
        return Row.Parse(text.ReadToEnd());
    }

    private static void Compare(List<Row> expected, List<Row> rows)
    {
        Assert.Equal(expected[0].Columns, rows[0].Columns.Take(expected[0].Columns.Count()));
        foreach (var (wanted, row) in expected.PairWith(rows))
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
