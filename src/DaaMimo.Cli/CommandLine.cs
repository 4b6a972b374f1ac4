using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using DaaMimo.Cli.Commands;
using DaaMimo.Cli.Output;
using DaaMimo.Files;
using DaaMimo.Scenarios;

namespace DaaMimo.Cli;

/// <summary>Parses the arguments, runs the command, and turns each kind of failure into a message and an exit code.</summary>
internal static class CommandLine
{
    private const int BrokenPipe = 32;

    public static int Run(string[] args, Terminal terminal)
    {
        terminal = terminal with { Arguments = args };
        args = args is ["help", .. var topic] ? [.. topic, "--help"] : args;

        // Not a RootCommand, which would take its name from the assembly.
        var root = new Command("daamimo", "Simulates downlink power control in massive MIMO networks with distributed antenna arrays.")
        {
            new RunCommand(terminal),
            new FindCommand(terminal),
            new CheckCommand(terminal),
            new KeysCommand(terminal),
            new InitCommand(terminal),
            new VerifyCommand(terminal),
            new ExportCommand(terminal),
            new PlotCommand(terminal),
            new SubmitCommand(terminal),
            new HelpOption { Recursive = true },
            new VersionOption(),
        };

        // A shell asks so for the words that may follow.
        if (args is [var directive, var line] && directive.StartsWith("[suggest", StringComparison.Ordinal))
        {
            var end = int.TryParse(directive.AsSpan("[suggest".Length).Trim(":]"), out var position) ? Math.Clamp(position, 0, line.Length) : line.Length;
            terminal.Print(string.Concat(root.Parse(line[..end]).GetCompletions(end).Select(word => $"{word.Label}\n")));
            return ExitCode.Done;
        }

        // A file name may start with @.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0 || UnknownOption(parsed) is not null)
            {
                ExplainUsage(parsed, terminal);
                return ExitCode.BadInput;
            }

            using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = help, Error = terminal.Messages });
        }
        catch (InputException error)
        {
            terminal.Say(error.Message);
            return ExitCode.BadInput;
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            return Signals.ReaderLeft(terminal.Messages);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            terminal.Say($"daamimo: {(error is OutOfMemoryException ? "out of memory. Try fewer --threads, or a smaller network." : error.Message)}");
            return ExitCode.EnvironmentFailed;
        }
    }

    // The parser would take a misspelt option for the scenario's path.
    private static string? UnknownOption(ParseResult parsed) => parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash) ? null
        : parsed.CommandResult.Children.OfType<ArgumentResult>().Take(1).SelectMany(argument => argument.Tokens).Select(token => token.Value).FirstOrDefault(word => word is ['-', _, ..]);

    // --drops 10, or arrays.antennas=10 with no option before it.
    private static string? AsSetting(ParseResult parsed, string stray)
    {
        var parts = stray.TrimStart('-').Split('=', 2);
        var name = parts[0].Replace('-', '_');
        var keys = Keys.All.Where(key => key.Name == name || key.Name.EndsWith($".{name}", StringComparison.Ordinal)).ToList();
        var value = parts.ElementAtOrDefault(1) ?? parsed.Tokens.SkipWhile(token => token.Value != stray).ElementAtOrDefault(1)?.Value ?? "VALUE";
        return keys is [var only] && parsed.CommandResult.Command is ScenarioCommand ? $" To change a key, write --set {Shell.Quote($"{only}={value}")}." : null;
    }

    private static void ExplainUsage(ParseResult parsed, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name)).ToList();
        var problems = (UnknownOption(parsed) ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null)) is { } stray
            ? [$"{Names.Quote(stray)} is not {(command.Subcommands.Count > 0 ? "a command" : "expected here")}.{AsSetting(parsed, stray) ?? Names.Suggestion(stray, known)}"]
            : command.Subcommands.Count > 0 ? [$"give a command: {Names.Alternatives([.. command.Subcommands.Select(sub => sub.Name)])}."]
            : parsed.Errors.Select(error => error.Message);
        var name = command.Subcommands.Count > 0 ? "daamimo" : $"daamimo {command.Name}";
        terminal.Say($"{string.Concat(problems.Select(problem => $"{name}: {problem}\n"))}See '{name} --help'.");
    }
}
