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
        string[][] gains = [["-80", "-inf", "-85"], ["-100", "-90.000000000001", "-99.999999999999"], ["-99.999999999999", "-90", "-99.999999999998"], ["-inf", "-inf", "-inf"]];
        gains[2][0] = clusters.Contains("per-pilot", StringComparison.Ordinal) ? "-101" : gains[2][0];
        Write("gains.csv", "array,user,gain_db\n" + string.Concat(gains.SelectMany((row, a) => row.Select((gain, u) => $"{a + 1},{u + 1},{gain}\n"))));
        Assert.Equal(links, string.Join(' ', Run($"{Listed}clusters: {clusters}", "--level", "links").Rows.Select(row => $"{row["user"]}:{row["array"]}")));
    }

    [Fact]
    public void TheLimitOnSizeCountsLinksAndNotPairs()
    {
        const string Large = "{network: {cells: 1}, arrays: {placement: random, per_cell: 300}, users: {placement: random, per_cell: 1000}, pilots: {length: 10}}";
        Check(Large).IsRefused("300,000 links", "clusters.rule");
        Assert.Matches("links: +4000\n", Check(Large, "--set", "clusters.rule=strongest").Ok().Messages);
    }

    [Fact]
    public void ArraysOwnPowersAddUpToTheirCells()
    {
        var own = Run(Small, "--set", "radio.array_power_dbm=20", "--level", "links").Rows;
        var shared = Run(Small, "--set", "radio.cell_power_dbm=23.010299956639813", "--set", "power.limit=per-array", "--level", "links").Rows;
        Assert.All(shared.Zip(own), pair => Close.Relative(pair.First["nu"], pair.Second["nu"], 1e-7));
    }

    [Fact]
    public void SharesAndNuAreOfTheLinksOwnCell()
    {
        Write("arrays.csv", "cell,x_m,y_m\n1,0,0\n2,500,0\n2,600,0\n2,700,0\n");
        Write("users.csv", "x_m,y_m\n50,50\n550,80\n");
        const string Uneven = "{arrays: {file: arrays.csv}, users: {file: users.csv}, radio: {array_power_dbm: 20}, power: {policies: [fractional]}}";
        var links = Run(Uneven, "--level", "links").Rows;
        Assert.Equal([1, 0.3333333333, 0.3333333333, 0.3333333333], links.Select(link => link["power_share"]));
        Command("export", PathOf("study.yaml"), "--to", PathOf("out")).Ok();
        Assert.All(Row.Read(PathOf("out/chi.csv")).Zip(links), link => Close.Relative(link.Second["power_share"], Math.Pow(link.Second["nu"], 2) * link.First["chi"], 1e-8));
        Assert.Contains("cell 2, the noise term σ² is 1.327", File.ReadAllText(PathOf("out/scenario.yaml")), StringComparison.Ordinal);
    }

    [Fact]
    public void OneKindOfPowerOnTheCommandLineReplacesTheOtherInTheFile()
    {
        const string Cell = Small + "radio: {cell_power_dbm: 30}", Array = Small + "radio: {array_power_dbm: 20}";
        Assert.Equal(Run(Array).Ok(), Run(Cell, "--set", "radio.array_power_dbm=20"));
        Assert.Equal(Run(Cell).Ok(), Run(Array, "--set", "radio.cell_power_dbm=30"));
        Assert.Equal(Run(Array).Ok(), Run(Small + "sweep: {radio.cell_power_dbm: [1, 2]}", "--set", "radio.array_power_dbm=20"));
        Run(Small + "radio: {cell_power_dbm: 30, array_power_dbm: 20}").IsRefused("both given", "Keep one");
        Run(Small, "--set", "radio.array_power_dbm=20", "--sweep", "radio.cell_power_dbm=30,40").IsRefused("both given");

        var swept = Run(Cell, "--sweep", "radio.array_power_dbm=null,20").Ok();
        Assert.Equal(swept.Output, Run(Check(Cell, "--sweep", "radio.array_power_dbm=null,20").Ok().Output).Ok().Output);
    }
}
