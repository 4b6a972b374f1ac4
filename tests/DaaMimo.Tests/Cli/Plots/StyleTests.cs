namespace DaaMimo.Tests.Cli.Plots;

/// <summary>Labels, pens, and the pictures that need no second tool.</summary>
public class StyleTests : PlotSandbox
{
    private const string Users = "drop,policy,user,se,x_m,y_m\n";

    [Fact]
    public void LabelsRenameWholeWordsAndSetTheOrder()
    {
        string[] schemes = ["p-mmse", "mmse"], policies = ["equal", "equal-per-cell", "given"];
        var rows = from scheme in schemes.Index()
                   from policy in policies.Index()
                   from m in new[] { 10, 20 }
                   select $"{scheme.Item},{m},{policy.Item},{m + scheme.Index + (2 * policy.Index)}\n";
        var csv = $"precoding.scheme,{Head}{string.Concat(rows)}";
        string[] labels = ["--label=given=Proposed <&>", "--label=mmse=equal", "--label=equal=ν = 1"];
        string[] expected =
        [
            "Proposed <&>, equal", "Proposed <&>, P-MMSE", "ν = 1, equal", "equal-per-cell (same ν), equal", "ν = 1, P-MMSE",
            "equal-per-cell (same ν), P-MMSE",
        ];
        Assert.Equal(expected, Draw(csv, labels).Texts.TakeLast(6));
        Assert.Equal(Pens(Draw(csv)), Pens(Draw(csv, labels)));
        Assert.Equal(["Ours", "equal (same ν)"], Draw(Curves, "--where=arrays.antennas=10", "--label=max-min=Ours").Texts.Where(text => text is "Ours" or ['e', ..]));
        Plot(csv, "--label=sum-se=Theirs").Ok().Says("'sum-se=Theirs' matches no name");
        Plot(csv, "--label=Proposed").IsRefused("OLD=NEW");

        static List<string> Pens(Picture picture) => picture.Lines.ConvertAll(line => (string)line.Attribute("style"));
    }

    [Fact]
    public void ErrorBarsCanBeLeftOut()
    {
        const string Csv = "arrays.antennas,policy,sum_se,sum_se_stderr\n10,equal,100,5\n20,equal,200,5\n";
        int Bars(params string[] options) => Draw(Csv, options).All("polyline").Count(line => Picture.Style(line, "stroke-width") == "1.5");
        Assert.Equal((6, 0), (Bars(), Bars("--no-error-bars")));
    }

    [Fact]
    public void LinesOfOnePolicyTakeTheirColoursFromAnotherKey()
    {
        var rows = Enumerable.Range(1, 5).Select(n => $"{n},10,max-min,{n}\n{n},20,max-min,{2 * n}\n");
        var lines = Draw($"arrays.per_cell,{Head}{string.Concat(rows)}", "--x=arrays.antennas").Lines;
        Assert.All(["stroke", "stroke-dasharray"], style => Assert.Equal(5, lines.DistinctBy(line => Picture.Style(line, style)).Count()));
    }

    [Fact]
    public void APolicyKeepsItsDashAndMarkerBesideAnyOthers()
    {
        var all = ValueKind.OneOf<Policy>().Choices.Append("mine").ToArray();
        Assert.Equal(all.Length, Looks(all).Distinct().Count());
        Assert.Equal(Looks("equal", "max-min")[1], Looks("max-min", "sum-se", "given")[0]);

        // The dash, and the marker's corners around its first.
        string[] Looks(params string[] policies)
        {
            var picture = Draw(Head + string.Concat(policies.Select((policy, i) => $"10,{policy},{i}\n20,{policy},{i + 1}\n")), "--no-gain");
            var markers = picture.All("polygon").TakeLast(policies.Length).Select(marker => Picture.Numbers(marker, "points"))
                .Select(at => $"{at.Length} {Math.Round(at[2] - at[0], 1)} {Math.Round(at[3] - at[1], 1)}");
            return [.. picture.Lines.Zip(markers, (line, marker) => $"{Picture.Style(line, "stroke-dasharray")} {marker}")];
        }
    }

    [Theory]
    [InlineData("arrays.antennas,policy,sum_se", "10,", "20,")]
    [InlineData("user,policy,se", "1,", "2,")]
    [InlineData("policy,sum_se", "")]
    public void WhatASweptKeyDoesNotAffectIsDrawnOnce(string header, params string[] starts)
    {
        var rows = from file in new[] { "a.csv", "b.csv" }.Index()
                   from start in starts
                   select $"{file.Item},{start}max-min,9\n{file.Item},{start}given,{file.Index + 1}\n";
        var names = Draw($"power.file,{header}\n{string.Concat(rows)}").Texts.Where(text => text.Contains("max-min") || text.Contains("given"));
        Assert.Equal(3, names.Count());
        Assert.Contains("max-min", names);
    }

    [Fact]
    public void KeysInStepStandUnderTheirTicks()
    {
        var csv = Command("run", Repository.Example("central-or-distributed"), "--set=drops=1").Ok().Output;
        var texts = Draw(csv).Texts;
        Assert.Equal("1 0 240 2 300 120 4 300 60 8 300 30", string.Join(' ', texts.Take(12)));
        Assert.Equal("Arrays per cell, N / array ring radius (m) / antennas per array, M", texts[12]);
    }

    [Fact]
    public void AMapDrawsManyLinksOnlyIfAskedAndNumbersItsSites()
    {
        var book = Repository.Example("cell-free-book");
        Assert.DoesNotContain("serving link", Draw("", book).Texts);
        Assert.Contains("serving link", Draw("", book, "--links").Texts);
        Assert.Contains("serving link", Draw("", book, "--set=users.per_cell=5", "--set=clusters.rule=strongest").Texts);
        Assert.Superset(new HashSet<string> { "A1", "A100", "1", "40" }, Draw("", book, "--numbers").Texts.ToHashSet());
        Assert.Equal($"{Draw("", book).Root}", $"{Draw("", book, "--drop=1").Root}");
        Assert.NotEqual($"{Draw("", book).Root}", $"{Draw("", book, "--drop=2").Root}");
        Plot("", book, "--drop=100000").IsRefused("--drop");
        Plot(Curves, "--numbers").IsRefused("for the map");
    }

    [Fact]
    public void AnAreaMapHasTheMeanOfEachSquareOnOneScale()
    {
        const string Uniform = "1,uniform,1,1,0,0\n2,uniform,1,3,10,10\n1,uniform,2,6,400,400\n";
        var picture = Draw($"{Users}{Uniform}1,max-min,1,4,0,0\n1,max-min,2,2,400,400\n", "--area");
        Assert.Superset(new HashSet<string> { "uniform", "max-min", "SE of a user (bit/s/Hz), mean in each square", "2.0", "6.0" }, picture.Texts.ToHashSet());
        var fills = picture.All("polygon").Select(box => Picture.Style(box, "fill")).Where(fill => fill != "none").ToList();
        var bar = fills[4..];
        Assert.Equal([bar[0], bar[^1], bar[bar.Count / 2], bar[0]], fills[..4]);
        Plot(Curves, "--area").IsRefused("--level users");
        Plot($"{Users}1,uniform,1,1,,\n", "--area").IsRefused("no positions");
    }
}
