using System.Text;

namespace DaaMimo.Tests.Scenarios;

/// <summary>Files as editors, Excel, MATLAB, NumPy, pandas and R save them give the clean file's bytes.</summary>
public class SavedFormTests : Sandbox
{
    private const string Yaml = """
        arrays:
          file: arrays.csv
          antennas: 6
        users:
          file: users.csv
        channel:
          gains_file: gains.csv
          model: gaussian
        radio:
          noise_power_dbm: -90.5
        power:
          policies: [fractional, max-min]

        """;

    private static readonly Dictionary<string, string> Clean = new()
    {
        ["study.yaml"] = Yaml,
        ["arrays.csv"] = "x_m,y_m,facing_deg\n-10.5,0,30\n200,-7.25,180\n",
        ["users.csv"] = "x_m,y_m,pilot\n50,-60.5,1\n120.75,80,1\n",
        ["gains.csv"] = "array,user,gain_db\n1,1,-90.5\n1,2,-inf\n2,1,-101.25\n2,2,-95\n",
    };

    private static readonly Dictionary<string, Func<string, string>> CsvForms = new()
    {
        ["capitals"] = text => text.ToUpperInvariant(),
        ["spaces around cells"] = text => text.Replace(",", " , "),
        ["semicolons"] = text => text.Replace(',', ';'),
        ["decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["true minus"] = text => text.Replace('-', '−'),
        ["empty rows"] = text => $"\n{text.Replace("\n", "\n,,\n\n")}",
        ["a title"] = text => $"Survey of 3 May, north side,\n\n{text}",
        ["Excel's sep line"] = text => $"sep=;\n{text.Replace(',', ';')}",
        ["old Mac line ends"] = text => text.Replace('\n', '\r'),
        ["all quoted"] = text => Rows(text, (cells, _) => $"\"{string.Join("\",\"", cells)}\""),
        ["columns reversed"] = text => Rows(text, (cells, _) => string.Join(',', Enumerable.Reverse(cells))),
        ["extra columns"] = text => Rows(text, (cells, row) => $"{(row == 0 ? "site" : "\"Malmö, roof\"")},{string.Join(',', cells)},,"),
        ["pandas to_csv"] = text => Rows(text, (cells, row) => $"{(row == 0 ? "" : row - 1)},{string.Join(',', cells)}").Replace(",1,", ",1.0,"),
        ["R write.csv"] = text => Rows(text, (cells, row) => row == 0 ? $"\"\",\"{string.Join("\",\"", cells)}\"" : $"\"{row}\",{string.Join(',', cells)}").Replace("inf", "Inf"),
        ["R write.table"] = text => Rows(text, (cells, row) => row == 0 ? $"\"{string.Join("\" \"", cells)}\"" : $"\"{row}\" {string.Join(' ', cells)}"),
        ["R write.table with an empty last column"] = text => Rows(text, (cells, row) => row == 0 ? $"{string.Join(',', cells)},note" : $"\"{row}\",{string.Join(',', cells)},"),
        ["all quoted, and a comma at the end"] = text => Rows(text, (cells, row) => $"\"{string.Join("\",\"", cells)}\",{(row == 0 ? "id" : "\"7\",")}"),
        ["comments"] = text => $"{text}# moved in May\n# 1,2,3\n",
        ["NumPy savetxt"] = text => Rows(text, (cells, row) => row == 0 ? $"# {string.Join(',', cells)}" : string.Join(' ', cells.Select(Scientific))),
        ["MATLAB fprintf"] = text => Rows(text, (cells, row) => (row == 0 ? "%" : "") + string.Concat(cells.Select(cell => cell.PadLeft(12)))),
    };

    public static TheoryData<string> CsvFormNames() => [.. CsvForms.Keys];

    [Theory]
    [MemberData(nameof(CsvFormNames))]
    public void ACsvInAnyForm(string form) => AssertSame((name, text) => Encoding.UTF8.GetBytes(name == "study.yaml" ? text : CsvForms[form](text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void EveryFileInAnyEncodingWithCrLf(int codePage, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        AssertSame((_, text) => [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes($"# Malmö, 45°\n{text}".ReplaceLineEndings("\r\n"))]);
    }

    [Theory]
    [InlineData("antennas: 6", "Antennas: 6.0")]
    [InlineData("antennas: 6", "antennas: 0.6e1")]
    [InlineData("antennas: 6", "antennas: '6'")]
    [InlineData("antennas: 6", "antennas: [6]")]
    [InlineData("antennas: 6", "antennas: 6\n  height_m: null")]
    [InlineData("-90.5", "−90.5")]
    [InlineData("gaussian", "Gaussian  # a comment")]
    [InlineData("radio:\n  noise", "RADIO.noise")]
    [InlineData("[fractional, max-min]", "\n  - fractional\n  - max-min")]
    [InlineData("[fractional, max-min]", "fractional, max-min")]
    [InlineData("arrays:\n", "%YAML 1.1\n---\narrays:\n")]
    [InlineData(Yaml, "{\n\t\"arrays\":{\"file\":\".\\/arrays.csv\",\"antennas\":6.0},\n\t\"users\":{\"file\":[\"users.csv\"]},\n\t\"channel\":{\"gains_file\":\"gains.csv\",\"model\":\"gaussian\"},"
        + "\n\t\"radio\":{\"noise_power_dbm\":-9.05E+1},\"power\":{\"policies\":[\"fractional\",\"max-min\"]}\n}")]
    public void AScenarioInAnyForm(string clean, string saved) =>
        AssertSame((name, text) => Encoding.UTF8.GetBytes(name == "study.yaml" ? text.Replace(clean, saved) : text));

    [Fact]
    public void ANameThatStartsLikeACommentLosesNoRow()
    {
        Write("users.csv", "colour,x_m,y_m,kind\n#ff0000,1,2,a\n# moved in May\n# 2,3,4,b\n#00ff00,5,6,c");
        var outcome = Run("{users: {file: users.csv}, network: {cells: 1}, power: {policies: [max-min]}}", "--level", "users");
        Assert.Equal(3, outcome.Rows.Count);
        Assert.Contains("users.csv:2: warning: this row starts with #", outcome.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void AWorkbookIsToldApart()
    {
        Write("users.csv", [(byte)'P', (byte)'K', 3, 4, 0, 0]);
        Run("users: {file: users.csv}").IsRefused("Save it as CSV");
    }

    [Fact]
    public void AnyMutationSucceedsOrIsRefusedWithAMessage()
    {
        string[] pieces = ["", "0", "-", "1e308", "1e-320", "99", "nan", "inf", ",", ";", "\"", "\n", "\r", "\t", " ", ":", "[", "]", "{", "}", "&a ", "*a", "#", "?", "!!", "\0", "−", "\uD83D\uDCE1", "~", "."];
        var scenario = $"{Yaml}sweep:\n  arrays.spacing_wavelengths: 0.5:0.5:1\n  pilots.length, radio.cell_power_dbm: [[1, 40], [2, 30]]\n";
        var (random, exits) = (new Random(1), new List<int>());
        for (var trial = 0; trial < 800; trial++)
        {
            var files = new Dictionary<string, string>(Clean) { ["study.yaml"] = scenario };
            var name = random.Next(2) == 0 ? "study.yaml" : files.Keys.ElementAt(random.Next(files.Count));
            for (var edits = random.Next(1, 3); edits > 0; edits--)
            {
                var at = random.Next(files[name].Length - 3);
                files[name] = files[name].Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            files.ToList().ForEach(file => Write(file.Key, file.Value));
            var outcome = Command("run", PathOf("study.yaml"), "--threads", "1");
            var isSound = outcome.Exit == 0 ? !outcome.Output.Contains("NaN") && !outcome.Output.Contains("Infinity") : outcome is (2, "", not "");
            Assert.True(isSound, $"{outcome}\nfor\n{files[name]}");
            exits.Add(outcome.Exit);
        }

        Assert.InRange(exits.Count(exit => exit == 0), 25, 500);
    }

    private static string Rows(string csv, Func<string[], int, string> row) => string.Concat(csv.TrimEnd().Split('\n').Select((line, i) => $"{row(line.Split(','), i)}\n"));

    private static string Scientific(string cell) => cell == "-inf" ? cell : FormattableString.Invariant($"{decimal.Parse(cell, System.Globalization.CultureInfo.InvariantCulture):0.000000000000000000e+00}");

    private void AssertSame(Func<string, string, byte[]> save)
    {
        Clean.ToList().ForEach(file => Write(file.Key, file.Value));
        var expected = Command("run", PathOf("study.yaml"), "--level", "users").Ok();
        Clean.ToList().ForEach(file => Write(file.Key, save(file.Key, file.Value)));
        Assert.Equal(expected, Command("run", PathOf("study.yaml"), "--level", "users"));
    }
}
