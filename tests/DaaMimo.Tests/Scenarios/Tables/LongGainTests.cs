namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>Gains with a row for each pair of an array and a user.</summary>
public class LongGainTests : OwnDataSandbox
{
    [Theory]
    [InlineData("array,user,gain_db\n1,1,-90", "array 1 and user 2 is missing")]
    [InlineData("array,user,gain_db\n1,1,-90\n1,2,-90\n1,1,-91", "gains.csv:4", "twice", "line 2")]
    [InlineData("array,user,gain_db\n1,1,-90\n1,2,-90\n2,1,-91", "gains.csv:4", "1 arrays and 2 users")]
    [InlineData("array,user,gain_db\n1,1,-90\n1,2,NaN", "gains.csv:3", "not a finite number")]
    [InlineData("array,user,gain_db\n1,1,-90\n1,2,90.5", "gains.csv:3", "array 1 and user 2", "loss given as a gain")]
    [InlineData("array,user,gain_db\n1,1,-90\n1,2,", "gains.csv:3", "write -inf")]
    [InlineData("1,1,-90.5\n1,2,-100.25\n", "no header", "array,user,gain_db\n    1,1,")]
    public void ATableIsRefused(string text, params string[] fragments)
    {
        var gains = $"channel.gains_file={Write("gains.csv", text)}";
        RunSites("x_m,y_m\n0,0", "x_m,y_m,cell\n100,0,1\n0,100,1", gains).IsRefused(fragments);
    }

    [Theory]
    [InlineData("hexagonal", 7)]
    [InlineData("square", 4)]
    public void ATableOfTheDefaultNetworksSizeKeepsItsCellsAndAngles(string layout, int cells)
    {
        var users = 10 * cells;
        var rows = Enumerable.Range(0, 4 * cells * users)
            .Select(i => $"{(i / users) + 1},{(i % users) + 1},-{100 + (i % 17)}\n");
        var text = "array,user,gain_db\n" + string.Concat(rows);
        var stated = RunGains(text, $"network.layout={layout}", $"network.cells={cells}", "channel.model=one-ring");
        var outcome = RunGains(text, $"network.layout={layout}");
        Assert.Equal(stated.Ok().Output, outcome.Output);
        Assert.Contains("default rings", outcome.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void AColumnOfAnglesAllowsCorrelatedFading()
    {
        const string Table = "array,user,gain_db,angle_from_broadside_deg\n1,1,-90,20\n1,2,-95,-40\n";
        Assert.Equal("", RunGains(Table, "channel.model=gaussian").Ok().Messages);
    }

    [Fact]
    public void GainsWithAnglesStillHaveNoMap()
    {
        var gains = Write("gains.csv", "array,user,gain_db,angle_from_broadside_deg\n1,1,-90,20\n1,2,-95,-40\n");
        var study = Write("study.yaml", GainStudy);
        Command("plot", study, "--set", $"channel.gains_file={gains}", "-o", PathOf("map.svg")).IsRefused("no map");
    }
}
