namespace DaaMimo.Tests.Files;

/// <summary>CSV as editors, Excel, MATLAB, NumPy, pandas and R save it.</summary>
public class CsvTests : SavedFormSandbox
{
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
        ["all quoted"] = text => Rows(text, (cells, _) => Quoted(cells, ',')),
        ["columns reversed"] = text => Rows(text, (cells, _) => Commas(Enumerable.Reverse(cells))),
        ["extra columns"] = text => Rows(text, (cells, row) =>
            $"{(row == 0 ? "site" : "\"Malmö, roof\"")},{Commas(cells)},,"),
        ["a name of two lines"] = text => Rows(text, (cells, row) =>
            $"{(row == 0 ? "site" : "\"the roof\nnorth side\"")},{Commas(cells)}"),
        ["pandas to_csv"] = text => Rows(text, (cells, row) =>
            $"{(row == 0 ? "" : row - 1)},{Commas(cells)}").Replace(",1,", ",1.0,"),
        ["R write.csv"] = text => Rows(text, (cells, row) =>
            row == 0 ? $"\"\",{Quoted(cells, ',')}" : $"\"{row}\",{Commas(cells)}").Replace("inf", "Inf"),
        ["R write.table"] = text => Rows(text, (cells, row) =>
            row == 0 ? Quoted(cells, ' ') : $"\"{row}\" {string.Join(' ', cells)}"),
        ["R write.table with an empty last column"] = text => Rows(text, (cells, row) =>
            row == 0 ? $"{Commas(cells)},note" : $"\"{row}\",{Commas(cells)},"),
        ["all quoted, and a comma at the end"] = text => Rows(text, (cells, row) =>
            $"{Quoted(cells, ',')},{(row == 0 ? "id" : "\"7\",")}"),
        ["comments"] = text => $"{text}# moved in May\n# 1,2,3\n",
        ["open quotes in comments"] = text => text.Replace("\n", "\n# the mast,\"big\n"),
        ["NumPy savetxt"] = text => Rows(text, (cells, row) =>
            row == 0 ? $"# {Commas(cells)}" : string.Join(' ', cells.Select(Scientific))),
        ["MATLAB fprintf"] = text => Rows(text, (cells, row) =>
            (row == 0 ? "%" : "") + string.Concat(cells.Select(cell => cell.PadLeft(12)))),
    };

    public static TheoryData<string> CsvFormNames() => [.. CsvForms.Keys];

    [Theory]
    [MemberData(nameof(CsvFormNames))]
    public void EveryFormGivesTheSameResult(string form) => AssertSameText(scenario => scenario, CsvForms[form]);

    [Fact]
    public void ANameThatStartsLikeACommentLosesNoRow()
    {
        Write("users.csv", "colour,x_m,y_m,kind\n#ff0000,1,2,a\n# moved in May\n# 2,3,4,b\n#00ff00,5,6,c");
        const string Study = "{users: {file: users.csv}, network: {cells: 1}, power: {policies: [max-min]}}";
        var outcome = Run(Study, "--level", "users");
        Assert.Equal(3, outcome.Rows.Count);
        Assert.Contains("users.csv:2: warning: this row starts with #", outcome.Messages, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("arrays", "x_m,y_m,cell\n0,0,0", "arrays.csv:2", "start at 1")]
    [InlineData("arrays", "x_m,y_m\n0,abc\n1 km,0", "arrays.csv:2: column 'y_m'", "arrays.csv:3: column 'x_m'")]
    [InlineData("arrays", "x,y\n0,0", "in metres, set arrays.columns: [x_m=x, y_m=y]")]
    [InlineData("arrays", "x_m,ym\n0,0", "no column 'y_m' (found 'ym')")]
    [InlineData("arrays", "x_m,y_m,x_m\n0,0,1", "repeated")]
    [InlineData("arrays", "x_m,y_m\n", "no rows")]
    [InlineData("arrays", "", "empty")]
    [InlineData("users", "x_m,y_m\n1,5,2,5", "4 cells")]
    [InlineData("users", "x_m,y_m\n\"1,500\",20", "ambiguous")]
    [InlineData("users", "x_m;y_m\n1.500,5;20", "users.csv:2")]
    [InlineData("users", "x_m;y_m\n1.500;200\n1.250;-300", "ambiguous")]
    [InlineData("users", "x_m;y_m\n1.500;2.000", "ambiguous")]
    [InlineData("users", "x_m\ty_m\n1.500\t750", "ambiguous")]
    [InlineData("users", "x_m y_m\n7 300 0", "row.names=FALSE")]
    [InlineData("users", "x_m,y_m,name\n1,2,\"open\n3,4,b\n", "quote")]
    [InlineData("users", "x_m,y_m,pilot\n1,2,\n3,4,1", "users.csv:2: column 'pilot'")]
    public void AnErrorNamesItsPlaceAndCause(string name, string text, params string[] fragments)
    {
        Write("arrays.csv", "x_m,y_m\n0,0");
        Write("users.csv", "x_m,y_m\n100,0\n0,100");
        Write($"{name}.csv", text);
        Run("{arrays: {file: arrays.csv}, users: {file: users.csv}}").IsRefused(fragments);
    }

    private static string Rows(string csv, Func<string[], int, string> row) =>
        string.Concat(csv.TrimEnd().Split('\n').Select((line, i) => $"{row(line.Split(','), i)}\n"));

    private static string Commas(IEnumerable<string> cells) => string.Join(',', cells);

    private static string Quoted(string[] cells, char separator) => $"\"{string.Join($"\"{separator}\"", cells)}\"";

    private static string Scientific(string cell) => cell == "-inf"
        ? cell
        : decimal.Parse(cell, CultureInfo.InvariantCulture)
            .ToString("0.000000000000000000e+00", CultureInfo.InvariantCulture);
}
