namespace DaaMimo.Tests.Scenarios;

public class KeyTests
{
    [Fact]
    public void EveryMeaningIsASentence() =>
        Assert.All(Keys.All, key => Assert.Matches(@"^[A-Z]\S*( \S+){5,}\.$", key.Meaning));

    [Theory]
    [InlineData("large-scale fading", "channel.gains_file")]
    [InlineData("pilot contamination", "pilots.length")]
    [InlineData("Monte Carlo", "precoding.realizations")]
    [InlineData("pre-log", "radio.downlink_share")]
    [InlineData("cell-free", "network.cells")]
    public void ATextbookTermFindsItsKey(string term, string key) =>
        Assert.Contains(key, Sandbox.Command("keys", term).Ok().Output.Split('\n'));
}
