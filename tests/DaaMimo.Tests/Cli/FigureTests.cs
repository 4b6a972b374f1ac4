using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots;
using DaaMimo.PowerControl;

namespace DaaMimo.Tests.Cli;

public class FigureTests : Sandbox
{
    private const string Head = "arrays.antennas,policy,sum_se\n";
    private const string Equal = "10,equal,100\n20,equal,200\n", MaxMin = "10,max-min,110\n20,max-min,240\n";

    [Theory]
    [InlineData("column", 88)]
    [InlineData("page", 181)]
    public void PaperHasItsWidthAndNoTextUnderSevenPoints(string size, int widthMm)
    {
        var picture = Draw(Head + Equal + MaxMin, "--size", size, "--title", string.Join(' ', Enumerable.Repeat("long", 80)));
        Assert.Equal($"{widthMm}mm", (string)picture.Root.Attribute("width"));
        var pointsPerUnit = widthMm / 25.4 * 72 / Picture.Numbers(picture.Root, "viewBox")[2];
        Assert.All(picture.All("text"), text => Assert.InRange((double)text.Attribute("font-size") * pointsPerUnit, 7, 10));
        Assert.Equal(["+10.0%", "+20.0%"], picture.Gains);
    }

    [Fact]
    public void EachPolicyAndSchemeKeepsAColourOfItsOwn()
    {
        List<string> Colours(string head, IEnumerable<string> starts) =>
            Draw(head + string.Concat(starts.Select(start => $"{start},1,1\n{start},2,2\n"))).Lines.ConvertAll(line => Picture.Style(line, "stroke"));
        const string ByPolicy = "policy,arrays.antennas,sum_se\n", ByScheme = "precoding.scheme,policy,arrays.antennas,sum_se\n";
        var policies = ValueKind.OneOf<Policy>().Choices;
        var schemes = ValueKind.OneOf<Scheme>().Choices.Select(scheme => $"{scheme},equal").ToList();
        Assert.Equal(Colours(ByPolicy, policies), policies.Select(policy => Colours(ByPolicy, [policy]).Single()));
        Assert.Equal(Colours(ByScheme, schemes), Colours(ByScheme, Enumerable.Reverse(schemes)).AsEnumerable().Reverse());
        Assert.Distinct(Colours(ByPolicy, policies).Concat(Colours(ByScheme, schemes)));
    }

    [Fact]
    public void ASecondFactorTakesTheDash()
    {
        var lines = Draw(Run(Small, "--sweep", "arrays.per_cell=1,2", "--sweep", "arrays.antennas=2,3,4").Output).Lines;
        Assert.Equal([2, 2], lines.CountBy(line => Picture.Style(line, "stroke")).Select(count => count.Value));
        Assert.Equal(4, lines.DistinctBy(line => (Picture.Style(line, "stroke"), Picture.Style(line, "stroke-dasharray"))).Count());
    }

    [Fact]
    public void EveryKeyAndColumnHasWordsAndItsUnit()
    {
        var columns = Enum.GetValues<Level>().SelectMany(level => Levels.HeadingsOf(level, null)).Where(heading => heading.IsNumber);
        var units = new Dictionary<string, string> { ["m"] = "m", ["db"] = "dB", ["dbm"] = "dBm", ["deg"] = "degrees", ["w"] = "W", ["se"] = "bit/s/Hz" };
        Assert.All(Keys.All.Where(key => key.CanBeSwept).Select(key => key.Name).Concat(columns.Select(column => column.Name)), name =>
        {
            Assert.Matches("^[A-Z5][^._]*$", Captions.Axis(name));
            Assert.EndsWith(units.TryGetValue(name.Split('_')[^1], out var unit) ? $"({unit})" : "", Captions.Axis(name), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void WhatIsSharedIsLeftOutAndKeysInStepAreAllNamed()
    {
        const string Csv = "arrays.per_cell,arrays.antennas,users.per_cell,pilots.length,policy,sum_se\n"
            + "4,10,5,5,equal,1\n2,20,5,5,equal,2\n1,40,5,5,equal,3\n4,10,8,9,equal,4\n2,20,8,9,equal,5\n1,40,8,9,equal,6\n";
        var picture = Draw(Csv);
        Assert.Contains("Antennas per array, M, with arrays per cell = 4, 2, 1", picture.Texts);
        Assert.Contains("users per cell = 8, pilot length = 9 samples", picture.Texts);
        Assert.Equal(2, picture.Lines.Count);
    }

    [Theory]
    [InlineData(1, "Minimum SE (bit/s/Hz)")]
    [InlineData(5, "Mean of the minimum SE (bit/s/Hz)")]
    public void AMeanOfMinimaIsCalledThat(int drops, string label) => Assert.Contains(label, Draw($"policy,drops,min_se\nequal,{drops},1", "--y", "min_se").Texts);

    [Fact]
    public void ALineIsCutAtTheLimits()
    {
        var picture = Draw(Head + Equal, "--xlim", "-5,15", "--ylim", "125,175", "--xlabel", "x_{1} <&>", "--ylabel", "y");
        var ends = picture.Shares(picture.Lines.Single());
        Assert.Equal([0.875, 0, 1, 0.5], ends.SelectMany(end => new[] { Math.Round(end.X, 3), Math.Round(end.Y, 3) + 0 }));
        Assert.Contains("x_{1} <&>", picture.Texts);
    }

    [Fact]
    public void APowerLawIsStraightOnLogarithmicAxes()
    {
        var picture = Draw($"{Head}1,equal,1\n10,equal,100\n1000,equal,1e6\n", "--log-x", "--log-y", "--xlim", "1,1000", "--ylim", "1,1e6");
        Assert.All(picture.Shares(picture.Lines.Single()), point => Assert.Equal(point.X, point.Y, 1e-4));
        Assert.Contains("not above 0", Plot($"{Head}1,equal,0\n2,equal,1", "--log-y").Ok().Messages, StringComparison.Ordinal);
        Plot($"{Head}1,equal,0\n2,equal,0", "--log-y").IsRefused("logarithmic");
    }

    [Theory]
    [InlineData("below", "--xlim", "2,1")]
    [InlineData("two numbers", "--xlim", "1")]
    [InlineData("two numbers", "--ylim", "0,nan")]
    [InlineData("above 0", "--ylim", "0,1", "--log-y")]
    [InlineData("slide, column or page", "--size", "a4")]
    [InlineData("no row", "--where", "sum_se>1000")]
    [InlineData("no column 'nothing'", "--where", "nothing=1")]
    [InlineData("--level users", "--y", "se")]
    [InlineData("Did you mean '--title'", "-", "--titel", "x")]
    public void BadOptionsAreRefused(string fragment, params string[] options) => Plot(Head + Equal, options).IsRefused(fragment);

    [Theory]
    [InlineData("1e-90", "2e-90")]
    [InlineData("0", "0")]
    [InlineData("-1e99", "1e99")]
    [InlineData("1000.000001", "1000.000009")]
    public void AnyRangeHasTicksThatDiffer(string low, string high)
    {
        var ticks = Draw($"{Head}1,equal,{low}\n2,equal,{high}", "--size", "column").All("text").Where(text => (string)text.Attribute("text-anchor") == "end").ToList();
        Assert.InRange(ticks.Count, 2, 12);
        Assert.Distinct(ticks.Select(tick => tick.Value));
    }

    [Fact]
    public void GainsShowOnlyWhereTheyFitAndSaySomething()
    {
        Assert.Empty(Draw(Head + Equal + MaxMin, "--no-gain").Gains);
        Assert.Equal(["+50.0%"], Draw($"{Head}1,equal,10\n2,equal,100\n1,max-min,140\n2,max-min,150").Gains);
        var dense = Head + string.Concat(Enumerable.Range(1, 200).Select(x => $"{x},equal,100\n{x},max-min,150\n"));
        Assert.InRange(Draw(dense, "--size", "column").Gains.Count, 1, 30);
    }

    [Fact]
    public void JoinedAndSeparateFilesGiveThePictureOfOne()
    {
        var whole = Draw(Head + Equal + MaxMin).Root.ToString();
        const string Reordered = "policy,sum_se,gap,arrays.antennas\nmax-min,110,0,10.0\nmax-min,240,0,20\n";
        Assert.Equal(whole, Draw($"{Head}{Equal}\uFEFF{Reordered}{Head}{Equal}").Root.ToString());
        Assert.Equal(whole, Draw("", Write("a.csv", Head + Equal), Write("b.csv", Head + Equal + MaxMin)).Root.ToString());
        Assert.Equal(whole, Draw($"{Head}{Equal}{MaxMin}30,equal,5\n10,given,1", "--where", "arrays.antennas<30", "--where", "policy!=given").Root.ToString());
    }

    [Fact]
    public void RepeatedUsersCountOnce()
    {
        string Users(int drops) => Run($"{Small}drops: {drops}", "--level", "users").Output;
        Assert.Equal(Draw(Users(3)).Root.ToString(), Draw(Users(1) + Users(3)).Root.ToString());
    }

    [Fact]
    public void RunsThatDisagreeAreNamedByTheirFilesOrRefused()
    {
        const string Other = Head + "10,equal,100\n20,equal,150\n";
        var picture = Draw("", Write("before.csv", Head + Equal), Write("after.csv", Other));
        Assert.Superset(new HashSet<string> { "before", "after" }, picture.Texts.ToHashSet());
        Assert.Equal([2, 2], picture.Lines.Select(line => picture.Shares(line).Length));
        Plot(Head + Equal + Other).IsRefused("<stdin>:6", "different runs");
        Plot($"{Head}{Equal}drop,policy,sum_se\n1,equal,1").IsRefused("level");
        Command("plot", PathOf("before.csv"), Write("b.svg", Other), "-o", PathOf("b.svg")).IsRefused();
    }

    [Fact]
    public void ARowMayStartWithAHash() => Assert.Superset(
        new HashSet<string> { "users: #a.csv", "users: # b.csv" },
        Draw("users.file,policy,sum_se\n#a.csv,equal,1\n# a remark, on policy\n# b.csv,equal,2\n").Texts.ToHashSet());

    [Fact]
    public void TooManyPointsAreRefusedBeforeTheRestIsRead() =>
        Plot(Head + string.Concat(Enumerable.Range(1, 30_000).Select(x => $"{x},equal,1\n")) + "bad").IsRefused("20,000 points");

    [Fact]
    public void WhatFindFoundIsALineForEachPolicy()
    {
        const string Found = "arrays.per_cell,arrays.antennas,policy,sum_se\n1,90,equal,5\n1,70,max-min,6\n2,50,equal,7\n2,30,max-min,8\n";
        Assert.Equal(2, Draw(Found, "--x", "arrays.per_cell", "--y", "arrays.antennas").Lines.Count);
        Assert.Equal(2, Draw(Found, "--x", "arrays.per_cell").Lines.Count);

        // In a full sweep the same columns must not zigzag.
        const string Grid = "arrays.per_cell,arrays.antennas,policy,sum_se\n1,8,equal,5\n1,9,equal,6\n2,8,equal,7\n2,9,equal,8\n";
        Assert.Equal(2, Draw(Grid, "--x", "arrays.per_cell", "--y", "arrays.antennas").Lines.Count);
    }

    [Fact]
    public void AnInfeasibleTargetDoesNotPassForMet()
    {
        Assert.Contains("target infeasible", Draw("power.target_se,policy,sum_se,status\n1,min-power,1,optimal\n9,min-power,2,infeasible").Texts);
        var drops = Draw("drop,policy,total_power_w,status\n1,min-power,1,optimal\n2,min-power,2,infeasible", "--y", "total_power_w", "--ylim", "0,1");
        Assert.Equal(0.5, drops.Shares(drops.Lines.Single()).Max(point => point.Y), 1e-3);
        Assert.Contains("min-power (50% infeasible)", drops.Texts);
    }

    [Fact]
    public void UnservedUsersCountEvenWhereTheAxisHasNoZero()
    {
        const string Users = "drop,policy,user,se,status\n1,equal,1,0,unserved\n1,equal,2,1,exact\n1,equal,3,2,exact\n1,equal,4,3,exact";
        Assert.Contains("unserved", Plot(Users).Messages, StringComparison.Ordinal);
        var picture = Draw(Users, "--log-x", "--ylim", "0,1");
        Assert.Equal(0.25, picture.Shares(picture.Lines.Single())[0].Y, 1e-3);
    }

    [Fact]
    public void ARecordGivesAMapWithALineForEachLink()
    {
        Run($"{Small}clusters: {{rule: strongest, size: 1}}", "--sweep", "arrays.antennas=2,3", "-o", PathOf("out.csv")).Ok();
        var links = Draw("", PathOf("out.csv.scenario")).All("polyline").Count(line => Picture.Style(line, "stroke-width") == "0.9");
        Assert.Equal(9 + 1, links); // One is in the legend.
        Assert.DoesNotContain("serving link", Draw("", Write("whole.yaml", Small)).Texts);
    }

    [Fact]
    public void TicksAtUtmSizesAreWrittenInFull()
    {
        Write("arrays.csv", "x_m,y_m\n512000,6543000\n512060,6543050\n");
        Write("users.csv", "x_m,y_m\n512010,6543030\n");
        var texts = Draw("", Write("utm.yaml", "arrays: {file: arrays.csv}\nusers: {file: users.csv}"), "--size", "column").Texts;
        Assert.Distinct(texts);
        Assert.Contains("6543020", texts);
    }

    private Outcome Plot(string csv, params string[] options) => Command(["plot", "-o", PathOf("out.svg"), .. options], csv, new());

    private Picture Draw(string csv, params string[] options)
    {
        Plot(csv, options).Ok();
        return new(PathOf("out.svg"));
    }
}
