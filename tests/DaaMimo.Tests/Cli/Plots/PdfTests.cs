using System.Xml.Linq;
using DaaMimo.Cli.Plots.Formats;

namespace DaaMimo.Tests.Cli.Plots;

/// <summary>PDFs as Poppler reads them.</summary>
public class PdfTests : PlotSandbox
{
    [SkippableTheory]
    [InlineData("column", "249.449 x")]
    [InlineData("page", "513.071 x")]
    public void ItHasItsWidthItsFontsAndItsGreek(string size, string points)
    {
        const string Title = "χ, ξ and τ (Björnson) \\ 5°";
        Assert.Equal("", PlotPdf(Curves, "--size", size, "--title", Title).Messages);
        Assert.Contains(points, Poppler("pdfinfo out.pdf"), StringComparison.Ordinal);
        var fonts = Poppler("pdffonts out.pdf | tail -n +3");
        Assert.Matches(@"^[A-Z]{6}\+\w+ +CID TrueType +Identity-H +yes yes yes", fonts);
        Assert.Equal("", Poppler("pdfimages -list out.pdf | tail -n +3"));
        Assert.Contains(Title, Poppler("pdftotext out.pdf -"), StringComparison.Ordinal);
        Poppler("pdftoppm -r 30 out.pdf page");
    }

    // An accent that is shifted down runs into its letter, so the blank rows between the two go.
    [SkippableTheory]
    [InlineData("É")]
    [InlineData("Á")]
    [InlineData("Ö")]
    public void AnAccentStandsClearAboveItsLetter(string letter)
    {
        PlotPdf(Curves, "--title", letter);
        Poppler("pdftoppm -gray -r 600 -singlefile -W 8000 -H 270 out.pdf title");
        var image = File.ReadAllBytes(PathOf("title.pgm"));
        var width = int.Parse(System.Text.Encoding.ASCII.GetString(image, 3, 12).Split(' ')[0], CultureInfo.InvariantCulture);
        var rows = string.Concat(image[^(270 * width)..].Chunk(width).Select(row => row.Min() < 128 ? '#' : ' '));
        Assert.Matches("^ +#{8,30} {4,20}#{85,110} *$", rows);
    }

    [SkippableTheory]
    [InlineData("column", "summary", "arrays.antennas=2,3,4,5")]
    [InlineData("column", "summary", "pilots.reuse=1")]
    [InlineData("column", "users", "channel.angular_spread_deg=5,10")]
    [InlineData("page", "summary", "arrays.antennas=2,3,4,5")]
    [InlineData("slide", "drops", "channel.angular_spread_deg=5,10")]
    public void NoWordIsCutOffOrCoversAnother(string size, string level, string sweep)
    {
        const string Models = "channel.model=gaussian,laplace,one-ring";
        var csv = Run($"{Small}drops: 2", "--level", level, "--sweep", sweep, "--sweep", Models).Ok().Output;
        var words = string.Join(' ', Enumerable.Repeat("many words", 15));
        PlotPdf(csv, "--size", size, "--title", new string('W', 90), "--xlabel", words, "--ylabel", words);
        var text = XDocument.Parse(Poppler("pdftotext -bbox out.pdf -"));
        var page = text.Descendants().Single(element => element.Name.LocalName == "page");
        var (width, height) = ((double)page.Attribute("width"), (double)page.Attribute("height"));
        string[] edges = ["xMin", "yMin", "xMax", "yMax"];
        var boxes = page.Elements().Select(word => Array.ConvertAll(edges, at => (double)word.Attribute(at))).ToList();
        Assert.NotEmpty(boxes);
        Assert.All(boxes, box => Assert.True(box[0] >= 0 && box[1] >= 0 && box[2] <= width && box[3] <= height));
        Assert.All(boxes, a => Assert.Single(boxes, b => b[0] < a[2] && a[0] < b[2] && b[1] < a[3] && a[1] < b[3]));
    }

    [SkippableFact]
    public void TheSameInputGivesTheSameBytes()
    {
        PlotPdf(Curves);
        Processes.Bash(Folder, $"daamimo plot {Write("in.csv", Curves)} -o again.pdf; cmp out.pdf again.pdf").Ok();
    }

    [SkippableFact]
    public void ALetterThatNoFontHasIsMentioned() =>
        Assert.Contains("'𓀀'", PlotPdf(Curves, "--title", "a 𓀀").Messages, StringComparison.Ordinal);

    [Fact]
    public void WithoutAFontTheErrorSaysWhatToInstall()
    {
        Write("DejaVuSans.ttf", "not a font");
        Assert.Matches("fonts-liberation", Assert.Throws<IOException>(() => new SystemFonts([Folder])).Message);
    }

    private Outcome PlotPdf(string csv, params string[] options)
    {
        const string Probe = "command -v pdffonts && fc-list | grep LiberationSans-Regular";
        Processes.Require(Probe, "poppler-utils and fonts-liberation");
        return Command(["plot", "-o", PathOf("out.pdf"), .. options], csv, new()).Ok();
    }

    // Poppler repairs a damaged file, and only prints a message.
    private string Poppler(string command)
    {
        var outcome = Processes.Bash(Folder, command).Ok();
        Assert.Equal("", outcome.Messages);
        return outcome.Output;
    }
}
