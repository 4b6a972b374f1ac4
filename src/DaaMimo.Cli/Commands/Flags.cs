using System.CommandLine;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Commands;

/// <summary>Options that several commands have.</summary>
internal static class Flags
{
    public static Option<string> Output(string description = "Write to this file, whole or not at all, instead of standard output") =>
        new("--output", "-o") { Description = description, HelpName = "FILE" };

    public static Option<bool> Quiet() => new("--quiet", "-q") { Description = "Show no progress and no warnings" };

    public static Option<bool> Table() =>
        new("--table") { Description = "Print aligned columns with four digits, for reading, instead of CSV" };

    public static Option<string[]> Conditions(string name, string description) =>
        new(name) { Description = description, HelpName = "CONDITION" };

    public static Option<string> Checkpoint() =>
        new("--checkpoint") { Description = "Keep each finished drop here, and compute only what is missing", HelpName = "DIR" };

    public static Option<string> LevelOfDetail() => new("--level")
    {
        Description = "A row for each point, drop, user or link (default: summary)",
        HelpName = "summary|drops|users|links",
    };

    public static Option<string> Number(string name, string description, string placeholder = "N") =>
        new(name) { Description = description, HelpName = placeholder };

    public static Option<string> Threads() =>
        Number("--threads", "Threads to use (default: one for each processor). The results do not depend on it");

    public static int GetThreads(this ParseResult parsed, Option<string> option) =>
        parsed.GetCount(option, 1, 4096) ?? Environment.ProcessorCount;

    public static int? GetCount(this ParseResult parsed, Option<string> option, int least, int most) =>
        (int?)parsed.Get(option, ValueKind.Count(least, most));

    public static Level GetLevel(this ParseResult parsed, Option<string> option) =>
        (Level?)parsed.Get(option, ValueKind.OneOf<Level>()) ?? Level.Summary;

    /// <summary>An empty path, as from a shell variable that is not set, is refused. So is the option after a forgotten path.</summary>
    public static string? GetPath(this ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "" => throw new InputException(new Place(option.Name), "the path is empty."),
        ['-', _, ..] path => throw new InputException(
            new Place(option.Name), $"{Names.Quote(path)} looks like an option. If it is the path, start it with ./"),
        var path => Paths.AsTheShellSees(path),
    };

    public static T Required<T>(this T option)
        where T : Option
    {
        option.Required = true;
        return option;
    }

    // Options' values are read as keys' values are, so both take the same spellings and give the same messages.
    private static object? Get(this ParseResult parsed, Option<string> option, ValueKind kind)
    {
        try
        {
            return parsed.GetValue(option) is { } text ? kind.Parse(new(text, option.Name, new(option.Name), ".", new())) : null;
        }
        catch (FormatException problem)
        {
            throw new InputException(new Place(option.Name), problem.Message);
        }
    }
}
