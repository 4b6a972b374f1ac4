using DaaMimo.Studies;

namespace DaaMimo.Tests.Checks;

/// <summary>Input that is valid, but probably does not say what was meant.</summary>
public class InputWarningTests : Sandbox
{
    private const string Listed = "arrays: {file: arrays.csv}\nusers: {file: users.csv}\npower: {policies: [max-min]}\n";
    private const string Normalised = "radio: {noise_power_dbm: 0, pilot_power_dbm: 10, cell_power_dbm: 10}\n";
    private const string OwnGains = Listed + Normalised + "channel: {gains_file: gains.csv}";

    public InputWarningTests()
    {
        Write("arrays.csv", "x_m,y_m,cell\n0,0,1\n200,0,2\n");
        Write("users.csv", "x_m,y_m\n90,0\n190,30\n");
    }

    public static TheoryData<string> SoundScenarios()
    {
        var examples = Directory.GetFiles(Repository.PathOf("scenarios"), "*.yaml");
        var root = Repository.PathOf("tests/reference");
        var references = Directory.GetFiles(root, "scenario.yaml", SearchOption.AllDirectories);
        return [.. examples.Concat(references).Select(path => Path.GetRelativePath(Repository.Root, path))];
    }

    [Theory]
    [MemberData(nameof(SoundScenarios))]
    public void NoExampleOrReferenceCaseGetsAWarningOfItsInput(string path) => Assert.All(
        Study.Load(Repository.PathOf(path)).Warnings,
        warning => Assert.Matches(
            path.Contains("phase-errors") ? "under the default SE bound" : "has no effect|outside its cell|across the seam", warning));

    [Theory]
    [InlineData("radio: {noise_power_dbm: 0, pilot_power_dbm: 117, cell_power_dbm: 140}")]
    [InlineData("{radio: {noise_power_dbm: 0}, channel: {gain_at_1m_db: 58.7}}")]
    [InlineData("{radio: {noise_power_dbm: -214}, channel: {gain_at_1m_db: -155.3}}")]
    [InlineData("{users: {placement: random}, channel: {shadowing_db: 10}, sweep: {seed: '1:200'}}")]
    [InlineData("{channel: {angular_spread_deg: 0.35}, arrays: {first_angle_deg: 2.5}, "
        + "sweep: {radio.cell_power_dbm: '-10:0.5:60'}}")]
    [InlineData(Listed + Normalised + "channel: {gains_file: over-noise.csv}")]
    [InlineData("{arrays: {file: named.csv}, users: {file: users.csv}}")]
    public void ASoundScenarioGetsNoWarning(string yaml)
    {
        Write("over-noise.csv", "12.5,0.3\n0,7\n");
        const string Header = "site_name,x_m,y_m,facing_deg,azimuth,antenna_model,lat,lon,notes\n";
        Write("named.csv", Header + "A,0,0,5,85,X1,1,2,\nB,0.3,0,0,90,X1,1,2,\n");
        Assert.Empty(Study.Load(Write("study.yaml", yaml)).Warnings);
    }

    [Theory]
    [InlineData("gains.csv", "-145,-120\n-105,-90\n",
        "users.csv:2", "user 1 joins its nearest cell, 1", "users.association")]
    [InlineData("gains.csv", "-90,-300\n-110,-250\n", "users.csv:3", "user 2", "-250 dB", "users.min_gain_db")]
    [InlineData("gains.csv", "array,user,gain_db,angle_from_broadside_deg\n"
        + "1,1,-90,0.675\n1,2,-99,-0.412\n2,1,-99,2.881\n2,2,-90,-2.09\n", "radians?")]
    [InlineData("gains.csv", "user,1,2\n1,-90,-99\n2,-99,-90\n", "labelled as users")]
    [InlineData("gains.csv", "ap1,ap2\n-90,-99\n-99,-90\n", "labelled as arrays")]
    [InlineData("gains.csv", ",0,1\n1,-90,-99\n0,-99,-90\n", "gains.csv:3", "out of order")]
    [InlineData("gains.csv", "0,1\n-90,-99\n-99,-90\n", "taken for labels")]
    [InlineData("arrays.csv", "x_m,y_m,facing_deg\n0,0,3.14\n200,0,0\n", "radians?")]
    [InlineData("arrays.csv", "x_m,y_m,azimuth\n0,0,30\n",
        "clockwise from north, as on a map, set arrays.columns: [bearing_deg=azimuth]",
        "anticlockwise from east, as in mathematics, set arrays.columns: [facing_deg=azimuth]")]
    [InlineData("arrays.csv", "x_m,y_m,tx_power\n0,0,30\n", "'tx_power' is ignored", "power_dbm")]
    [InlineData("arrays.csv", "x_m,y_m,Height (ft)\n0,0,30\n", "'height (ft)' is ignored", "height_m")]
    [InlineData("arrays.csv", "x_m,y_m,tilt\n0,0,6\n", "'tilt' is ignored", "downtilt_deg=tilt")]
    [InlineData("arrays.csv", "x_m,y_m,n_antennas\n0,0,6\n", "[antennas=n_antennas]")]
    [InlineData("users.csv", "x_m,y_m,height_m\n90,0,1.5\n", "'height_m' is ignored", "Only arrays")]
    [InlineData("users.csv", "x_m,y_m\n144.96,-37.815\n144.97,-37.815\n", "span only 0.01 m", "degrees or km?")]
    [InlineData("users.csv", "x_m;y_m\n12.500;13.200\n", "'12.500'", "could group thousands")]
    public void AFileGetsOneWarning(string name, string text, params string[] fragments)
    {
        Write(name, text);
        WarnsOnce(Run(Listed + (name == "gains.csv" ? "channel: {gains_file: gains.csv}" : "")), fragments);
    }

    [Fact]
    public void SitesInKilometresGetAWarning()
    {
        Write("arrays.csv", "x_m,y_m\n0,0\n1.2,0.4\n");
        Write("users.csv", "x_m,y_m\n0.3,-0.7\n");
        WarnsOnce(Run(Listed), "span only 1.2 m", "degrees or km?");
    }

    [Fact]
    public void LinearGainsReadAsDbNameTheUnit()
    {
        Write("gains.csv", "array,user,gain_db\n1,1,0.25\n1,2,0.0025\n2,1,0.025\n2,2,0.004\n");
        WarnsOnce(Run(OwnGains), "look linear", "Name the column 'gain', and set channel.gains_unit: linear");
        Run(OwnGains, "--set", "channel.gains_unit=linear").Says("channel.gains_unit has no effect");
    }

    [Fact]
    public void SweepingTheNoiseUnderGainsOverTheNoiseGetsAWarning()
    {
        Write("gains.csv", "0.25,0.0025\n0.025,0.004\n");
        string[] options = ["--set", "channel.gains_unit=linear-over-noise", "--sweep", "radio.noise_power_dbm=0,3"];
        WarnsOnce(Run(OwnGains, options), "changes no SNR");
    }

    [Theory]
    [InlineData("db-over-noise", true)]
    [InlineData("db", false)]
    public void PlainGainsThatAreReadAsOverTheNoiseGetAWarning(string unit, bool warns)
    {
        Write("gains.csv", "-95.5,-110.5\n-118.5,-97.5");
        var messages = Check($"channel: {{gains_file: gains.csv, gains_unit: {unit}}}").Ok().Messages;
        Assert.Equal(warns, messages.Contains("plain gains", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("radio.cell_power_dbm=200", "mW? Then write 23.01")]
    [InlineData("radio.array_power_dbm=0.2", "W? Then write 23.01")]
    [InlineData("radio.pilot_power_dbm=100", "mW? Then write 20")]
    [InlineData("radio.pilot_power_dbm=200", "mW?")]
    [InlineData("radio.noise_power_dbm=-174", "per Hz?")]
    [InlineData("channel.gain_at_1m_db=35.3", "a loss", "write -35.3")]
    [InlineData("channel.gain_at_1m_db=-148.1", "at 1 km? Then write -35.3")]
    [InlineData("channel.path_loss_exponent=37.6", "write 3.76")]
    [InlineData("channel.angular_spread_deg=0.1745", "radians? Then write 10")]
    public void AKeyInAnotherUnitIsNamedWhetherTheRunGoesOnOrNot(string setting, params string[] fragments)
    {
        foreach (var usersM in new[] { 700, 301 })
        {
            const string Yaml = "{channel: {path_loss_exponent: 3.76}, arrays: {antennas: 2}}";
            var outcome = Run(Yaml, "--set", $"users.radius_m={usersM}", "--set", setting);
            var first = outcome with { Messages = outcome.MessageLines[0] };
            first.Says(["--set: ", $"{setting.Split('=')[0]} is ", .. fragments]);
        }
    }

    private static void WarnsOnce(Outcome outcome, params string[] fragments)
    {
        Assert.Single(outcome.Ok().MessageLines);
        outcome.Says(["warning", .. fragments]);
    }
}
