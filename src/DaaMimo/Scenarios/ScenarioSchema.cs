using System.Text.Encodings.Web;
using System.Text.Json.Nodes;

namespace DaaMimo.Scenarios;

/// <summary>A JSON Schema of scenarios, for completion and validation in editors. It checks each key alone.</summary>
internal static class ScenarioSchema
{
    public static string Write()
    {
        var properties = Nest(Keys.All, ValueOf);
        var sweep = Section(Nest(Keys.All.Where(key => key.CanBeSwept), StepsOf));
        sweep["description"] = "Keys to sweep, each with its values. Keys joined by commas move in step.";
        sweep["patternProperties"] = new JsonObject { [","] = new JsonObject { ["type"] = "array" } };
        properties["sweep"] = sweep;
        properties["$schema"] = new JsonObject { ["type"] = "string" };

        var schema = Section(properties);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "A daamimo scenario");
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        return schema.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = encoder }) + "\n";
    }

    // A key may stand under its section, or by its whole name.
    private static JsonObject Nest(IEnumerable<Key> keys, Func<Key, JsonObject> describe)
    {
        var properties = new JsonObject();
        foreach (var section in keys.Where(key => key.Section.Length > 0).GroupBy(key => key.Section))
        {
            var members = section.Select(key => KeyValuePair.Create<string, JsonNode?>(key.ShortName, describe(key)));
            properties[section.Key] = Section(new(members));
        }

        keys.ToList().ForEach(key => properties[key.Name] = describe(key));
        return properties;
    }

    private static JsonObject Section(JsonObject properties) =>
        new() { ["type"] = Texts("object", "null"), ["properties"] = properties, ["additionalProperties"] = false };

    private static JsonObject ValueOf(Key key)
    {
        var schema = Values(key.Kind);
        schema["description"] = $"{key.Meaning} Default: {key.DescribeDefault()}.";
        return schema;
    }

    // A list, {from, to, step}, a range as text, or one value.
    private static JsonObject StepsOf(Key key)
    {
        JsonNode[] forms = [new JsonObject { ["type"] = "array", ["items"] = Values(key.Kind) }, Values(key.Kind)];
        JsonNode[] ranges = key.Kind.IsNumber ? [new JsonObject { ["type"] = Texts("object", "string") }] : [];
        return new() { ["description"] = key.Meaning, ["anyOf"] = new JsonArray([.. forms, .. ranges]) };
    }

    // Null restores a key's default.
    private static JsonObject Values(ValueKind kind) => kind switch
    {
        { Range: { } range } => new()
        {
            ["type"] = Texts(range.IsWhole ? "integer" : "number", "null"),
            [range.ExcludesMin ? "exclusiveMinimum" : "minimum"] = range.Min,
            ["maximum"] = range.Max,
        },
        _ when kind == ValueKind.Switch => new() { ["type"] = Texts("boolean", "null") },
        _ when kind == ValueKind.NumberOrNaN => new() { ["type"] = Texts("number", "string", "null") },
        { Choices: { } choices, IsList: true } => new() { ["anyOf"] = new JsonArray(OrNull(choices), ListOf(choices)) },
        { Choices: { } choices } => OrNull(choices),
        _ => new() { ["type"] = kind.IsList ? Texts("array", "string", "null") : Texts("string", "null") },
    };

    private static JsonObject OneOf(string?[] choices) => new() { ["enum"] = Texts(choices) };

    private static JsonObject OrNull(string[] choices) => OneOf([.. choices, null]);

    private static JsonObject ListOf(string[] choices) =>
        new() { ["type"] = "array", ["items"] = OneOf(choices), ["uniqueItems"] = true };

    private static JsonArray Texts(params string?[] texts) => [.. texts.Select(text => (JsonNode?)text)];
}
