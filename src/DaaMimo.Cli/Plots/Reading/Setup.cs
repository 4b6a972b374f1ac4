namespace DaaMimo.Cli.Plots.Reading;

/// <summary>What a result is of: the policy, the swept keys' values, and the file where only that tells runs apart.</summary>
internal sealed class Setup(Dictionary<string, string?> values, Header header)
{
    /// <summary>Rows under one header come from one run.</summary>
    public Header Header => header;

    public string Identity { get; } = string.Join('\0', values.Select(pair => $"{pair.Key}={pair.Value}"));

    /// <summary>Null for a key that this run did not sweep.</summary>
    public string? this[string factor] => values.GetValueOrDefault(factor);

    /// <summary>The same for setups that agree in these factors.</summary>
    public string In(IEnumerable<string> factors) => string.Join('\0', factors.Select(factor => this[factor] ?? "\u0001"));

    public static int Count(IEnumerable<Setup> setups, params string[] factors) => setups.DistinctBy(setup => setup.In(factors)).Count();

    public static string[] Varying(IEnumerable<Setup> setups, IEnumerable<string> factors) =>
        [.. factors.Where(factor => Count(setups, factor) > 1)];
}
