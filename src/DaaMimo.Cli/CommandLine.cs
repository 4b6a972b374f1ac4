using System.CommandLine;
using System.CommandLine.Help;
using DaaMimo.Cli.Commands;
using DaaMimo.Cli.Output;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;

namespace DaaMimo.Cli;

/// <summary>Parses the arguments, runs the command, and turns each failure into a message and an exit code.</summary>
internal static class CommandLine
{
    private const string Suggest = "[suggest";
    private const string Description =
        "Simulates downlink power control in massive MIMO networks with distributed antenna arrays.";

    public static int Run(string[] args, Terminal terminal)
    {
        terminal.Arguments = args;
        args = args is ["help", .. var topic] ? [.. topic, "--help"] : args;

        // Not a RootCommand, which would take its name from the assembly.
        var root = new Command("daamimo", Description)
        {
            new RunCommand(terminal),
            new FindCommand(terminal),
            new SolveCommand(terminal),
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

        // A shell's request for completions.
        if (args is [var directive, var line] && directive.StartsWith(Suggest, StringComparison.Ordinal))
        {
            terminal.Print(Completions(root, directive, line));
            return ExitCode.Done;
        }

        // A file name may start with @.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (Usage.IsWrong(parsed))
            {
                terminal.Say(Usage.Explain(parsed));
                return ExitCode.BadInput;
            }

            terminal.Warnings.IsQuiet = parsed.IsQuiet();
            using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            var exitCode = parsed.Invoke(
                new() { EnableDefaultExceptionHandler = false, Output = help, Error = terminal.Messages });
            help.Write(parsed.Action is HelpAction ? Usage.Example(parsed.CommandResult.Command) : "");
            return terminal.Warnings.ToArray().Any(warning => warning.IsFailure) ? ExitCode.Unreliable : exitCode;
        }
        catch (InputException error)
        {
            terminal.Say(error.Message);
            return ExitCode.BadInput;
        }
        catch (IOException error) when (error.HResult == StandardStreams.BrokenPipe)
        {
            return terminal.Signals.ReaderLeft();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            var cause = error is OutOfMemoryException
                ? "out of memory. Try fewer --threads, or a smaller network."
                : error.Message;
            terminal.Say($"daamimo: {cause}");
            return ExitCode.EnvironmentFailed;
        }
    }

    // The directive is [suggest], or [suggest:N] with the cursor's position.
    private static string Completions(Command root, string directive, string line)
    {
        var cursor = directive.AsSpan(Suggest.Length).Trim(":]");
        var end = int.TryParse(cursor, out var position) ? Math.Clamp(position, 0, line.Length) : line.Length;
        var words = root.Parse(line[..end]).GetCompletions(end);
        return string.Concat(words.Select(word => $"{word.Label}\n"));
    }
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int EnvironmentFailed = 1;
    public const int BadInput = 2;

    /// <summary>All rows were written, but one is uncertified or a mismatch.</summary>
    public const int Unreliable = 3;

    /// <summary>All rows were written, but one fails --require.</summary>
    public const int Unmet = 4;

    public const int Interrupted = 130;
    public const int Terminated = 143;
}

/// <summary>What tests break on purpose, to see that the commands report it. Users cannot set these.</summary>
internal sealed record Faults
{
    public StepLimits StepLimits { get; init; } = new();

    public Func<ReceivedPowers, int, double>? ClosedForm { get; init; }

    public Action<Beams>? Corrupt { get; init; }

    /// <summary>Pretends that the disk has this much room.</summary>
    public double? FreeBytes { get; init; }

    /// <summary>Pretends that the output is a screen of this width.</summary>
    public int? ScreenWidth { get; init; }
}
