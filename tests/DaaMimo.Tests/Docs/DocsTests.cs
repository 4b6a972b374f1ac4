using System.Text.RegularExpressions;

namespace DaaMimo.Tests.Docs;

/// <summary>What the docs show is run, and their tables are checked against the code.</summary>
public class DocsTests : Sandbox
{
    private const string Tutorial = "docs/tutorial.md";

    private static IEnumerable<string> Pages => Directory.GetFiles(Repository.PathOf("docs"), "*.md")
        .Select(page => $"docs/{Path.GetFileName(page)}").Append("README.md");

    public static TheoryData<string, int> Scripts(bool inACheckout)
    {
        var scripts = new TheoryData<string, int>();
        foreach (var page in Pages.Except([Tutorial]))
        {
            var blocks = Blocks(page, "sh").Index()
                .Where(block => block.Item.Groups["needs"].Value == "checkout" == inACheckout);
            blocks.ToList().ForEach(block => scripts.Add(page, block.Index));
        }

        return scripts;
    }

    [SkippableTheory]
    [MemberData(nameof(Scripts), true)]
    [Trait("Runs", "Checkout")]
    public void ACommandThatIsShownWorksInACheckout(string page, int block) => ACommandThatIsShownWorks(page, block);

    [SkippableTheory]
    [MemberData(nameof(Scripts), false)]
    [Trait("Runs", "Process")]
    public void ACommandThatIsShownWorks(string page, int block)
    {
        var shown = Blocks(page, "sh")[block];
        var needs = shown.Groups["needs"].Value;
        var script = $"{shown.Groups["text"].Value.TrimEnd()}{shown.Groups["more"].Value}\n";
        if (needs == "checkout" || page != "README.md")
        {
            Processes.Require("test -n \"$DAAMIMO_TOOL\"", "an installed tool and some minutes, as in .ci/run");
        }

        var ending = needs == "slurm" ? AwaitTheResult : "";
        Processes.Bash(Folder, $"{Setup(needs)}\n{script}{ending}", ("ROOT", Repository.Root)).Ok();
    }

    // Its steps build on each other, and what it shows of their output is the start of a line.
    [SkippableFact]
    [Trait("Runs", "Process")]
    public void TheTutorialPrintsWhatItShows()
    {
        Processes.Require("test -n \"$DAAMIMO_TOOL\"", "an installed tool and some minutes, as in .ci/run");
        var steps = string.Concat(Blocks(Tutorial, "sh").Select(block => block.Groups["text"].Value));
        const string Plot = "daamimo plot results.csv --y p05_se -o figure.svg";
        var printed = Processes.Bash(Folder, $"exec 2>&1\n{steps}{Plot}").Ok().Output;
        var shown = Blocks(Tutorial, "text").SelectMany(b => b.Groups["text"].Value.TrimEnd().Split('\n')).ToList();
        Assert.NotEmpty(shown);
        Assert.All(shown, line => Assert.Contains($"\n{line.TrimEnd(' ', '…')}", printed, StringComparison.Ordinal));
        Assert.Equal(Labels(File.ReadAllText(PathOf("figure.svg"))), Labels(Read("docs/tutorial.svg")));
    }

    [Fact]
    public void AScenarioThatIsShownIsValid()
    {
        var shown = Pages.SelectMany(page => Blocks(page, "yaml")).ToList();
        Assert.NotEmpty(shown);
        Assert.All(shown, block => Check(block.Groups["text"].Value).Ok());
    }

    [Fact]
    public void TheTableOfKeysIsThatOfTheCode()
    {
        var table = $"| --- |\n{string.Join('\n', Keys.All.Select(RowOf))}\n\n";
        var isThere = Read("docs/scenarios.md").Contains(table, StringComparison.Ordinal);
        Assert.True(isThere, $"docs/scenarios.md should have:\n{table}");

        static string RowOf(Key key)
        {
            var tick = key.Derived is null && key.Default is not null ? "`" : "";
            var shownDefault = tick + key.DescribeDefault() + tick;
            var condition = key.Needs is null ? "" : $" The key applies only with {key.Needs.Text}.";
            return $"| `{key}` | {key.Meaning}{condition} | {shownDefault} | {key.Kind.Description} |";
        }
    }

    [Theory]
    [InlineData("summary")]
    [InlineData("drops")]
    [InlineData("users")]
    [InlineData("links")]
    [InlineData("arrays")]
    public void TheColumnsAreThoseThatAreWritten(string level)
    {
        var header = Run(Small, "--level", level).Output.Split('\n')[0];
        Assert.Contains($"| `{level}` | `{header}` |", Read("docs/results.md"), StringComparison.Ordinal);
    }

    [Fact]
    public void TheFigureIsWhatItsCommandDraws()
    {
        var csv = Command("run", Repository.Example("paper-power-control")).Output;
        Command(["plot", "--y", "sum_se_per_cell", "-o", PathOf("figure.svg")], csv, new()).Ok();
        Assert.Equal(Labels(File.ReadAllText(PathOf("figure.svg"))), Labels(Read("docs/power-control.svg")));
    }

    [Fact]
    public void EveryLinkLeadsSomewhere() => Assert.All(Pages, page =>
    {
        foreach (Match link in Regex.Matches(Read(page), @"\]\((?!https:)([^)#]*)#?([^)]*)\)"))
        {
            var (file, anchor) = (link.Groups[1].Value, link.Groups[2].Value);
            var target = Read(file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), file));
            var headings = Regex.Matches(target, "(?m)^#+ (.*)").Select(heading => heading.Groups[1].Value);
            var anchors = headings.Select(heading => Regex.Replace(heading, "[`?,]", "").Replace(' ', '-').ToLowerInvariant());
            Assert.Contains(anchor, anchors.Append(""));
        }
    });

    private static string AwaitTheResult =>
        "while squeue --noheader --format=%Z | grep -F \"$PWD\"; do sleep 0.5; done; test -s summary.csv";

    private static string Labels(string svg) =>
        string.Join(' ', Regex.Matches(svg, ">([^<]+)</text>").Select(label => label.Groups[1].Value));

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    private static MatchCollection Blocks(string page, string language) =>
        Regex.Matches(Read(page), $@"(?ms)^```{language} ?(?<needs>\w*)(?<more>[^\n]*)\n(?<text>.*?)^```");

    /// <summary>Skips the test if what it needs is missing, and returns the commands that prepare its folder.</summary>
    private static string Setup(string needs)
    {
        const string Examples = "cp -r \"$ROOT/scenarios\" .; mkdir docs .bin; "
            + "ln -s \"$TOOL\" .bin/daamimo; PATH=$PWD/.bin:$PATH";
        switch (needs)
        {
            case "checkout":
                // A home of its own takes the global install, and the packages come from the usual cache.
                // The analyzers have seen this code already, and would only slow each build.
                return """
                    tar -C "$ROOT" --exclude=bin --exclude=obj --exclude=.git -c . | tar -x
                    export NUGET_PACKAGES=${NUGET_PACKAGES:-$HOME/.nuget/packages} DOTNET_CLI_HOME=$PWD/.home
                    export PATH=$(dirname "$TOOL"):$PATH RunAnalyzers=false
                    """;
            case "pandas":
                Processes.Require("/usr/bin/python3 -c 'import pandas, matplotlib'", "pandas and matplotlib");
                return $"{Examples}; PATH=/usr/bin:$PATH";
            case "octave":
                Processes.Require("command -v octave", "Octave");
                return Examples;
            case "slurm":
                Processes.RequireSlurm();
                return Examples;
            case "gnuplot":
                Processes.Require("command -v gnuplot", "gnuplot");
                return Examples;
            default:
                Assert.Equal("", needs);
                return Examples;
        }
    }
}
