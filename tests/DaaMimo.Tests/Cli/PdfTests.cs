using System.Xml.Linq;
using DaaMimo.Cli.Plots.Formats;

namespace DaaMimo.Tests.Cli;

/// <summary>PDFs as Poppler reads them.</summary>
public class PdfTests : Sandbox
{
    private const string Curves = "arrays.antennas,policy,sum_se\n10,equal,100\n10,max-min,112.5\n20,equal,200\n20,max-min,190\n";

    [SkippableTheory]
    [InlineData("column", "249.449 x")]
    [InlineData("page", "513.071 x")]
    public void ItHasItsWidthItsFontsAndItsGreek(string size, string points)
    {
        const string Title = "χ, ξ and τ (Björnson) \\ 5°";
        Assert.Equal("", Plot(Curves, "--size", size, "--title", Title).Messages);
        Assert.Contains(points, Poppler("pdfinfo out.pdf"), StringComparison.Ordinal);
        Assert.Matches(@"^[A-Z]{6}\+\w+ +CID TrueType +Identity-H +yes yes yes", Poppler("pdffonts out.pdf | tail -n +3"));
        Assert.Equal("", Poppler("pdfimages -list out.pdf | tail -n +3"));
        Assert.Contains(Title, Poppler("pdftotext out.pdf -"), StringComparison.Ordinal);
        Poppler("pdftoppm -r 30 out.pdf page");
    }

    [SkippableTheory]
    [InlineData("column", "summary", "arrays.antennas=2,3,4,5")]
    [InlineData("column", "summary", "pilots.reuse=1")]
    [InlineData("column", "users", "channel.angular_spread_deg=5,10")]
    [InlineData("page", "summary", "arrays.antennas=2,3,4,5")]
    [InlineData("slide", "drops", "channel.angular_spread_deg=5,10")]
    public void NoWordIsCutOffOrCoversAnother(string size, string level, string sweep)
    {
        var csv = Run($"{Small}drops: 2", "--level", level, "--sweep", sweep, "--sweep", "channel.model=gaussian,laplace,one-ring").Ok().Output;
        var words = string.Join(' ', Enumerable.Repeat("many words", 15));
        Plot(csv, "--size", size, "--title", new string('W', 90), "--xlabel", words, "--ylabel", words);
        var page = XDocument.Parse(Poppler("pdftotext -bbox out.pdf -")).Descendants().Single(element => element.Name.LocalName == "page");
        var boxes = page.Elements().Select(word => Array.ConvertAll(["xMin", "yMin", "xMax", "yMax"], name => (double)word.Attribute(name))).ToList();
        Assert.All(boxes, box =>
        {
            Assert.True(box[0] >= 0 && box[1] >= 0 && box[2] <= (double)page.Attribute("width") && box[3] <= (double)page.Attribute("height"));
            Assert.Single(boxes, other => other[0] < box[2] && box[0] < other[2] && other[1] < box[3] && box[1] < other[3]);
        });
    }

    [SkippableFact]
    public void TheSameInputGivesTheSameBytes()
    {
        Plot(Curves);
        Processes.Bash(Folder, $"daamimo plot {Write("in.csv", Curves)} -o again.pdf; cmp out.pdf again.pdf").Ok();
    }

    [SkippableFact]
    public void ALetterThatNoFontHasIsMentioned() => Assert.Contains("'𓀀'", Plot(Curves, "--title", "a 𓀀").Messages, StringComparison.Ordinal);

    [Fact]
    public void WithoutAFontTheErrorSaysWhatToInstall()
    {
        Write("DejaVuSans.ttf", "not a font");
        Assert.Contains("fonts-liberation", Assert.Throws<IOException>(() => new SystemFonts([Folder])).Message, StringComparison.Ordinal);
    }

    private Outcome Plot(string csv, params string[] options)
    {
        Processes.Require("command -v pdffonts && fc-list | grep LiberationSans-Regular", "poppler-utils and fonts-liberation");
        return Command(["plot", "-o", PathOf("out.pdf"), .. options], csv, new()).Ok();
    }

    // Poppler mends a damaged file, and only says so.
    private string Poppler(string command)
    {
        var outcome = Processes.Bash(Folder, command).Ok();
        Assert.Equal("", outcome.Messages);
        return outcome.Output;
    }
}
