using System.CommandLine;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Commands;

/// <summary>Copies the embedded files of scenarios/. An example is NAME.yaml and any NAME-*.csv.</summary>
internal sealed class InitCommand : Command
{
    private const string Prefix = "scenarios/";

    public InitCommand(Terminal terminal)
        : base("init", "List the examples, or copy one with its files")
    {
        var name = Optional("NAME", "The example to copy");
        var folder = Optional("DIR", "Where to put it (default: here). Nothing is overwritten");
        Add(name);
        Add(folder);
        SetAction(parsed => parsed.GetValue(name) is { } example
            ? Copy(example, Paths.AsTheShellSees(parsed.GetValue(folder) ?? ""), terminal)
            : List(terminal));
    }

    private static IEnumerable<string> Files => typeof(InitCommand).Assembly.GetManifestResourceNames()
        .Select(name => name[Prefix.Length..])
        .Order(StringComparer.Ordinal);

    private static IEnumerable<string> Examples =>
        Files.Where(file => Path.GetExtension(file) == ".yaml").Select(file => Path.GetFileNameWithoutExtension(file));

    /// <summary>If the docs' path of an example does not exist here, names the command that creates it.</summary>
    public static void RequireCopied(string path)
    {
        var isMissing = path.StartsWith(Prefix, StringComparison.Ordinal) && !Path.Exists(path);
        if (isMissing && Examples.FirstOrDefault(name => path == $"{Prefix}{name}.yaml") is { } example)
        {
            var advice = $"To get this example, run 'daamimo init {example} scenarios'.";
            throw new InputException(new Place(path), $"no such file: '{Path.GetFullPath(path)}'. {advice}");
        }
    }

    private static Argument<string?> Optional(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };

    private static int List(Terminal terminal)
    {
        terminal.Print(string.Concat(Examples.Select(example => $"{example,-24}{QuestionOf(example)}\n")));
        return ExitCode.Done;
    }

    // The first line of each example is its question.
    private static string QuestionOf(string example) => Read($"{example}.yaml").Split('\n')[0].TrimStart('#', ' ');

    private int Copy(string name, string folder, Terminal terminal)
    {
        bool IsNamed(string known) => known.Equals(name, StringComparison.OrdinalIgnoreCase) || $"{known}.yaml" == name;
        var example = Examples.FirstOrDefault(IsNamed) ?? throw this.Error(
            $"there is no example {Names.Quote(name)}.{Names.Suggestion(name, Examples)} 'daamimo init' lists them.");
        var parts = Files.Where(file => file.StartsWith($"{example}-", StringComparison.Ordinal));
        string[] files = [$"{example}.yaml", .. parts.Where(file => Path.GetExtension(file) == ".csv")];
        var paths = Array.ConvertAll(files, file => Path.Combine(folder, file));
        if (Array.Find(paths, Path.Exists) is { } taken)
        {
            throw new InputException(new Place(taken), "this exists, and init never overwrites. Give another folder.");
        }

        WriteErrors.Name(folder, () => Directory.CreateDirectory(Path.Combine(".", folder)));
        foreach (var (file, path) in files.Zip(paths))
        {
            Destination.Save(path, Read(file), terminal);
        }

        terminal.Say($"Wrote {string.Join(", ", paths)}. Next: daamimo run {Shell.Quote(paths[0])}");
        return ExitCode.Done;
    }

    private static string Read(string file)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(Prefix + file)!);
        return reader.ReadToEnd();
    }
}
