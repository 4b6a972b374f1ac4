using System.CommandLine;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Commands;

/// <summary>Hands out the files of scenarios/, which are embedded. An example is NAME.yaml and any NAME-*.csv.</summary>
internal sealed class InitCommand : Command
{
    private const string Prefix = "scenarios/";

    public InitCommand(Terminal terminal)
        : base("init", "List the examples, or copy one with its files")
    {
        var name = new Argument<string?>("NAME") { Description = "The example to copy", Arity = ArgumentArity.ZeroOrOne };
        var folder = new Argument<string?>("DIR")
        {
            Description = "Where to put it (default: here). Nothing is overwritten",
            Arity = ArgumentArity.ZeroOrOne,
        };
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

    /// <summary>Refuses the path of an example that is not there, as the docs write it, with the command that puts it there.</summary>
    public static void RequireCopied(string path)
    {
        var isMissing = path.StartsWith(Prefix, StringComparison.Ordinal) && !Path.Exists(path);
        if (isMissing && Examples.FirstOrDefault(name => path == $"{Prefix}{name}.yaml") is { } example)
        {
            throw new InputException(
                new Place(path),
                $"no such file: '{Path.GetFullPath(path)}'. To get this example, run 'daamimo init {example} scenarios'.");
        }
    }

    private static int List(Terminal terminal)
    {
        terminal.Print(string.Concat(Examples.Select(example => $"{example,-24}{QuestionOf(example)}\n")));
        return ExitCode.Done;
    }

    // The first line of each example is its question.
    private static string QuestionOf(string example) => Read($"{example}.yaml").Split('\n')[0].TrimStart('#', ' ');

    private static string Find(string name) =>
        Examples.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase) || $"{known}.yaml" == name)
        ?? throw new InputException(
            new Place("init"),
            $"there is no example {Names.Quote(name)}.{Names.Suggestion(name, Examples)} 'daamimo init' lists them.");

    private static int Copy(string name, string folder, Terminal terminal)
    {
        var example = Find(name);
        var tables = Files.Where(file => Path.GetExtension(file) == ".csv");
        string[] files = [$"{example}.yaml", .. tables.Where(file => file.StartsWith($"{example}-", StringComparison.Ordinal))];
        var paths = Array.ConvertAll(files, file => Path.Combine(folder, file));
        if (Array.Find(paths, Path.Exists) is { } taken)
        {
            throw new InputException(new Place(taken), "this already exists, and init never overwrites. Give another folder.");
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
