namespace DaaMimo.Tests.Cli.Plots;

public class ReadingTests : PlotSandbox
{
    [Fact]
    public void JoinedAndSeparateFilesGiveThePictureOfOne()
    {
        var whole = Draw(Head + Equal + MaxMin).Root.ToString();
        const string Reordered = "policy,sum_se,gap,arrays.antennas\nmax-min,110,0,10.0\nmax-min,240,0,20\n";
        Assert.Equal(whole, Draw($"{Head}{Equal}\uFEFF{Reordered}{Head}{Equal}").Root.ToString());
        string[] files = [Write("a.csv", Head + Equal), Write("b.csv", Head + Equal + MaxMin)];
        Assert.Equal(whole, Draw("", files).Root.ToString());
    }

    [Fact]
    public void WhereLeavesRowsOut()
    {
        const string Csv = Head + Equal + MaxMin;
        var chosen = Draw($"{Csv}30,equal,5\n10,given,1", "--where", "arrays.antennas<30", "--where", "policy!=given");
        Assert.Equal(Draw(Csv).Root.ToString(), chosen.Root.ToString());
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
    }

    [Fact]
    public void ARowMayStartWithAHash() => Assert.Superset(
        new HashSet<string> { "users: #a.csv", "users: # b.csv" },
        Draw("users.file,policy,sum_se\n#a.csv,equal,1\n# a remark, on policy\n# b.csv,equal,2\n").Texts.ToHashSet());

    [Fact]
    public void TooManyPointsAreRefusedBeforeTheRestIsRead() =>
        Plot($"{Head}{string.Concat(Enumerable.Range(1, 30_000).Select(x => $"{x},equal,1\n"))}bad")
            .IsRefused("20,000 points");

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
    public void BadOptionsAreRefused(string fragment, params string[] options) =>
        Plot(Head + Equal, options).IsRefused(fragment);

    [Fact]
    public void RowsOfTwoLevelsAreRefused() =>
        Plot($"{Head}{Equal}drop,policy,sum_se\n1,equal,1").IsRefused("level");

    [Fact]
    public void AnInputIsNotOverwritten()
    {
        var second = Write("b.svg", Head + MaxMin);
        Command("plot", Write("a.csv", Head + Equal), second, "-o", second).IsRefused();
    }

    [Fact]
    public void ARowThatIsOverTheLimitIsMentioned() =>
        Assert.Matches("'equal' is over-limit", Plot("policy,sum_se,status\nequal,1,over-limit").Ok().Messages);

    [Fact]
    public void AResultThatASpreadsheetHasSavedGivesTheSamePicture()
    {
        var saved = Curves.Replace(",", ";").Replace("112.5", "112,5").Replace("\n", "\r\n");
        Assert.Equal(Draw(Curves).Texts, Draw(saved).Texts);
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
}
