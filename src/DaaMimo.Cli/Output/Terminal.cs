using System.Text;

namespace DaaMimo.Cli.Output;

/// <summary>One invocation's streams, warnings, progress and signals. Only data goes to the output.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter messages)
{
    public Stream Output => output;

    public TextWriter Messages => messages;

    public WarningSink Warnings => field ??= new(message => Aside(() => Say(message)));

    public Signals Signals => field ??= new(Say);

    /// <summary>The one that is being shown.</summary>
    public Progress? Progress { get; set; }

    /// <summary>Whether these are the process's own streams, and not a test's.</summary>
    public bool IsProcess { get; init; }

    /// <summary>The command line, for the record of a run.</summary>
    public string[] Arguments { get; set; } = [];

    public Faults Faults { get; init; } = new();

    /// <summary>Whether messages go to a screen that can redraw a line.</summary>
    public bool CanRedraw =>
        IsProcess && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>The columns of the screen that standard output goes to, if it goes to one.</summary>
    public int? ScreenWidth => !IsProcess ? Faults.ScreenWidth
        : Console.IsOutputRedirected ? null
        : StandardStreams.ScreenWidth(1);

    public Stream OpenInput() => IsProcess && Posix.WasClosed(0)
        ? throw new InputException(new Place("<stdin>"), "standard input is closed. Give a file.")
        : input;

    public void Print(string data) =>
        WriteErrors.Name("standard output", () => Output.Write(Encoding.UTF8.GetBytes(data)));

    public void Say(string message) => Write($"{message}\n");

    /// <summary>Says what is no warning, but is also silenced by --quiet.</summary>
    public void Inform(string message) => Write(Warnings.IsQuiet ? "" : $"{message}\n");

    /// <summary>Takes any progress bar off the screen during a write.</summary>
    public void Aside(Action write, bool isPiped = false)
    {
        if (Progress is { } progress)
        {
            progress.Aside(write, isPiped);
        }
        else
        {
            write();
        }
    }

    public void Write(string text)
    {
        try
        {
            Messages.Write(text);
        }
        catch (Exception e) when (e is IOException or ArgumentOutOfRangeException or UnauthorizedAccessException)
        {
            // A log that cannot be written is no reason to lose the results.
        }
    }
}
