namespace DaaMimo.Tests.Checks;

/// <summary>Input that may not mean what it is read as gets a warning, and the run goes on.</summary>
public class OwnDataWarningTests : OwnDataSandbox
{
    private const string Plain = "5.5,-3.2,1.1\n-8.4,12.3,0.7\n";
    private const string Sites = "arrays: {file: arrays.csv}\nusers: {file: users.csv}\npower: {policies: [max-min]}\n";

    public OwnDataWarningTests()
    {
        Write("arrays.csv", "x_m,y_m\n0,0\n200,0\n");
        Write("users.csv", "x_m,y_m\n120.5,-33\n-40,200\n");
    }

    [Theory]
    [InlineData("0,2,5\n" + Plain, "db-over-noise", "first row looks like labels")]
    [InlineData("11,5.5,-3.2\n12,-8.4,12.3\n", "db-over-noise", "first column looks like labels")]
    [InlineData("1.0 5.5 -3.2\n2.0 -8.4 12.3\n3.0 1.5 2.5\n", "db-over-noise", "first column looks like labels")]
    [InlineData("11,95,103\n14,108,88\n", "loss-db", "holds labels")]
    [InlineData("AP1,AP2,AP3\n" + Plain, "db-over-noise", "transpose")]
    [InlineData("# bs_1 bs_2 bs_3\n" + Plain, "db-over-noise", "transpose")]
    [InlineData("-10,-25,-18\n-22,-8,-30\n", "db", "channel.gains_unit: db-over-noise")]
    [InlineData("0.015,0.53\n0.003,0.0076\n", "linear", "channel.gains_unit: linear-over-noise")]
    [InlineData("-100,-250,-250\n-105,-250,-255\n", "db", "user 2 has", "users.min_gain_db")]
    [InlineData("-110,-115,-160\n-112,-120,-158\n", "db", "user 3 has", "users.min_gain_db")]
    public void AMatrixGetsAWarning(string text, string unit, params string[] fragments) =>
        Warns(RunGains(text, $"channel.gains_unit={unit}", "power.policies=max-min", "pilots.length="), fragments);

    [Fact]
    public void AnEmptyLastColumnGetsAWarning() =>
        Warns(RunGains(SavedGains.Replace("\n", ",\n")), "so there are 4 users");

    [Theory]
    [InlineData("arrays.csv", "AzimuthDeg", "bearing_deg")]
    [InlineData("arrays.csv", "boresight", "bearing_deg")]
    [InlineData("arrays.csv", "antennaHeight", "[height_m=antennaheight]")]
    [InlineData("arrays.csv", "ANTENNAHEIGHT", "[height_m=antennaheight]")]
    [InlineData("arrays.csv", "n_ant", "[antennas=n_ant]")]
    [InlineData("arrays.csv", "Pmax", "[power_dbm=pmax]")]
    [InlineData("arrays.csv", "sector", "arrays.columns: [cell=sector]")]
    [InlineData("arrays.csv", "active", "[switched_on=active]")]
    [InlineData("arrays.csv", "rows", "antenna_rows=rows")]
    [InlineData("users.csv", "weight", "se_weight")]
    [InlineData("users.csv", "serving_cell", "users.columns: [cell=serving_cell]")]
    [InlineData("users.csv", "pilotIndex", "[pilot=pilotindex]")]
    [InlineData("users.csv", "drop", "one network")]
    [InlineData("users.csv", "setupId", "one network")]
    public void AColumnThatMattersGetsAWarning(string file, string column, string advice)
    {
        Write(file, $"x_m,y_m,{column}\n10,50,1\n150,70,2\n");
        Warns(Run(Sites), "is ignored", advice);
    }

    [Fact]
    public void ColumnsThatDoNotMatterGetNone()
    {
        Write("arrays.csv", "x_m,y_m,cell,sector,antennaModel,SiteName,drop\n10,50,1,1,a,b,1\n150,70,1,2,c,d,1\n");
        Assert.Equal("", Run(Sites).Ok().Messages);
    }

    [Theory]
    [InlineData("channel: {model: uncorrelated}\nradio: {noise_power_dbm: -204, pilot_power_dbm: 10}", "dBW per Hz?")]
    [InlineData("channel: {angular_spread_deg: 0.17}", "radians? Then write 10")]
    public void AKeyInAnotherUnitGetsAWarning(string keys, string fragment) => Warns(Run(Sites + keys), fragment);

    [Fact]
    public void DirectionsInRadiansGetAWarning()
    {
        Write("arrays.csv", "x_m,y_m,facing_deg\n0,0,0\n200,0,3.1\n0,200,1.6\n");
        Warns(Run(Sites), "radians?");
    }

    [Fact]
    public void PositionsInKilometresGetAWarningUnlessTheSceneIsIndoors()
    {
        Write("arrays.csv", "x_m,y_m\n0,0\n3,0\n0,4\n6,5\n");
        Warns(Run("arrays: {file: arrays.csv}\nnetwork: {cells: 1}"), "km?");
        Write("users.csv", "x_m,y_m\n1,1\n4,3\n");
        Warns(Run(Sites), "km?");
        Assert.DoesNotContain("km?", Run(Sites, "--set", "arrays.height_m=2.5").Ok().Messages);
    }

    [Fact]
    public void ALargerSampleIsNotAdvisedWhereTheMeanMayBeInfinite()
    {
        var outcome = Run(Sites + "channel: {angular_spread_deg: 0}\nprecoding: {scheme: zf, realizations: 100}");
        Warns(outcome, "fall as the sample grows");
        Assert.DoesNotContain("Raise precoding.realizations", outcome.Messages, StringComparison.Ordinal);
    }

    private static void Warns(Outcome outcome, params string[] fragments) =>
        Assert.All(fragments.Append("warning"), fragment => Assert.Contains(fragment, outcome.Ok().Messages));
}
