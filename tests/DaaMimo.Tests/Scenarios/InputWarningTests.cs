using DaaMimo.Studies;

namespace DaaMimo.Tests.Scenarios;

/// <summary>Input that runs, or nearly, but asks another question than the one that was meant.</summary>
public class InputWarningTests : Sandbox
{
    private const string Listed = "arrays: {file: arrays.csv}\nusers: {file: users.csv}\npower: {policies: [max-min]}\n";
    private const string Normalised = "radio: {noise_power_dbm: 0, pilot_power_dbm: 10, cell_power_dbm: 10}\n";

    public InputWarningTests()
    {
        Write("arrays.csv", "x_m,y_m,cell\n0,0,1\n200,0,2\n");
        Write("users.csv", "x_m,y_m\n90,0\n190,30\n");
    }

    public static TheoryData<string> SoundScenarios() =>
    [
        .. Directory.GetFiles(Repository.PathOf("scenarios"), "*.yaml").Concat(Directory.GetFiles(Repository.PathOf("tests/reference"), "scenario.yaml", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.Root, path)),
    ];

    [Theory]
    [MemberData(nameof(SoundScenarios))]
    public void NoExampleOrReferenceCaseGetsAWarningOfItsInput(string path) =>
        Assert.All(Study.Load(Repository.PathOf(path)).Warnings, warning => Assert.Matches("has no effect|outside its cell|across the seam", warning));

    [Theory]
    [InlineData("radio: {noise_power_dbm: 0, pilot_power_dbm: 117, cell_power_dbm: 140}")]
    [InlineData("{radio: {noise_power_dbm: 0}, channel: {gain_at_1m_db: 58.7}}")]
    [InlineData("{radio: {noise_power_dbm: -214}, channel: {gain_at_1m_db: -155.3}}")]
    [InlineData("{users: {placement: random}, channel: {shadowing_db: 10}, sweep: {seed: '1:200'}}")]
    [InlineData("{channel: {angular_spread_deg: 0.35}, arrays: {first_angle_deg: 2.5}, sweep: {radio.cell_power_dbm: '-10:0.5:60'}}")]
    [InlineData(Listed + Normalised + "channel: {gains_file: over-noise.csv}")]
    [InlineData("{arrays: {file: named.csv}, users: {file: users.csv}}")]
    public void ASoundScenarioGetsNoWarning(string yaml)
    {
        Write("over-noise.csv", "12.5,0.3\n0,7\n");
        Write("named.csv", "site_name,x_m,y_m,facing_deg,azimuth,antenna_model,lat,lon,notes\nA,0,0,5,85,X1,1,2,\nB,0.3,0,0,90,X1,1,2,\n");
        Assert.Empty(Study.Load(Write("study.yaml", yaml)).Warnings);
    }

    [Theory]
    [InlineData("gains.csv", "-145,-120\n-105,-90\n", "users.csv:2", "user 1 joins its nearest cell, 1", "users.association")]
    [InlineData("gains.csv", "-90,-300\n-110,-250\n", "users.csv:3", "user 2", "-250 dB", "users.min_gain_db")]
    [InlineData("gains.csv", "array,user,gain_db,angle_from_broadside_deg\n1,1,-90,0.675\n1,2,-99,-0.412\n2,1,-99,2.881\n2,2,-90,-2.09\n", "radians?")]
    [InlineData("gains.csv", "user,1,2\n1,-90,-99\n2,-99,-90\n", "labelled as users")]
    [InlineData("gains.csv", ",0,1\n1,-90,-99\n0,-99,-90\n", "gains.csv:3", "out of order")]
    [InlineData("gains.csv", "0,1\n-90,-99\n-99,-90\n", "taken for labels")]
    [InlineData("arrays.csv", "x_m,y_m,facing_deg\n0,0,3.14\n200,0,0\n", "radians?")]
    [InlineData("arrays.csv", "x_m,y_m,azimuth\n0,0,30\n", "bearing_deg if it runs clockwise from north", "facing_deg if it runs anticlockwise from east")]
    [InlineData("arrays.csv", "x_m,y_m,tx_power\n0,0,30\n", "'tx_power' is ignored", "power_dbm")]
    [InlineData("arrays.csv", "x_m,y_m,Height (ft)\n0,0,30\n", "'height (ft)' is ignored", "height_m")]
    [InlineData("arrays.csv", "x_m,y_m,tilt\n0,0,6\n", "'tilt' is ignored", "no antenna patterns")]
    [InlineData("arrays.csv", "x_m,y_m,n_antennas\n0,0,6\n", "Did you mean 'antennas'?")]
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
        const string Yaml = Listed + Normalised + "channel: {gains_file: gains.csv}";
        Write("gains.csv", "array,user,gain_db\n1,1,0.25\n1,2,0.0025\n2,1,0.025\n2,2,0.004\n");
        WarnsOnce(Run(Yaml), "look linear", "Name the column 'gain', and set channel.gains_unit: linear");
        Assert.Contains("channel.gains_unit has no effect", Run(Yaml, "--set", "channel.gains_unit=linear").Messages, StringComparison.Ordinal);
        Write("gains.csv", "0.25,0.0025\n0.025,0.004\n");
        WarnsOnce(Run(Yaml, "--set", "channel.gains_unit=linear-over-noise", "--sweep", "radio.noise_power_dbm=0,3"), "changes no SNR");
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
            var messages = Run($"{{users: {{radius_m: {usersM}}}, channel: {{path_loss_exponent: 3.76}}, arrays: {{antennas: 2}}}}", "--set", setting).Messages.Split('\n')[0];
            Assert.All([$"--set: ", $"{setting.Split('=')[0]} is ", .. fragments], fragment => Assert.Contains(fragment, messages, StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("[4 8 16]", "4 8 16")]
    [InlineData("[100 200; 300]", "100 200 300")]
    [InlineData("[1 : 2  16]", "1 2 16")]
    [InlineData("4 8 16", "4 8 16")]
    [InlineData("0:51.42857142857143:360", "0 51.42857143 102.8571429 154.2857143 205.7142857 257.1428571 308.5714286 360")]
    [InlineData("1:-0.3333333333333334:0", "1 0.6666666667 0.3333333333 0")]
    [InlineData("0:0.334:1", "0 0.334 0.668")]
    public void ASweepAsMatlabHasIt(string values, string expected) => Assert.Equal(
        expected.Split(' '), Run(Small, "--sweep", $"arrays.first_angle_deg={values}", "--set", "power.policies=fractional").Rows.Select(row => row.Text("arrays.first_angle_deg")));

    [Theory]
    [InlineData("--sweep", "arrays.antennas=logspace(1,2,3)", "'logspace' is a function", "from:step:to")]
    [InlineData("--sweep", "arrays.radius_m=1 500", "not one number")]
    [InlineData("--set", "arrays.antennas=np.arange(4)", "from:step:to")]
    [InlineData("--set", "arrays.antennas=16,32", "arrays.antennas: --set takes one value. For several, use --sweep 'arrays.antennas=16,32'")]
    [InlineData("--drops", "10", "--set drops=10")]
    [InlineData("--antennas=8", "-q", "--set arrays.antennas=8")]
    public void AnOptionGetsTheRightAdvice(string flag, string value, params string[] fragments) => Run(Small, flag, value).IsRefused(fragments);

    [Theory]
    [InlineData("arrays:\n  antennas:64\n", "study.yaml:2:11: a space must follow")]
    [InlineData("arrays:\n  antennas:64\n  per_cell: 2\n", "study.yaml:2:11: a space must follow")]
    [InlineData("{\n  // the paper's\n  \"drops\": 1\n}", "study.yaml:2:3: JSON has no //")]
    [InlineData("{\n  \"drops\": 1, // one\n  \"seed\": 2\n}", "study.yaml:2:15: JSON has no //")]
    [InlineData("{\n  \"drops\": 1 // one\n}", "not with //")]
    [InlineData("arrays:\n\u00A0\u00A0antennas: 4\n", "study.yaml:2:1: this is a non-breaking space")]
    [InlineData("arrays:\n  antennas:\u00A04\n", "study.yaml:2:12: this is a non-breaking space")]
    [InlineData("```yaml\narrays: {antennas: 4}\n```\n", "study.yaml:1:1: this is a Markdown fence")]
    [InlineData("sweep:\n  arrays.antennas: logspace(1,2,3)\n", "from:step:to")]
    [InlineData("arrays: {antenas: 4} # see https://example.org // there\u00A0\n", "Did you mean 'arrays.antennas'?")]
    public void AScenariosRealFaultIsNamed(string yaml, string cause) => Run(yaml).IsRefused(cause);

    [Fact]
    public void YamlOnePointTwoIsRead()
    {
        Assert.Equal(Run(Small + "seed: 48879").Ok(), Run(Small + "\t# the seed\nseed: 0xBEEF\n \t\n"));
        Assert.Equal(Run(Small + "radio:\n  coherence_samples: 64").Ok(), Run(Small + "radio:\n\t# short\n  coherence_samples: 0o100\n\t# end"));
    }

    private static void WarnsOnce(Outcome outcome, params string[] fragments)
    {
        var warning = Assert.Single(outcome.Ok().Messages.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(fragments.Append("warning"), fragment => Assert.Contains(fragment, warning, StringComparison.Ordinal));
    }
}
