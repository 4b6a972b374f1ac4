namespace DaaMimo.Tests.Networks;

/// <summary>The arrays' column switched_on.</summary>
public class SwitchedOffTests : OwnDataSandbox
{
    private const string Header = "cell,x_m,y_m,switched_on\n";
    private const string Users = "x_m,y_m\n20,30\n110,-40\n280,20\n420,60\n190,5\n";

    [Theory]
    [InlineData("whole-cell", "radio.array_power_dbm=23", "radio.array_power_dbm=23")]
    [InlineData("per-pilot", "radio.array_power_dbm=23", "radio.array_power_dbm=23")]
    [InlineData("strongest", "radio.cell_power_dbm=30", "radio.array_power_dbm=26.989700043360187")]
    public void AnArrayThatIsOffIsAsIfDeletedAndTheOthersKeepTheirPower(string rule, string power, string powerWithout)
    {
        string[] common =
        [
            $"clusters.rule={rule}", "pilots.assignment=greedy", "pilots.length=2", "power.limit=per-cell",
            "power.policies=equal,fractional",
        ];
        var off = RunSites($"{Header}1,0,0,1\n1,150,0,0\n2,300,0,1\n2,400,0,true\n", Users, [.. common, power]).Rows;
        var deleted = RunSites($"{Header}1,0,0,1\n2,300,0,1\n2,400,0,1\n", Users, [.. common, powerWithout]).Rows;
        Assert.Equal([1, 1, 2, 2, 2], off.Take(5).Select(row => row["cell"]));
        Assert.All(deleted.PairWith(off), pair => Close.Relative(pair.First["sinr"], pair.Second["sinr"], 1e-9));
    }

    [Theory]
    [InlineData("independent")]
    [InlineData("own-cell-strongest")]
    [InlineData("two-component")]
    public void EverybodyKeepsTheirRandomDraws(string model)
    {
        Write("users.csv", Users);
        var yaml = "{arrays: {file: arrays.csv}, users: {file: users.csv}, "
            + $"channel: {{shadowing_db: 10, shadowing_model: {model}}}}}";
        Assert.Equal(Gains(isOn: 1), Gains(isOn: 0));

        double[] Gains(int isOn)
        {
            Write("arrays.csv", $"{Header}1,150,0,{isOn}\n1,0,0,1\n2,300,0,1\n");
            return Build(yaml).AllGainsDb.Entries.ToArray();
        }
    }

    [Fact]
    public void UsersFixedToAnEmptiedCellAreUnserved()
    {
        const string Fixed = "x_m,y_m,cell\n20,30,1\n280,20,2\n";
        var outcome = RunSites($"{Header}1,0,0,0\n2,300,0,1\n", Fixed, "pilots.assignment=greedy");
        Assert.Equal([true, false], outcome.Says("user 1 is unserved").Rows.Select(row => row["se"] == 0));
    }

    [Theory]
    [InlineData("1,0,0,0\n", "0 in every row")]
    [InlineData("1,0,0,2\n", "arrays.csv:2: column 'switched_on'")]
    public void AColumnThatCannotBeRightIsRefused(string rows, string fragment) =>
        RunSites(Header + rows, Users).IsRefused(fragment);
}
