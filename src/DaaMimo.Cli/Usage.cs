using System.CommandLine;
using System.CommandLine.Parsing;
using DaaMimo.Cli.Commands;

namespace DaaMimo.Cli;

/// <summary>Explains a command line that cannot be understood.</summary>
internal static class Usage
{
    public static bool IsWrong(ParseResult parsed) => parsed.Errors.Count > 0 || UnknownOption(parsed) is not null;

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
        return $" To change a key, write --set {Shell.Quote($"{only}={value}")}.";
    }
}
