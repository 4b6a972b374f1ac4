namespace DaaMimo.Tests.Scenarios;

public class SweepTests : Sandbox
{
    private const string Tiny = "network: {cells: 1}\nusers: {per_cell: 1}\npower: {policies: [fractional]}\n";
    private const string Product = "{arrays.antennas: [2, 3], arrays.height_m: [5, 6]}";
    private const string InStep = "{'arrays.per_cell, arrays.antennas': [[1, 8], [2, 4], [3, 4]]}";

    [Theory]
    [InlineData("{arrays.height_m: {from: 0.1, to: 0.3, step: 0.1}}", "arrays.height_m 0.1 0.2 0.3")]
    [InlineData("{arrays.antennas: {from: 2, to: 7, step: 2}}", "arrays.antennas 2 4 6")]
    [InlineData("\n  arrays.antennas: 10:10:30", "arrays.antennas 10 20 30")]
    [InlineData("\n  arrays.antennas: 3:-1:1", "arrays.antennas 3 2 1")]
    [InlineData("\n  arrays.antennas: [1:3, 8]", "arrays.antennas 1 2 3 8")]
    [InlineData("{arrays: {antennas: [2, 3]}}", "arrays.antennas 2 3")]
    [InlineData("{Channel.Model: [Gaussian, LAPLACE]}", "channel.model gaussian laplace")]
    [InlineData(Product, "arrays.antennas,arrays.height_m 2,5 2,6 3,5 3,6")]
    [InlineData(Product, "arrays.height_m 5 6", "--set", "arrays.antennas=9")]
    [InlineData(Product, "arrays.height_m 5 6", "--set", "arrays.antennas=")]
    [InlineData(Product, "arrays.antennas,arrays.height_m 7,5 7,6", "--sweep", "arrays.antennas=7")]
    [InlineData("{arrays.antennas: [2, 3]}", "arrays.antennas,seed 2,1 2,2 3,1 3,2", "--sweep", "seed=1:2")]
    [InlineData(InStep, "arrays.per_cell,arrays.antennas 1,8 2,4 3,4")]
    [InlineData(InStep, "arrays.per_cell,arrays.antennas 2,4 3,4", "--set", "arrays.antennas=4.0")]
    public void PointsComeInOrderUnderTheirKeys(string sweep, string expected, params string[] options)
    {
        var lines = Run($"{Tiny}sweep: {sweep}", options).Ok().Output.TrimEnd().Split('\n');
        var points = lines.Select(line => line.Split([",policy", ",fractional"], StringSplitOptions.None)[0]);
        Assert.Equal(expected, string.Join(' ', points));
    }

    [Theory]
    [InlineData("\n  arrays.antennas: 10:100:10", "10:10:100")]
    [InlineData("{arrays.antennas: {from: 1, to: 5, step: 0}}", "never")]
    [InlineData("{arrays.antennas: []}", "no values")]
    [InlineData("{arrays.radius_m: [500, 1,500]}", "ambiguous")]
    [InlineData("{arrays.radius_m: [2,5, 5, 7,5]}", "ambiguous")]
    [InlineData("{drops: [1, 2]}", "cannot be swept")]
    [InlineData("{power.policies: [equal]}", "cannot be swept")]
    [InlineData("{'arrays.per_cell, arrays.antennas': [[1, 8], [2]]}", "list of 2")]
    [InlineData(InStep, "no step has 5", "--set", "arrays.antennas=5")]
    [InlineData(InStep, "moves in step", "--sweep", "arrays.antennas=1,2")]
    [InlineData(Product, "not both", "--sweep", "seed=1,2", "--set", "seed=3")]
    public void ASweepIsRefused(string sweep, string fragment, params string[] options) =>
        Run($"{Tiny}sweep: {sweep}", options).IsRefused(fragment);

    [Fact]
    public void APointGivesWhatItsOwnScenarioGives()
    {
        const string Yaml = Small + "drops: 3";
        var swept = Run(Yaml, "--sweep", "arrays.per_cell=1,3", "--sweep", "channel.angular_spread_deg=5,20").Rows;
        var alone = Run(Yaml, "--set", "arrays.per_cell=3", "--set", "channel.angular_spread_deg=5").Rows;
        Assert.Equal(alone[1]["sum_se"], swept[5]["sum_se"]);
    }

    [Fact]
    public void AnEmptyValueRestoresTheDefault() =>
        Assert.Equal(Run(Tiny).Output, Run($"{Tiny}arrays: {{antennas: 3}}", "--set", "arrays.antennas=").Ok().Output);

    [Fact]
    public void APathIsRelativeToItsScenarioAndASweptNameIsNoFormula()
    {
        Write("far/=1+1.csv", "x_m,y_m\n100,0");
        Write("far/b.csv", "x_m,y_m\n200,0");
        var study = Write("far/study.yaml", "{network: {cells: 1}, sweep: {users.file: ['=1+1.csv', b.csv]}}");
        var rows = Command("run", study).Rows;
        Assert.Equal(["'=1+1.csv", "b.csv"], rows.Select(row => row.Text("users.file")).Distinct());
    }

    [Fact]
    public void ClearingTheSweepKeepsEveryOtherSetting()
    {
        var cleared = Run($"{Tiny}sweep: {InStep}", "--set", "arrays.antennas=4", "--set", "sweep=").Ok();
        Assert.Equal(Run(Tiny, "--set", "arrays.antennas=4").Output, cleared.Output);
    }

    [Fact]
    public void StandardInputIsAScenarioToo() =>
        Assert.Equal(Run(Small).Output, Command(["run", "-"], Small, new()).Ok().Output);
}
