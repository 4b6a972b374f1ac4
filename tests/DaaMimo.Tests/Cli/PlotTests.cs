using System.Text.RegularExpressions;
using System.Xml.Linq;
using DaaMimo.Cli.Plots.Drawing;

namespace DaaMimo.Tests.Cli;

public class PlotTests : Sandbox
{
    private const string Curves = "arrays.antennas,policy,sum_se\n10,equal,100\n10,max-min,112.5\n20,equal,200\n20,max-min,190\n";

    [Fact]
    public void TwoPoliciesGetTheirGainsAndAxesWithUnits() =>
        Assert.Superset(new HashSet<string> { "+12.5%", "−5.0%", "equal", "max-min", "Antennas per array, M", "Sum SE (bit/s/Hz)" }, Texts(Plot(Curves)));

    [Theory]
    [InlineData("arrays.antennas,policy,sum_se,sum_se_stderr\n1,equal,100,10\n2,equal,200,0", 1)]
    [InlineData("arrays.antennas,policy,p05_se,p05_se_stderr\n1,equal,100,10\n2,equal,200,0", 1, "--y", "p05_se")]
    [InlineData("policy,sum_se,sum_se_stderr\nequal,100,10\nmax-min,200,0", 0)]
    public void AnErrorBarReachesOneStandardErrorToEachSide(string csv, int axis, params string[] options)
    {
        Plot(csv, options).Ok();
        var svg = XDocument.Load(PathOf("out.svg")).Descendants().ToList();
        static double[] Numbers(string text) => [.. Regex.Matches(text, @"-?[\d.]+").Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))];
        double Tick(string label) => Numbers((string)svg.Single(element => element.Name.LocalName == "text" && element.Value == label).Attribute("transform"))[axis];
        var lengths = svg.Where(element => element.Name.LocalName == "polyline" && ((string)element.Attribute("style")).Contains("stroke-width:1.5"))
            .Select(line => Numbers((string)line.Attribute("points"))).Select(ends => Math.Abs(ends[axis] - ends[2 + axis]));
        Close.Relative(20, lengths.Max() * 100 / Math.Abs(Tick("200") - Tick("100")), 0.01);
    }

    [Fact]
    public void ARowThatIsOverTheLimitIsMentioned() =>
        Assert.Contains("'equal' is over-limit", Plot("policy,sum_se,status\nequal,1,over-limit").Ok().Messages, StringComparison.Ordinal);

    [Fact]
    public void ATitleShowsAsTyped() => Assert.Contains("<b> χ & ξ", Texts(Plot(Curves, "--title", "<b> χ & ξ")));

    [Theory]
    [InlineData("Array ring radius (m)", "max-min, antennas per array = 3", "--sweep", "arrays.radius_m=10,20,30", "--sweep", "arrays.antennas=2,3")]
    [InlineData("Antennas per array, M", "max-min, array ring radius = 20 m", "--sweep", "arrays.radius_m=10,20", "--sweep", "arrays.antennas=2,3")]
    [InlineData("Sum SE (bit/s/Hz)", "laplace channel, max-min", "--sweep", "channel.model=gaussian,laplace")]
    [InlineData("Cumulative share of users", "SE of a user (bit/s/Hz)", "--level", "users")]
    [InlineData("Cumulative share of drops", "Sum SE (bit/s/Hz)", "--level", "drops")]
    public void ThePictureFollowsFromTheColumns(string axis, string label, params string[] options)
    {
        var texts = Texts(Plot(Run($"{Small}drops: 3", options).Ok().Output));
        Assert.Contains(label, texts);
        Assert.Contains(axis, texts);
    }

    [Fact]
    public void AResultThatASpreadsheetHasSavedGivesTheSamePicture()
    {
        var expected = Texts(Plot(Curves));
        Assert.Equal(expected, Texts(Plot(Curves.Replace(",", ";").Replace("112.5", "112,5").Replace("\n", "\r\n"))));
    }

    [Fact]
    public void AScenarioGivesItsMap()
    {
        var texts = Texts(Command("plot", Write("study.yaml", Small), "-o", PathOf("out.svg")));
        Assert.Superset(new HashSet<string> { "x (m)", "array", "user on pilot 3" }, texts);
        Command("plot", Repository.Example("paper-power-control"), "-o", PathOf("out.svg")).Ok();
        Command("plot", Repository.Example("paper-array-count"), "-o", PathOf("out.svg")).IsRefused("--set arrays.per_cell=1");
    }

    [Fact]
    public void WhatCannotBeDrawnIsRefusedAndWritesNothing()
    {
        Plot(Run(Small, "--level", "links").Output).IsRefused("link");
        Plot("").IsRefused("empty");
        Plot(Curves, "--y", "sumse").IsRefused("Did you mean 'sum_se'?");
        Plot(Curves.Replace("200", "x")).IsRefused("<stdin>:4");
        Command(["plot", "-o", PathOf("out.png")], Curves, new()).IsRefused(".svg");
        Assert.Empty(Directory.GetFiles(Folder, "out.*"));
    }

    private Outcome Plot(string csv, params string[] options) => Command(["plot", "-o", PathOf("out.svg"), .. options], csv, new());

    private HashSet<string> Texts(Outcome plotted)
    {
        plotted.Ok();
        return [.. XDocument.Parse(File.ReadAllText(PathOf("out.svg"))).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
    }
}
