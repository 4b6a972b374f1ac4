namespace DaaMimo.Tests.Scenarios;

/// <summary>Files that could be taken for something else are read as meant, or get a warning, or are refused.</summary>
public class MisreadingTests : Sandbox
{
    private const string Plain = "5.5,-3.2,1.1\n-8.4,12.3,0.7\n";
    private const string Sites = "arrays: {file: arrays.csv}\nusers: {file: users.csv}\npower: {policies: [max-min]}\n";

    public MisreadingTests()
    {
        Write("arrays.csv", "x_m,y_m\n0,0\n200,0\n");
        Write("users.csv", "x_m,y_m\n120.5,-33\n-40,200\n");
    }

    [Theory]
    [InlineData("cell_id,u1,u2,u3\n11,5.5,-3.2,1.1\n12,-8.4,12.3,0.7\n")]
    [InlineData("mast,u1,u2,u3\n11,5.5,-3.2,1.1\n40,-8.4,12.3,0.7\n")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 5.5 -3.2 1.1\n\"3\" -8.4 12.3 0.7\n")]
    [InlineData("\"a\",\"b\",\"c\"\n\"4\",5.5,-3.2,1.1\n\"9\",-8.4,12.3,0.7\n")]
    [InlineData("V1 V2 V3\n4 5.5 -3.2 1.1\n9 -8.4 12.3 0.7\n")]
    [InlineData("# ap u1 u2 u3\n1.0e+00,5.5,-3.2,1.1\n2.0e+00,-8.4,12.3,0.7\n")]
    [InlineData("tx,1,2,3\n1,5.5,-3.2,1.1\n2,-8.4,12.3,0.7\n")]
    [InlineData("mast,7,20,31\n11,5.5,-3.2,1.1\n40,-8.4,12.3,0.7\n")]
    [InlineData("array,1.0,2.0,3.0\n1.0,5.5,-3.2,1.1\n2.0,-8.4,12.3,0.7\n")]
    public void LabelsAreSetAside(string text) => Assert.Equal(Gains(Plain, "db-over-noise").Ok(), Gains(text, "db-over-noise"));

    [Theory]
    [InlineData("ue_1,ue_2,ue_3\n95,103,110\n108,88,99\n")]
    [InlineData("AP 1,95,103,110\nAP 2,108,88,99\n")]
    [InlineData("ap north,95,103,110\nap south,108,88,99\n")]
    [InlineData("site a,95,103,110\nroof,108,88,99\n")]
    [InlineData("ap,ue_a,ue_b,ue_c\n4,95,103,110\n7,108,88,99\n")]
    [InlineData("Path loss\n95 103 110\n108 88 99\n")]
    [InlineData("# AP by UE\n95 103 110\n108 88 99\n")]
    [InlineData("\"95\",\"103\",\"110\"\n\"108\",\"88\",\"99\"\n")]
    public void WholeGainsAreNoLabels(string text)
    {
        var outcome = Gains(text, "loss-db").Ok();
        Assert.Equal((Gains("95,103,110\n108,88,99\n", "loss-db").Output, ""), (outcome.Output, outcome.Messages));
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
    public void AMatrixGetsAWarning(string text, string unit, params string[] fragments) => Warns(Gains(text, unit), fragments);

    [Theory]
    [InlineData("bs,ms,pathloss\n101,1,95\n101,2,103.2\n102,1,108.4\n102,2,88\n")]
    [InlineData("ap,ue,pathloss\n2,2,87\n3,3,90\n1,1,94\n")]
    [InlineData("from,to,pl\n102,7,88\n101,5,95\n101,7,103\n102,5,108\n")]
    [InlineData("102,7,88\n101,5,95\n101,7,103.2\n102,5,108.4\n")]
    [InlineData(",from,to,pl\n0,101,5,95.5\n1,101,6,99.1\n2,101,7,103.2\n")]
    public void ARowForEachPairIsNoMatrix(string text) => Gains(text, "loss-db").IsRefused("array,user,gain_db");

    [Fact]
    public void AVectorBesideACellArrayIsNotTakenForTheGains()
    {
        Run($"channel: {{gains_file: '{Repository.PathOf("tests/saved/refused/cell.mat")}'}}").IsRefused("'beta' (1 × 2 cell array)", "'K' (1 × 3)", "channel.gains_variable");
    }

    [Theory]
    [InlineData("arrays.csv", "AzimuthDeg", "bearing_deg")]
    [InlineData("arrays.csv", "boresight", "bearing_deg")]
    [InlineData("arrays.csv", "antennaHeight", "'height_m'")]
    [InlineData("arrays.csv", "ANTENNAHEIGHT", "'height_m'")]
    [InlineData("arrays.csv", "n_ant", "'antennas'")]
    [InlineData("arrays.csv", "Pmax", "'power_dbm'")]
    [InlineData("arrays.csv", "sector", "'cell'")]
    [InlineData("users.csv", "serving_cell", "'cell'")]
    [InlineData("users.csv", "pilotIndex", "'pilot'")]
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

    [Fact]
    public void OtherUnitsGetAWarning()
    {
        Warns(Run(Sites + "channel: {model: uncorrelated}\nradio: {noise_power_dbm: -204, pilot_power_dbm: 10}"), "dBW per Hz?");
        Warns(Run(Sites + "channel: {angular_spread_deg: 0.17}"), "radians? Then write 10");
        Write("arrays.csv", "x_m,y_m,facing_deg\n0,0,0\n200,0,3.1\n0,200,1.6\n");
        Warns(Run(Sites), "radians?");
        Write("arrays.csv", "x_m,y_m\n0,0\n3,0\n0,4\n6,5\n");
        Warns(Run("arrays: {file: arrays.csv}\nnetwork: {cells: 1}"), "km?");
        Write("users.csv", "x_m,y_m\n1,1\n4,3\n");
        Warns(Run(Sites), "km?");
        Assert.DoesNotContain("km?", Run(Sites, "--set", "arrays.height_m=2.5").Ok().Messages, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"x\"\n\"1\" 120.5-33i\n\"2\" -40+200i\n")]
    [InlineData("\"pos\" \"cell\"\n\"1\" 120.5-33i 1\n\"2\" -40+200i 1\n")]
    [InlineData("\"\";\"x\"\n\"1\";120,5-33i\n\"2\";-40+200i\n")]
    [InlineData("# Created by Octave\n# name: z\n# type: complex matrix\n# rows: 2\n# columns: 1\n (120.5,-33)\n (-40,200)\n\n\n")]
    public void ComplexPositionsFromROrOctaveAreRead(string text)
    {
        var expected = Run(Sites).Ok();
        Write("users.csv", text);
        Assert.Equal(expected, Run(Sites));
    }

    [Theory]
    [InlineData("# name: z\n# type: complex matrix\n# rows: 1\n# columns: 2\n (1,2) (3,4)\n", "z(:)")]
    [InlineData("# name: z\n# type: complex matrix\n# rows: 1\n# columns: 1\n (1,2)\n (3,4)\n", "states 1")]
    [InlineData("\"x\"\n120,5-33i\n", "no header names them")]
    public void UnclearComplexPositionsAreRefused(string text, string cause)
    {
        Write("users.csv", text);
        Run(Sites).IsRefused(cause);
    }

    [Fact]
    public void AdviceCanBeFollowed()
    {
        Run(Small, "--set", "radio.cell_power_dbm=1000").IsRefused("mW? Then write 30");
        Run(Small, "--sweep", "arrays.antennas=2.^(1:3)").IsRefused("from:step:to");
        Run("\u200Barrays: {antennas: 4}").IsRefused("zero-width space");
        Run(Sites, "--set", "users.min_gain_db=-32").IsRefused("nobody is served", "Lower it");
        var study = Write("study.yaml", $"channel: {{gains_file: '{Repository.PathOf("tests/saved/db.drops.npy")}'}}");
        Command("export", study, "--drop", "5", "--to", PathOf("out")).IsRefused("has only 2 drops");
    }

    [Fact]
    public void ALargerSampleIsNotAdvisedWhereTheMeanMayBeInfinite()
    {
        var outcome = Run(Sites + "channel: {angular_spread_deg: 0}\nprecoding: {scheme: zf, realizations: 100}");
        Warns(outcome, "sink as the sample grows");
        Assert.DoesNotContain("Raise precoding.realizations", outcome.Messages, StringComparison.Ordinal);
    }

    private static void Warns(Outcome outcome, params string[] fragments) =>
        Assert.All(fragments.Append("warning"), fragment => Assert.Contains(fragment, outcome.Ok().Messages, StringComparison.Ordinal));

    private Outcome Gains(string text, string unit)
    {
        Write("gains.csv", text);
        return Run($"{{channel: {{gains_file: gains.csv, gains_unit: {unit}}}, arrays: {{antennas: 4}}, power: {{policies: [max-min]}}}}", "--level", "users");
    }
}
