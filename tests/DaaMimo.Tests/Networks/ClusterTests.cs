namespace DaaMimo.Tests.Networks;

public class ClusterTests : Sandbox
{
    private const string Listed = """
        network: {cells: 1}
        arrays: {per_cell: 4, antennas: 2}
        users: {per_cell: 3}
        pilots: {length: 2}
        channel: {gains_file: gains.csv}
        power: {policies: [fractional]}

        """;

    // Users 1 and 3 share a pilot. Rounding must not decide the near ties, and array 4 reaches nobody.
    [Theory]
    [InlineData("{rule: strongest, size: 1}", "1:1 2:2 3:1")]
    [InlineData("{rule: strongest, size: 2}", "1:1 1:2 2:2 2:3 3:1 3:2")]
    [InlineData("{rule: strongest, size: 9}", "1:1 1:2 1:3 2:2 2:3 3:1 3:2 3:3")]
    [InlineData("{rule: per-pilot}", "1:1 1:2 2:2 2:3 3:1 3:3")]
    public void EachRuleChoosesItsLinks(string clusters, string links)
    {
        string[][] gains =
        [
            ["-80", "-inf", "-85"],
            ["-100", "-90.000000000001", "-99.999999999999"],
            ["-99.999999999999", "-90", "-99.999999999998"],
            ["-inf", "-inf", "-inf"],
        ];
        gains[2][0] = clusters.Contains("per-pilot", StringComparison.Ordinal) ? "-101" : gains[2][0];
        var lines = gains.SelectMany((row, a) => row.Select((gain, u) => $"{a + 1},{u + 1},{gain}\n"));
        Write("gains.csv", $"array,user,gain_db\n{string.Concat(lines)}");
        var rows = Run($"{Listed}clusters: {clusters}", "--level", "links").Rows;
        Assert.Equal(links, string.Join(' ', rows.Select(row => $"{row["user"]}:{row["array"]}")));
    }

    [Fact]
    public void TheLimitOnSizeCountsLinksAndNotPairs()
    {
        const string Large = """
            network: {cells: 1}
            arrays: {placement: random, per_cell: 300}
            users: {placement: random, per_cell: 1000}
            pilots: {length: 10}
            """;
        Check(Large).IsRefused("300,000 links", "clusters.rule");
        Assert.Matches("links: +4000\n", Check(Large, "--set", "clusters.rule=strongest").Ok().Messages);
    }
}
