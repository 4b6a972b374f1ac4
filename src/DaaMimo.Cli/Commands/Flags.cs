using System.CommandLine;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Commands;

/// <summary>The options of every command that computes rows. `-q` takes effect through the terminal.</summary>
internal sealed class RowFlags(Terminal terminal)
{
    public Option<string> Output { get; } = Flags.Output("Write to this file, atomically, instead of standard output");

    public Option<bool> Aligned { get; } = Flags.Switch("--table", "Print aligned columns with four digits, not CSV");

    public Option<string> Columns { get; } = Flags.Text("--columns", "A,B,C", "Write only these columns, in this order");

    public Option<string> Threads { get; } =
        Flags.Number("--threads", "Threads to use (default: one for each processor). The results do not depend on it");

    public Option<bool> Quiet { get; } = new(Flags.Quiet, "-q") { Description = "Show no progress and no warnings" };

    public Option[] All => [Output, Aligned, Columns, Threads, Quiet];

    public TableView GetView(ParseResult parsed) =>
        new(parsed.GetValue(Aligned), parsed.GetValue(Columns)?.Split(',', StringSplitOptions.TrimEntries), terminal.Inform);

    public int GetThreads(ParseResult parsed) => parsed.GetCount(Threads, 1, 4096) ?? Environment.ProcessorCount;

    /// <summary>Refuses to overwrite any of <paramref name="inputs"/>.</summary>
    public Destination OpenOutput(ParseResult parsed, IEnumerable<string> inputs) =>
        Destination.OpenCsv(parsed.GetPath(Output), terminal, inputs);
}

/// <summary>Declares options and reads their values.</summary>
internal static class Flags
{
    public const string Quiet = "--quiet";

    public static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    public static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Number(string name, string description, string placeholder = "N") =>
        Text(name, placeholder, description);

    public static Option<string[]> Conditions(string name, string description) =>
        Repeated(name, "CONDITION", description);

    public static Option<string> Output(string description) =>
        new("--output", "-o") { Description = description, HelpName = "FILE" };

    public static Option<string> Variables(string byDefault = "network,results") =>
        Text("--variables", "A,B,C", $"With -o FILE.npz or FILE.mat, the arrays to write (default: {byDefault})");

    /// <summary>Whether the output is arrays. Refuses the options that are for the other kind of output.</summary>
    public static bool WritesArrays(this ParseResult parsed, Option<string> output, Option variables, Option[] ofRows)
    {
        var isArrays = ArrayOutput.IsFor(parsed.GetPath(output));
        var cause = isArrays
            ? $"this is for rows, but {parsed.GetValue(output)} holds arrays. Choose those with {variables.Name}."
            : "this is for arrays. Add -o FILE.npz or -o FILE.mat, or choose the rows' columns with --columns.";
        return parsed.FirstGiven(isArrays ? ofRows : [variables]) is { } given ? throw given.Error(cause) : isArrays;
    }

    public static Option? FirstGiven(this ParseResult parsed, Option[] options) =>
        Array.Find(options, option => parsed.GetResult(option) is { Implicit: false });

    public static Option<string> Checkpoint() =>
        Text("--checkpoint", "DIR", "Keep each finished drop here, and compute only what is missing");

    public static Option<string> LevelOfDetail() =>
        Text("--level", "summary|drops|users|links|arrays",
            "A row for each point, drop, user, link or array (default: summary)");

    /// <summary>The error for a bad use of this option or command.</summary>
    public static InputException Error(this Symbol symbol, string cause) => new(new Place(symbol.Name), cause);

    public static bool IsQuiet(this ParseResult parsed) => parsed.CommandResult.Command.Options.OfType<Option<bool>>()
        .Any(option => option.Name == Quiet && parsed.GetValue(option));

    public static int? GetCount(this ParseResult parsed, Option<string> option, int min, int max) =>
        (int?)parsed.Get(option, ValueKind.Count(min, max));

    public static Level GetLevel(this ParseResult parsed, Option<string> option) =>
        (Level?)parsed.Get(option, ValueKind.OneOf<Level>()) ?? Level.Summary;

    /// <summary>Refuses an empty path, as from an unset variable, and the option after a forgotten path.</summary>
    public static string? GetPath(this ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "" => throw option.Error("the path is empty."),
        ['-', _, ..] path =>
            throw option.Error($"{Names.Quote(path)} looks like an option. If it is the path, start it with ./"),
        var path => Paths.AsTheShellSees(path),
    };

    public static T Required<T>(this T option)
        where T : Option
    {
        option.Required = true;
        return option;
    }

    // Options' values are read as keys' values are, so both take the same spellings and give the same messages.
    public static object? Get(this ParseResult parsed, Option<string> option, ValueKind kind)
    {
        try
        {
            var text = parsed.GetValue(option);
            return text is null ? null : kind.Parse(new(text, option.Name, new(option.Name), ".", new()));
        }
        catch (FormatException problem)
        {
            throw option.Error(problem.Message);
        }
    }
}
