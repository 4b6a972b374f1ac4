using System.CommandLine;
using System.CommandLine.Parsing;
using DaaMimo.Cli.Commands;

namespace DaaMimo.Cli;

/// <summary>Explains a command line that cannot be understood, and shows one that can.</summary>
internal static class Usage
{
    public static bool IsWrong(ParseResult parsed) => parsed.Errors.Count > 0 || UnknownOption(parsed) is not null;

    /// <summary>The end of a command's help.</summary>
    public static string Example(Command command) => $"Example:{Environment.NewLine}  daamimo " + command.Name switch
    {
        "run" => "run worst-users.yaml --set drops=5 --sweep arrays.antennas=16,32 -o results.csv",
        "find" => "find worst-users.yaml --set drops=5 --least arrays.antennas=8:64 --require \"sum_se>=90\"",
        "solve" => "solve drop-7/problem.npz --policy max-min,sum-se --level beams",
        "check" => "check worst-users.yaml --set arrays.antennas=64",
        "keys" => "keys \"access point\"",
        "verify" => "verify worst-users.yaml --set drops=1 --set arrays.antennas=4 --realizations 500",
        "export" => "export worst-users.yaml --drop 7 --to drop-7",
        "plot" => "plot results.csv --y p05_se --label max-min=Proposed --size column -o figure.svg",
        "submit" => "submit worst-users.yaml --shards 4 --checkpoint kept -o all.csv --dry-run -- --time=10",
        _ => "init worst-users",
    } + Environment.NewLine;

    public static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var name = command.Subcommands.Count > 0 ? "daamimo" : $"daamimo {command.Name}";
        var lines = Problems(parsed).Select(problem => $"{name}: {problem}\n");
        return $"{string.Concat(lines)}See '{name} --help'.";
    }

    private static IEnumerable<string> Problems(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string[] commands = [.. command.Subcommands.Select(sub => sub.Name)];
        var stray = UnknownOption(parsed) ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        if (stray is not null)
        {
            var known = commands.Concat(command.Options.Select(option => option.Name));
            var hint = AsSetting(parsed, stray) ?? Names.Suggestion(stray, known);
            return [$"{Names.Quote(stray)} is not {(commands.Length > 0 ? "a command" : "expected here")}.{hint}"];
        }

        return commands.Length > 0
            ? [$"give a command: {Names.Alternatives(commands)}."]
            : parsed.Errors.Select(error => error.Message);
    }

    // The parser would take a misspelt option for the scenario's path.
    private static string? UnknownOption(ParseResult parsed)
    {
        if (parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash))
        {
            return null;
        }

        var firstArgument = parsed.CommandResult.Children.OfType<ArgumentResult>().FirstOrDefault();
        return firstArgument?.Tokens.Select(token => token.Value).FirstOrDefault(word => word is ['-', _, ..]);
    }

    // --drops 10, or arrays.antennas=10 with no option before it.
    private static string? AsSetting(ParseResult parsed, string stray)
    {
        var parts = stray.TrimStart('-').Split('=', 2);
        var name = parts[0].Replace('-', '_');
        var keys = Keys.All.Where(key => key.Name == name || key.Name.EndsWith($".{name}", StringComparison.Ordinal));
        if (keys.ToList() is not [var only] || parsed.CommandResult.Command is not ScenarioCommand)
        {
            return null;
        }

        var nextWord = parsed.Tokens.SkipWhile(token => token.Value != stray).ElementAtOrDefault(1)?.Value;
        var value = parts.ElementAtOrDefault(1) ?? nextWord ?? "VALUE";
        return $" To change a key, write --set {Shell.Hint($"{only}={value}")}.";
    }
}
