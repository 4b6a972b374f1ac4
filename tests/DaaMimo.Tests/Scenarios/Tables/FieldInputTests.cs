namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>The inputs of tests/inputs, which are modelled on files from the field that were once misread.</summary>
public class FieldInputTests : Sandbox
{
    // @ stands for the input's folder.
    [Theory]
    [InlineData("mat-drops-first", 6.564, "channel.gains_file=@gains.mat[drop array user]")]
    [InlineData("radio-map-3d", 11.57, "channel.gains_file=@map.npy[array user user]")]
    [InlineData("multicell-k-l-l", 14.86, "channel.gains_file=@gains.mat:gains[user cell array]")]
    [InlineData("mercator-beside-degrees", 0.495, "arrays.columns=[easting=]", "users.columns=[easting=]")]
    [InlineData("corner-origin", 17.74, "network.centre_x_m=500", "network.centre_y_m=500")]
    [InlineData("npz-archive", 6.844)]
    [InlineData("npz-archive", 6.844, "channel.gains_file=@set.npz:beta[array user]", "channel.gains_variable=")]
    [InlineData("pilots-without-positions", 4.37)]
    public void AnInputGivesItsSumSeAndNoWarning(string name, double sumSe, params string[] settings)
    {
        var outcome = RunInput(name, settings);
        Close.Relative(sumSe, outcome.Rows[0]["sum_se"], 2e-3);
        Assert.Equal("", outcome.Messages);
    }

    [Theory]
    [InlineData("mat-drops-first", "10 arrays, 4 users and 3 drops", "gains.mat[drop array user]")]
    [InlineData("radio-map-3d", "5 arrays, 6 users and 3 drops", "[array user user]")]
    [InlineData("multicell-k-l-l", "5 arrays, 4 users and 4 drops", "[user cell array]")]
    [InlineData("stacked-slices", "3 equal blocks", "gains.txt[drop array user]")]
    [InlineData("mercator-beside-degrees", "2.01 times", "arrays.columns: [easting=] and users.columns: [easting=]")]
    [InlineData("corner-origin", "12 of 16", "network.centre_x_m: 500 and network.centre_y_m: 500")]
    [InlineData("breakpoints-in-km", "km? Then write 50.", "km? Then write 10.")]
    [InlineData("antenna-ht-hint", "arrays.columns: [height_m=antenna ht]")]
    [InlineData("altitude-hint", "not above sea level", "arrays.columns: [height_m=altitude]")]
    [InlineData("pilots-fill-the-block", "190 of the coherence block's 200", "0.050")]
    public void AnInputGetsAWarning(string name, params string[] fragments) =>
        RunInput(name).Ok().Says(["warning", .. fragments]);

    [Theory]
    [InlineData("drive-test-table", "the column 'lon'")]
    [InlineData("positions-in-gain-matrix", "the column 'x_m'")]
    [InlineData("header-not-recognised", "arrays.columns: [latitude=cell_lat, longitude=cell_lon]")]
    [InlineData("cell-is-an-identifier", "arrays.csv:2", "arrays.columns: [cell=]")]
    [InlineData("sentinel-for-no-path", "gains.csv:2: column 3", "channel.no_path_value: 100")]
    [InlineData("geojson-sites", "GeoJSON", "as CSV")]
    [InlineData("degrees-minutes-seconds", "degrees, minutes and seconds", "11.500000")]
    public void AnInputIsRefusedInOneMessage(string name, params string[] fragments)
    {
        var outcome = RunInput(name);
        outcome.IsRefused(fragments);
        Assert.Single(outcome.MessageLines);
    }

    [Theory]
    [InlineData("header-not-recognised", "arrays.columns=[latitude=cell_lat, longitude=cell_lon]",
        "arrays.file", "lat,lon\n48.1,11.5\n48.104,11.507\n")]
    [InlineData("cell-is-an-identifier", "arrays.columns=[cell=]",
        "arrays.file", "lat,lon\n48.1,11.5\n48.104,11.507\n")]
    [InlineData("antenna-ht-hint", "arrays.columns=[height_m=Antenna ht]",
        "arrays.file", "lat,lon,height_m\n48.1,11.5,25\n48.104,11.507,30\n")]
    [InlineData("sentinel-for-no-path", "channel.no_path_value=100", "channel.gains_file",
        "-103.1,-93.6,-97.9\n-117.1,-114.5,-inf\n-124.8,-96.3,-97.1\n-inf,-114.4,-115.3\n")]
    [InlineData("quote-in-comment", "drops=1", "channel.gains_file", "-90.5,-100.5\n-110.5,-95.5\n-111.5,-96.5\n")]
    public void AMendedInputGivesWhatAPlainFileDoes(string name, string mending, string key, string plain)
    {
        var mended = RunInput(name, mending);
        Assert.Equal(RunInput(name, $"{key}={Write("plain.csv", plain)}").Ok(), mended);
        Assert.Equal("", mended.Messages);
    }

    [Fact]
    public void StackedSlicesAreDropsIfThatIsStated()
    {
        var third = Write("third.txt", "-101.5 -97.5\n-98.5 -108.5\n");
        string[] stated = ["channel.gains_file=@gains.txt[drop array user]"];
        var stacked = Invoke("run", "stacked-slices", stated, "--level", "drops").Rows;
        Assert.Equal(3, stacked.Count);
        Assert.Equal(RunInput("stacked-slices", $"channel.gains_file={third}").Rows[0]["sum_se"], stacked[2]["sum_se"]);
    }

    [Fact]
    public void AnAltitudeThatIsMappedToTheHeightGetsAWarning() =>
        RunInput("altitude-hint", "arrays.columns=[height_m=altitude]").Ok().Says("goes up to 548", "above sea level?");

    [Fact]
    public void AnArrayBelowTheUsersIsAsFarAsOneAboveThem()
    {
        var above = Write("above.csv", "x_m,y_m,height_m\n0,0,0.3\n6,0,1.6\n3,4,1.6\n");
        Assert.Equal(RunInput("array-below-user", $"arrays.file={above}").Ok(), RunInput("array-below-user"));
    }

    [Fact]
    public void CheckShowsThePreLogFactor() =>
        Assert.Matches("pre-log: +0.050", Invoke("check", "pilots-fill-the-block", []).Ok().Messages);

    private static Outcome RunInput(string name, params string[] settings) => Invoke("run", name, settings);

    private static Outcome Invoke(string command, string name, string[] settings, params string[] more)
    {
        var folder = Repository.PathOf($"tests/inputs/{name}/");
        var options = settings.SelectMany(setting => new[] { "--set", setting.Replace("@", folder) });
        return Command([command, $"{folder}study.yaml", .. options, .. more]);
    }
}
