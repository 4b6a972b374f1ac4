using System.Text;

namespace DaaMimo.Cli.Output;

/// <summary>The three standard streams. Data goes to the output, and all else to the messages.</summary>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Messages)
{
    /// <summary>Whether these are the process's own streams, and not a test's.</summary>
    public bool IsProcess { get; init; }

    /// <summary>The command line, for the record of a run.</summary>
    public string[] Arguments { get; init; } = [];

    public Faults Faults { get; init; } = new();

    /// <summary>Whether messages go to a screen that can redraw a line.</summary>
    public bool CanRedraw => IsProcess && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public Stream OpenInput() => IsProcess && Descriptors.WasClosed(0)
        ? throw new InputException(new Place("<stdin>"), "standard input is closed. Give a file.")
        : Input;

    public void Print(string data) => WriteErrors.Name("standard output", () => Output.Write(Encoding.UTF8.GetBytes(data)));

    public void Say(string message) => Write($"{message}\n");

    public void Write(string text)
    {
        try
        {
            Messages.Write(text);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException or UnauthorizedAccessException)
        {
            // A log that cannot be written is no reason to lose the results.
        }
    }
}
