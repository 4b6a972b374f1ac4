namespace DaaMimo.Tests.Cli.Plots;

public class DrawingTests : PlotSandbox
{
    [Theory]
    [InlineData("column", 88)]
    [InlineData("page", 181)]
    public void PaperHasItsWidthAndNoTextUnderSevenPoints(string size, int widthMm)
    {
        var title = string.Join(' ', Enumerable.Repeat("long", 80));
        var picture = Draw(Head + Equal + MaxMin, "--size", size, "--title", title);
        Assert.Equal($"{widthMm}mm", (string)picture.Root.Attribute("width"));
        var pointsPerUnit = widthMm / 25.4 * 72 / Picture.Numbers(picture.Root, "viewBox")[2];
        var sizes = picture.All("text").Select(text => (double)text.Attribute("font-size") * pointsPerUnit);
        Assert.All(sizes, points => Assert.InRange(points, 7, 10));
        Assert.Equal(["+10.0%", "+20.0%"], picture.Gains);
    }

    [Fact]
    public void EachPolicyAndSchemeKeepsAColourOfItsOwn()
    {
        List<string> Colours(string head, IEnumerable<string> starts) =>
            Draw(head + string.Concat(starts.Select((start, i) => $"{start},1,{i + 1}\n{start},2,{i + 2}\n")))
                .Lines.ConvertAll(line => Picture.Style(line, "stroke"));
        const string ByPolicy = "policy,arrays.antennas,sum_se\n", ByScheme = $"precoding.scheme,{ByPolicy}";
        var policies = ValueKind.OneOf<Policy>().Choices;
        var schemes = ValueKind.OneOf<Scheme>().Choices.Select(scheme => $"{scheme},equal").ToList();
        Assert.Equal(Colours(ByPolicy, policies), policies.Select(policy => Colours(ByPolicy, [policy]).Single()));
        Assert.Equal(Enumerable.Reverse(Colours(ByScheme, schemes)), Colours(ByScheme, Enumerable.Reverse(schemes)));
        Assert.Distinct(Colours(ByPolicy, policies).Concat(Colours(ByScheme, schemes)));
    }

    [Fact]
    public void ASecondFactorTakesTheDash()
    {
        var csv = Run(Small, "--sweep", "arrays.per_cell=1,2", "--sweep", "arrays.antennas=2,3,4").Output;
        var lines = Draw(csv).Lines;
        Assert.Equal([2, 2], lines.CountBy(line => Picture.Style(line, "stroke")).Select(count => count.Value));
        Assert.Distinct(lines.Select(line => (Picture.Style(line, "stroke"), Picture.Style(line, "stroke-dasharray"))));
    }

    [Fact]
    public void ALineIsCutAtTheLimits()
    {
        var picture = Draw(Head + Equal, "--xlim", "-5,15", "--ylim", "125,175");
        var ends = picture.Shares(picture.Lines.Single());
        Assert.Equal([(0.875, 0), (1, 0.5)], ends.Select(end => (Math.Round(end.X, 3), Math.Round(end.Y, 3) + 0)));
    }

    [Fact]
    public void APowerLawIsStraightOnLogarithmicAxes()
    {
        const string Csv = $"{Head}1,equal,1\n10,equal,100\n1000,equal,1e6\n";
        var picture = Draw(Csv, "--log-x", "--log-y", "--xlim", "1,1000", "--ylim", "1,1e6");
        Assert.All(picture.Shares(picture.Lines.Single()), point => Assert.Equal(point.X, point.Y, 1e-4));
    }

    [Fact]
    public void ZerosOnALogarithmicAxisAreWarnedOfOrRefused()
    {
        Assert.Matches("not above 0", Plot($"{Head}1,equal,0\n2,equal,1", "--log-y").Ok().Messages);
        Plot($"{Head}1,equal,0\n2,equal,0", "--log-y").IsRefused("logarithmic");
    }

    [Theory]
    [InlineData("1e-90", "2e-90")]
    [InlineData("0", "0")]
    [InlineData("-1e99", "1e99")]
    [InlineData("1000.000001", "1000.000009")]
    public void AnyRangeHasTicksThatDiffer(string low, string high)
    {
        var picture = Draw($"{Head}1,equal,{low}\n2,equal,{high}", "--size", "column");
        var ticks = picture.All("text").Where(text => (string)text.Attribute("text-anchor") == "end").ToList();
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
    public void WhatFindFoundIsALineForEachPolicy()
    {
        const string Found = $"arrays.per_cell,{Head}1,90,equal,5\n1,70,max-min,6\n2,50,equal,7\n2,30,max-min,8\n";
        Assert.Equal(2, Draw(Found, "--x", "arrays.per_cell", "--y", "arrays.antennas").Lines.Count);
        Assert.Equal(2, Draw(Found, "--x", "arrays.per_cell").Lines.Count);

        // In a full sweep the same columns must not zigzag.
        const string Grid = $"arrays.per_cell,{Head}1,8,equal,5\n1,9,equal,6\n2,8,equal,7\n2,9,equal,8\n";
        Assert.Equal(2, Draw(Grid, "--x", "arrays.per_cell", "--y", "arrays.antennas").Lines.Count);
    }

    [Fact]
    public void AnInfeasibleTargetDoesNotPassForMet()
    {
        const string Csv = "power.target_se,policy,sum_se,status\n1,min-power,1,optimal\n9,min-power,2,infeasible";
        Assert.Contains("target infeasible", Draw(Csv).Texts);
    }

    [Fact]
    public void TheCdfOfPowerStopsShortOfInfeasibleDrops()
    {
        const string Csv = "drop,policy,total_power_w,status\n1,min-power,1,optimal\n2,min-power,2,infeasible";
        var drops = Draw(Csv, "--y", "total_power_w", "--ylim", "0,1");
        Assert.Equal(0.5, drops.Shares(drops.Lines.Single()).Max(point => point.Y), 1e-3);
        Assert.Contains("min-power (50% infeasible)", drops.Texts);
    }

    [Fact]
    public void UnservedUsersCountEvenWhereTheAxisHasNoZero()
    {
        const string Users = "drop,policy,user,se,status\n1,equal,1,0,unserved\n"
            + "1,equal,2,1,exact\n1,equal,3,2,exact\n1,equal,4,3,exact";
        Assert.Contains("unserved", Plot(Users).Messages, StringComparison.Ordinal);
        var picture = Draw(Users, "--log-x", "--ylim", "0,1");
        Assert.Equal(0.25, picture.Shares(picture.Lines.Single())[0].Y, 1e-3);
    }

    [Theory]
    [InlineData("arrays.antennas,policy,sum_se,sum_se_stderr\n1,equal,100,10\n2,equal,200,0", 1)]
    [InlineData("arrays.antennas,policy,p05_se,p05_se_stderr\n1,equal,100,10\n2,equal,200,0", 1, "--y", "p05_se")]
    [InlineData("policy,sum_se,sum_se_stderr\nequal,100,10\nmax-min,200,0", 0)]
    public void AnErrorBarReachesOneStandardErrorToEachSide(string csv, int axis, params string[] options)
    {
        var picture = Draw(csv, options);
        var bars = picture.All("polyline").Where(line => Picture.Style(line, "stroke-width") == "1.5");
        var length = bars.Select(bar => Picture.Numbers(bar, "points")).Max(at => Math.Abs(at[axis] - at[2 + axis]));
        Close.Relative(20, length * 100 / Math.Abs(Tick("200") - Tick("100")), 0.01);

        double Tick(string label) =>
            Picture.Numbers(picture.All("text").Single(text => text.Value == label), "transform")[axis];
    }
}
