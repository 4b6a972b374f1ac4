namespace DaaMimo.Tests.Networks;

public class EquipmentTests : Sandbox
{
    private const string PerCell = Small + "radio: {cell_power_dbm: 30}";
    private const string PerArray = Small + "radio: {array_power_dbm: 20}";

    [Fact]
    public void ArraysOwnPowersAddUpToTheirCells()
    {
        var own = Run(Small, "--set", "radio.array_power_dbm=20", "--level", "links").Rows;
        const string Yaml = Small + "radio: {cell_power_dbm: 23.010299956639813}";
        var shared = Run(Yaml, "--set", "power.limit=per-array", "--level", "links").Rows;
        Assert.All(shared.PairWith(own), pair => Close.Relative(pair.First["nu"], pair.Second["nu"], 1e-7));
    }

    [Fact]
    public void SharesAndNuAreOfTheLinksOwnCell()
    {
        Write("arrays.csv", "cell,x_m,y_m\n1,0,0\n2,500,0\n2,600,0\n2,700,0\n");
        Write("users.csv", "x_m,y_m\n50,50\n550,80\n");
        const string Uneven = """
            arrays: {file: arrays.csv}
            users: {file: users.csv}
            radio: {array_power_dbm: 20}
            power: {policies: [fractional]}
            """;
        var links = Run(Uneven, "--level", "links").Rows;
        Assert.Equal([1, 0.3333333333, 0.3333333333, 0.3333333333], links.Select(link => link["power_share"]));
        Command("export", PathOf("study.yaml"), "--to", PathOf("out")).Ok();
        foreach (var (exported, link) in Row.Read(PathOf("out/chi.csv")).PairWith(links))
        {
            Close.Relative(link["power_share"], Math.Pow(link["nu"], 2) * exported["chi"], 1e-8);
        }

        Assert.Matches(@"cell 2, the noise term σ² is 1\.327", File.ReadAllText(PathOf("out/scenario.yaml")));
    }

    [Fact]
    public void OneKindOfPowerOnTheCommandLineReplacesTheOtherInTheFile()
    {
        Assert.Equal(Run(PerArray).Ok(), Run(PerCell, "--set", "radio.array_power_dbm=20"));
        Assert.Equal(Run(PerCell).Ok(), Run(PerArray, "--set", "radio.cell_power_dbm=30"));
        const string Swept = Small + "sweep: {radio.cell_power_dbm: [1, 2]}";
        Assert.Equal(Run(PerArray).Ok(), Run(Swept, "--set", "radio.array_power_dbm=20"));
    }

    [Fact]
    public void BothKindsOfPowerTogetherAreRefused()
    {
        Run(Small + "radio: {cell_power_dbm: 30, array_power_dbm: 20}").IsRefused("both given", "Keep one");
        Run(Small, "--set", "radio.array_power_dbm=20", "--sweep", "radio.cell_power_dbm=30,40")
            .IsRefused("both given");
    }

    [Fact]
    public void ASweepOverBothKindsOfPowerSurvivesCheck()
    {
        string[] sweep = ["--sweep", "radio.array_power_dbm=null,20"];
        Assert.Equal(Run(PerCell, sweep).Ok().Output, Run(Check(PerCell, sweep).Ok().Output).Ok().Output);
    }
}
