using System.Text.RegularExpressions;

namespace DaaMimo.Tests.Cli;

/// <summary>Tables that fit, chosen rows and columns, and help.</summary>
public class ScreenTests : Sandbox
{
    [Theory]
    [InlineData(60, "summary", "sum_se")]
    [InlineData(80, "summary", "p05_se")]
    [InlineData(100, "drops", "min_se")]
    [InlineData(80, "users", "se")]
    [InlineData(80, "arrays", "power_w")]
    public void ATableFitsItsScreenAndSaysWhatItLeftOut(int width, string level, string result)
    {
        string[] run = ["run", Write("study.yaml", Small), "--table", "--level", level, "--sweep=channel.angular_spread_deg=5,10"];
        var narrow = Command(run, "", new() { ScreenWidth = width }).Ok();
        Assert.All((narrow.Output + narrow.Messages).Split('\n'), line => Assert.InRange(line.Length, 0, width));
        Assert.Matches(@"^Left out: .*--columns\.\n$", narrow.Messages);
        Assert.Matches($@"angular_spread_deg .*policy .*\b{result} .*status", narrow.Output.Split('\n')[0]);
        Assert.Equal(Command(run), Command(run, "", new() { ScreenWidth = 300 }));
    }

    [SkippableFact]
    [Trait("Runs", "Process")]
    public void ARealTerminalTellsItsWidth()
    {
        Processes.Require("command -v script", "script");
        Write("study.yaml", Small);
        var lines = Processes.Bash(Folder, "script -qec 'stty cols 70; \"$TOOL\" run study.yaml --table' /dev/null").Ok().Output.Split("\r\n");
        Assert.InRange(lines.Max(line => line.Length), 55, 70);
        Assert.StartsWith("Left out", lines[3]);
    }

    [Fact]
    public void ColumnsAreChosenAndOrderedForCsvAndTables()
    {
        string[] sweep = ["--sweep=arrays.antennas=2,4"];
        var chosen = Run(Small, [.. sweep, "--columns", "MIN_SE, arrays.antennas,gap", "--require=sum_se>0"]).Rows;
        Assert.Equal(["min_se", "arrays.antennas", "gap"], chosen[0].Columns);
        Assert.All(Run(Small, sweep).Rows.PairWith(chosen), rows => Assert.All(rows.Second.Columns, name => Assert.Equal(rows.First.Text(name), rows.Second.Text(name))));
        Assert.Matches("^status +coverage\n", Run(Small, "--table", "--columns=status,coverage").Output);
        Assert.StartsWith("user,status\n1,ok", Command("verify", PathOf("study.yaml"), "--realizations=100", "--columns=user,status").Output);
        Run(Small, "--columns=policy,sumse").IsRefused("--columns", "Did you mean 'sum_se'?");
        Run(Small, "--columns=policy,policy").IsRefused("once");
    }

    [Fact]
    public void WhereFiltersRowsUnlessThereIsARequirement()
    {
        var all = Run(Small, "--level=users").Output.Split('\n');
        Assert.Equal($"{all[0]}\n{all[10]}\n{all[11]}\n", Run(Small, "--level=users", "--where=policy=max-min", "--where=user<3").Ok().Output);
        Assert.Equal(all, Run(Small, "--level=users", "--where=policy=max-min", "--require=se>0").Ok().Output.Split('\n'));
        Assert.Equal($"{all[0]}\n", Run(Small, "--level=users", "--where=se>99").Ok().Says("no row meets").Output);
    }

    [Theory]
    [InlineData("precoder", "precoding.scheme")]
    [InlineData("access point", "arrays.per_cell")]
    [InlineData("APs", "arrays.antennas")]
    [InlineData("rician", "channel.rician_k_db")]
    [InlineData("uniform", "power.policies")]
    public void KeysAreFoundByTheFieldsWords(string word, string key) => Assert.Contains(key, Command("keys", word).Ok().Output.Split('\n'));

    [Fact]
    public void EachMeaningIsASentence() => Assert.All(Keys.All, key => Assert.Matches(@"^[A-Z].*( .*){4}\.$", key.Meaning));

    [SkippableFact]
    [Trait("Runs", "Process")]
    public void EachCommandsHelpEndsWithAnExampleThatRuns()
    {
        string[] commands = ["init", "check", "keys", "run", "find", "verify", "export", "solve", "plot", "submit"];
        Assert.Equal(commands.Order(), Regex.Matches(Command("--help").Output, @"(?m)^  ([a-z]+) (<| )").Select(match => match.Groups[1].Value).Except(["daamimo"]).Order());
        var examples = Array.ConvertAll(commands, name => Command(name, "--help").Ok().Output.TrimEnd().Split('\n')[^1].Trim());
        Assert.All(commands.PairWith(examples), pair => Assert.StartsWith($"daamimo {pair.First} ", pair.Second));
        Processes.Require("test -n \"$DAAMIMO_TOOL\"", "an installed tool, as in .ci/run");
        Processes.Bash(Folder, string.Join('\n', examples)).Ok();
    }

    [Theory]
    [InlineData("--legend", "")]
    [InlineData("--dpi", "")]
    [InlineData("--colour", "")]
    [InlineData("--logx", "--log-x")]
    [InlineData("--lable", "--label")]
    public void OnlyACloseOptionIsSuggested(string typed, string meant)
    {
        var messages = Command("plot", "-o", PathOf("out.svg"), typed).Messages;
        Assert.Equal(meant, Regex.Match(messages, "Did you mean '(.*)'").Groups[1].Value);
    }

    [Fact]
    public void HintsAndDocsUseDoubleQuotes()
    {
        Run(Small, "--require=sum_se").IsRefused("\"p05_se>=2\"");
        Run(Small, "--set=arrays.antennas=[4 8]").IsRefused("--sweep \"arrays.antennas=[4 8]\"");
        Assert.Equal(OperatingSystem.IsWindows() ? "\"a $b\"" : "'a $b'", Shell.Hint("a $b"));
        var pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"));
        Assert.All(pages, page => Assert.DoesNotMatch("--(where|require|set|sweep|label|title) '", File.ReadAllText(page)));
    }
}
