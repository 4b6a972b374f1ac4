using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using YamlDotNet.Serialization;

namespace DaaMimo.Tests.Cli;

/// <summary>What is printed for a person to read.</summary>
public class TerminalTests : Sandbox
{
    [Fact]
    public void ATableIsAlignedWithFourDigitsAndNoEmptyColumn()
    {
        var path = Repository.Example("paper-power-control");
        var lines = Command("run", path, "--set", "arrays.antennas=60", "--table").Ok().Output.TrimEnd().Split('\n');
        Assert.DoesNotContain("sum_se_stderr", lines[0], StringComparison.Ordinal);
        var end = lines[0].IndexOf("sum_se_per_cell", StringComparison.Ordinal) + "sum_se_per_cell".Length;
        Assert.Equal([" 26.81", " 31.52"], lines[1..].Select(line => line[(end - 6)..end]));
    }

    [Fact]
    public void KeysListsAllOrThoseWithAWord()
    {
        var all = Command("keys").Ok().Output.Split('\n');
        Assert.All(Keys.All, key => Assert.Contains(key.Name, all));
        var one = Command("keys", "CELL_RADIUS").Ok().Output;
        Assert.Matches(@"^network.cell_radius_m\n.*\n.*\n +default: 1000\n.*\n$", one);
        Command("keys", "nonsense").IsRefused("no key");
    }

    [Fact]
    public void TheSchemaTakesEveryShippedScenarioAndMarksMistakes()
    {
        var schema = JsonSchema.FromText(Command("keys", "--json-schema").Ok().Output);
        var reader = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build();
        bool IsValid(string yaml) =>
            schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(reader.Deserialize(yaml)))).IsValid;
        var examples = Directory.GetFiles(Repository.PathOf("scenarios"), "*.yaml");
        Assert.All(examples, path => Assert.True(IsValid(File.ReadAllText(path)), path));
        string[] mistakes =
        [
            "arrays: {antenas: 4}", "arrays: {antennas: 0}", "arrays.antennas: 2.5", "power: {policies: [maxmin]}",
            "sweep: {drops: [1, 2]}", "sweep: {channel.model: [ring]}",
        ];
        Assert.All(mistakes, yaml => Assert.False(IsValid(yaml), yaml));

        static JsonNode ToJson(object node) => node switch
        {
            Dictionary<object, object> map =>
                new JsonObject(map.Select(entry => KeyValuePair.Create($"{entry.Key}", ToJson(entry.Value)))),
            List<object> list => new JsonArray([.. list.Select(ToJson)]),
            _ => JsonSerializer.SerializeToNode(node),
        };
    }

    [Fact]
    public void HelpIsACommandToo() =>
        Assert.Equal(Command("run", "--help").Output, Command("help", "run").Ok().Output);

    [SkippableTheory]
    [Trait("Runs", "Process")]
    [InlineData("fi", "find")]
    [InlineData("run study.yaml --req", "--require")]
    public void TheLinesInTheDocsCompleteAWord(string typed, string word)
    {
        var docs = File.ReadLines(Repository.PathOf("docs/commands.md"));
        var lines = docs.Where(line => line.Contains("_daamimo", StringComparison.Ordinal));
        var asked = $$"""
            COMP_LINE='daamimo {{typed}}'; COMP_POINT=${#COMP_LINE}
            COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _daamimo; echo ${COMPREPLY[@]}
            """;
        Assert.Equal($"{word}\n", Processes.Bash(Folder, $"{string.Join('\n', lines)}\n{asked}").Ok().Output);
    }

    [Fact]
    public void ALargeExportSaysSoFirst()
    {
        var path = Write("study.yaml", """
            network: {cells: 1}
            arrays: {per_cell: 200, antennas: 1}
            users: {placement: random, per_cell: 200}
            pilots: {length: 100}
            """);
        var outcome = Command("export", path, "--to", Write("a-file", ""));
        Assert.Matches(@"^This export will take about 3\d\d MB", outcome.Messages);
    }
}
