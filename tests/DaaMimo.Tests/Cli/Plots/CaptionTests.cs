using DaaMimo.Cli.Output;
using DaaMimo.Cli.Plots;

namespace DaaMimo.Tests.Cli.Plots;

public class CaptionTests : PlotSandbox
{
    [Theory]
    [InlineData("estimated", "estimated", "Sum SE, estimated bound (bit/s/Hz)")]
    [InlineData("estimated", "perfect", "perfect SE bound")]
    public void AFigureNamesTheBound(string one, string other, string text)
    {
        var rows = $"{one},1,equal,1\n{one},2,equal,2\n{other},1,max-min,3\n{other},2,max-min,4\n";
        string[] plot = ["plot", "--y", "sum_se", "-o", PathOf("figure.svg")];
        Command(plot, $"radio.se_bound,arrays.antennas,policy,sum_se\n{rows}", new()).Ok();
        Assert.Contains(text, File.ReadAllText(PathOf("figure.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryKeyAndColumnHasALabelAndItsUnit()
    {
        var headings = Enum.GetValues<Level>().SelectMany(level => Levels.HeadingsOf(level, null));
        var columns = headings.Where(heading => heading.IsNumber).Select(heading => heading.Name);
        Assert.All(Keys.All.Select(key => key.Name).Concat(columns), name =>
        {
            var ending = name.Split('_')[^1] switch
            {
                "m" => name.EndsWith("db_per_m", StringComparison.Ordinal) ? "(dB/m)" : "(m)",
                "db" => "(dB)",
                "dbm" => "(dBm)",
                "deg" => "(degrees)",
                "w" => "(W)",
                "se" => "(bit/s/Hz)",
                _ => "",
            };
            Assert.Matches("^[A-Z5][^._]*$", Captions.Axis(name));
            Assert.EndsWith(ending, Captions.Axis(name), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void WhatIsSharedIsLeftOutAndKeysInStepAreAllNamed()
    {
        const string Csv = "arrays.per_cell,arrays.antennas,users.per_cell,pilots.length,policy,sum_se\n"
            + "4,10,5,5,equal,1\n2,20,5,5,equal,2\n1,40,5,5,equal,3\n"
            + "4,10,8,9,equal,4\n2,20,8,9,equal,5\n1,40,8,9,equal,6\n";
        var picture = Draw(Csv);
        Assert.Equal(["10", "4", "20", "2", "40", "1", "Antennas per array, M / arrays per cell, N"], picture.Texts.Take(7));
        Assert.Contains("users per cell = 8, pilot length = 9 samples", picture.Texts);
        Assert.Equal(2, picture.Lines.Count);
    }

    [Theory]
    [InlineData(1, "Minimum SE (bit/s/Hz)")]
    [InlineData(5, "Mean of the minimum SE (bit/s/Hz)")]
    public void AMeanOfMinimaIsCalledThat(int drops, string label) =>
        Assert.Contains(label, Draw($"policy,drops,min_se\nequal,{drops},1", "--y", "min_se").Texts);

    [Fact]
    public void TwoPoliciesGetTheirGainsAndAxesWithUnits()
    {
        string[] expected = ["+12.5%", "−5.0%", "equal (same ν)", "max-min", "Antennas per array, M", "Sum SE (bit/s/Hz)"];
        Assert.Superset(expected.ToHashSet(), Draw(Curves).Texts.ToHashSet());
    }

    [Theory]
    [InlineData("--title", "<b> χ & ξ")]
    [InlineData("--xlabel", "x_{1} <&>")]
    [InlineData("--ylabel", "y")]
    public void TextShowsAsTyped(string option, string text)
    {
        Assert.Contains(text, Draw(Curves, option, text).Texts);
    }

    [Theory]
    [InlineData(
        "Array ring radius (m)",
        "max-min, antennas per array = 3",
        "--sweep arrays.radius_m=10,20,30 --sweep arrays.antennas=2,3")]
    [InlineData(
        "Antennas per array, M",
        "max-min, array ring radius = 20 m",
        "--sweep arrays.radius_m=10,20 --sweep arrays.antennas=2,3")]
    [InlineData("Sum SE (bit/s/Hz)", "laplace channel, max-min", "--sweep channel.model=gaussian,laplace")]
    [InlineData("Cumulative share of users", "SE of a user (bit/s/Hz)", "--level users")]
    [InlineData("Cumulative share of drops", "Sum SE (bit/s/Hz)", "--level drops")]
    public void ThePictureFollowsFromTheColumns(string axis, string label, string options)
    {
        var texts = Draw(Run($"{Small}drops: 3", options.Split(' ')).Ok().Output).Texts;
        Assert.Contains(label, texts);
        Assert.Contains(axis, texts);
    }
}
