using System.CommandLine;
using DaaMimo.Cli.Output;

namespace DaaMimo.Cli.Commands;

internal sealed class KeysCommand : Command
{
    private readonly Argument<string> _word = new("WORD")
    {
        Description = "List only the keys that have this in their name, values or meaning",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> _schema =
        new("--json-schema") { Description = "Print a JSON Schema of scenarios, for editors" };

    public KeysCommand(Terminal terminal)
        : base("keys", "List the scenario's keys, with their defaults and meanings")
    {
        Add(_word);
        Add(_schema);
        SetAction(parsed => terminal.Print(Text(parsed.GetValue(_word), parsed.GetValue(_schema))));
    }

    private static string Describe(Key key) => $"""
        {key}
            {key.Meaning}
            values:  {key.Kind.Description}
            default: {key.DescribeDefault()}{(key.Needs is { } needs ? $"\n    applies: with {needs.Text}" : "")}

        """;

    private static bool Mentions(Key key, string word) =>
        $"{key} {key.Kind.Description} {key.Meaning}".Contains(word, StringComparison.OrdinalIgnoreCase)
        || OtherNames(key.Section).Any(name => name.Equals(word.Trim().TrimEnd('s'), StringComparison.OrdinalIgnoreCase));

    // What the literature calls the subject of a section.
    private static string[] OtherNames(string section) => section switch
    {
        "arrays" => ["access point", "AP", "base station", "radio unit", "RU"],
        "users" => ["user equipment", "UE", "terminal"],
        "precoding" => ["precoder", "beamformer", "beamforming"],
        _ => [],
    };

    private string Text(string? word, bool asSchema) => !asSchema ? List(word ?? "")
        : word is null ? ScenarioSchema.Write()
        : throw new InputException(new Place(_schema.Name), "the schema has every key, so leave out the word.");

    private string List(string word)
    {
        var found = Keys.All.Where(key => Mentions(key, word)).ToList();
        if (found.Count == 0)
        {
            var hint = Names.Suggestion(word, Keys.All.Select(key => key.Name));
            var cause = $"no key has {Names.Quote(word)} in its name, values or meaning.";
            throw new InputException(new Place(Name), cause + hint);
        }

        return string.Concat(found.Select(Describe));
    }
}
