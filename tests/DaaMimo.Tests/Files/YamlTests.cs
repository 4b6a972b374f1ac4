namespace DaaMimo.Tests.Files;

public class YamlTests : SavedFormSandbox
{
    private const string Json = """
        {
        <tab>"$schema":"scenario.schema.json",
        <tab>"arrays":{"file":".\/arrays.csv","antennas":6.0},
        <tab>"users":{"file":["users.csv"]},
        <tab>"channel":{"gains_file":"gains.csv","model":"gaussian"},
        <tab>"radio":{"noise_power_dbm":-9.05E+1},"power":{"policies":["fractional","max-min"]}
        }
        """;

    [Theory]
    [InlineData("antennas: 6", "Antennas: 6.0")]
    [InlineData("antennas: 6", "antennas: 0.6e1")]
    [InlineData("antennas: 6", "antennas: '6'")]
    [InlineData("antennas: 6", "antennas: [6]")]
    [InlineData("antennas: 6", "antennas: 6\n  height_m: null")]
    [InlineData("-90.5", "−90.5")]
    [InlineData("gaussian", "Gaussian  # a comment")]
    [InlineData("radio:\n  noise", "RADIO.noise")]
    [InlineData("[fractional, max-min]", "\n  - fractional\n  - max-min")]
    [InlineData("[fractional, max-min]", "fractional, max-min")]
    [InlineData("arrays:\n", "%YAML 1.1\n---\narrays:\n")]
    public void EveryFormGivesTheSameResult(string clean, string saved) =>
        AssertSameText(scenario => scenario.Replace(clean, saved), table => table);

    [Fact]
    public void JsonWithTabsAndEscapesGivesTheSameResult() =>
        AssertSameText(_ => Json.Replace("<tab>", "\t"), table => table);

    [Theory]
    [InlineData("arrays:\n\tantennas: 4", ":2:1:", "tab")]
    [InlineData("drops: 1\npower: {policies: [equal", "study.yaml:2", "not closed")]
    [InlineData("arrays:\n  fil\r: ", "not valid YAML")]
    [InlineData("drops: 1\n---\ndrops: 2", "second YAML document")]
    [InlineData("seed: !!python/object/apply:numpy.core.multiarray.scalar [1]", "tolist")]
    [InlineData("\u200Barrays: {antennas: 4}", "zero-width space")]
    [InlineData(@"users: {file: ""C:\Users\me\users.csv""}", "backslash")]
    [InlineData(@"users: {file: ""D:\data\users.csv""}", "backslash")]
    [InlineData(@"users: {file: ""D:\new\table.csv""}", "backslash")]
    [InlineData("channel: {gains_file: set.mat:beta[array user]}", ":1:35:", "needs quotes")]
    public void ASyntaxErrorIsExplained(string yaml, params string[] fragments) => Run(yaml).IsRefused(fragments);

    [Theory]
    [InlineData("arrays: {radius_m: .nan}", "not a finite number")]
    [InlineData("arrays: {radius_m: 1e999}", "not a finite number")]
    [InlineData("arrays: {radius_m: 300 m}", "bare number: 300")]
    [InlineData("arrays: {radius_m: 0.3 km}", "Convert it to metres")]
    [InlineData("arrays:\n  radius_m: 1,000", "Write 1000")]
    public void AMalformedNumberIsExplained(string yaml, string fragment) => Run(yaml).IsRefused(fragment);

    [Theory]
    [InlineData("a: [[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]", "limit of 16")]
    [InlineData("a: &a [[[[[[[[1]]]]]]]]\nb: [[[[[[[[*a]]]]]]]]", "limit of 16")]
    [InlineData("a: &a [*a]", "no anchor")]
    public void NestingIsBounded(string yaml, string fragment) => Run(yaml).IsRefused(fragment);

    [Fact]
    public void CheckWritesExponentsThatYaml11ReadsAsNumbers() =>
        Assert.Contains("tolerance: 1.0e-06\n", Check("drops: 1").Ok().Output, StringComparison.Ordinal);

    [Fact]
    public void AliasesCountAsExpanded()
    {
        static string NineTimes(int i) => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]\n";
        Run("a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 12).Select(NineTimes))).IsRefused("aliases", "1 MB");
    }
}
