using static System.FormattableString;

namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>Lists of arrays and users, and the cells that users join.</summary>
public class SiteTests : OwnDataSandbox
{
    private const string Sectors = "x_m,y_m,facing_deg,cell\n0,0,60,1\n0,0,180,2\n0,0,300,3\n";
    private const string SectorUsers = "x_m,y_m\n60,90\n-150,20\n80,-170\n";
    private const string MixedArrays = "x_m,y_m,antennas,height_m,power_dbm\n0,0,5,30,20\n150,20,9,4,26\n";
    private const string ThreeUsers = "x_m,y_m\n40,30\n120,-50\n-30,-20\n";

    [Theory]
    [InlineData("easting,northing\n300.5,0\n0,0\n0,-33\n")]
    [InlineData("x_m,y_m,lat,lon\n300.5,0,1,1\n0,0,1,1\n0,-33,1,1\n")]
    [InlineData("X (m),Y [m]\n300.5,0\n0,0\n0,-33\n")]
    [InlineData("# x_m y_m\n300.5, 0\n0, 0\n0, -33\n")]
    [InlineData("% my users\nx_m,y_m\n% north side, May\n300.5,0\n0,0\n0,-33\n")]
    [InlineData("x_m y_m\n1 300.5 0\n2 0 0\n3 0 -33\n")]
    [InlineData("\"x_m\" \"y_m\"\n\"1\" 300.5 0\n\"2\" 0 0\n\"3\" 0 -33\n")]
    public void PositionsAreReadInAnyForm(string users) =>
        Assert.Equal(RunSites("x_m,y_m\n40,50\n", "x_m,y_m\n300.5,0\n0,0\n0,-33\n").Ok(), RunSites("40+50j", users));

    // The geodesic from Flinders Peak to Buninyong, 54,972.271 m on the ellipsoid, and lengths of a degree.
    [Theory]
    [InlineData("longitude,latitude", 144.424867889, -37.951033417, 143.926495528, -37.652821139, 54_972.271)]
    [InlineData("lng,lat", 179.95, 0, -179.9, 0, 0.15 * 111_319.49)]
    [InlineData("Long,Lat", 18, 60, 18, 60.1, 0.1 * 111_413.1)]
    [InlineData("lon,lat", 0, 89.95, 180, 89.95, 0.1 * 111_693.98)]
    public void DegreesGiveTrueDistances(string header, double x, double y, double userX, double userY, double metres)
    {
        RunSites(Invariant($"{header}\n{x},{y}\n"), Invariant($"{header}\n{userX},{userY}\n")).Ok();
        Close.Relative(metres, Build(SiteStudy).Deployment.Offset(0, 0).Length, 1e-4);
    }

    [Fact]
    public void XIsEastYIsNorthAndABearingRunsClockwiseFromNorth()
    {
        const string Arrays = "lat,lon,bearing_deg\n-37.815,144.96,90\n-37.815,144.96,0\n";
        RunSites(Arrays, "lat,lon\n-37.815,144.961\n-37.814,144.96\n").Ok();
        Assert.Equal([0, 90, -90, 0], Build(SiteStudy).AngleDeg.Entries.ToArray().Select(angle => Math.Round(angle, 2) + 0.0));
    }

    [Fact]
    public void FacingOverridesBearing() => Assert.Equal(
        RunSites("x_m,y_m,facing_deg\n0,0,20\n", "5+90i").Ok(),
        RunSites("x_m,y_m,facing_deg,bearing_deg\n0,0,20,0\n", "5+90i"));

    [Theory]
    [InlineData("lat,lon\n-37.8,144.9\n", "x_m,y_m\n1,2\n", "users.csv:1", "in both files")]
    [InlineData("lat,lon\n144.9,-37.8\n", "lat,lon\n-37.8,144.9\n", "arrays.csv:2", "swapped")]
    [InlineData("lat,lon\n59.3,18.1\n", "lat,lon\n59.3,18.11\n18.1,59.3\n", "users.csv:3", "km from the middle")]
    [InlineData("lat,x\n59.3,18.1\n", "1+1i", "no column")]
    [InlineData(
        "x_m,y_m,antennas\n0,0,2.5\n5,5,\n",
        "1+1i",
        "arrays.csv:2: column 'antennas'",
        "arrays.csv:3: column 'antennas'")]
    [InlineData("0+0i", "x_m y_m\n1 300 0\n1 500 20\n", "users.csv:3", "3 cells")]
    [InlineData("x_m,y_m,cell\n0,0,2", "x_m,y_m,cell\n100,0,1\n", "users.csv:2", "cell 1 has users but no array")]
    public void SitesAreRefused(string arrays, string users, params string[] fragments) =>
        RunSites(arrays, users).IsRefused(fragments);

    [Fact]
    public void TooManyUsersAreRefusedAtTheFirstExtraRow()
    {
        Write("users.csv", "x_m,y_m\n" + string.Concat(Enumerable.Repeat("1,2\n", 5001)));
        Run("users: {file: users.csv}").IsRefused("users.csv:5002", "5,000");
    }

    [Fact]
    public void AThresholdThatServesNobodyIsRefused() =>
        RunSites(Sectors, SectorUsers, "users.min_gain_db=-32").IsRefused("nobody is served", "Lower it");

    [Fact]
    public void ThreeSectorsOnOneMastEachGetTheUsersThatTheyFace()
    {
        var stated = RunSites(Sectors, "x_m,y_m,cell\n60,90,1\n-150,20,2\n80,-170,3\n");
        Assert.Equal(stated.Ok(), RunSites(Sectors, SectorUsers));
        var strongest = RunSites(Sectors, SectorUsers, "users.association=strongest");
        Assert.Equal([1, 2, 3], strongest.Rows.Select(row => row["cell"]));
    }

    [Fact]
    public void GivenGainsChooseTheSectorBeforeItsFacingDoes()
    {
        var gains = Write("gains.csv", "-99,-99,-90\n-99,-99,-99\n-90,-99,-99\n");
        var outcome = RunSites(Sectors, SectorUsers, $"channel.gains_file={gains}");
        Assert.Equal([3, 2, 1], outcome.Rows.Select(row => row["cell"]));
    }

    [Fact]
    public void ShadowingIsDrawnBeforeAUserChoosesItsCell()
    {
        Write("users.csv", "x_m,y_m\n" + string.Concat(Enumerable.Range(0, 30).Select(user => $"{10 * user},100\n")));
        Write("arrays.csv", "x_m,y_m,cell\n0,0,1\n290,0,2\n");
        const string Shadowed = """
            arrays: {file: arrays.csv}
            users: {file: users.csv, association: nearest}
            channel: {shadowing_db: 10}
            """;
        var nearest = Build(Shadowed);
        var strongest = Build(Shadowed.Replace("nearest", "strongest"));
        Assert.Equal(nearest.AllGainsDb.Entries.ToArray(), strongest.AllGainsDb.Entries.ToArray());
        Assert.NotEqual(nearest.Deployment.Users, strongest.Deployment.Users);
        Assert.All(strongest.Deployment.Users.Index(), user =>
            Assert.Equal(nearest.GainDb(0, user.Index) > nearest.GainDb(1, user.Index) ? 0 : 1, user.Item.Cell));
    }

    [Theory]
    [InlineData("mr")]
    [InlineData("zf")]
    [InlineData("l-mmse")]
    [InlineData("mmse")]
    public void EachArraysOwnEquipmentHoldsUnderEveryKindOfScheme(string scheme)
    {
        string[] settings =
        [
            "--set", $"precoding.scheme={scheme}", "--set", "arrays.antennas=",
            "--set", "channel.angular_spread_deg=40", "--set", "channel.elevation_spread_deg=5",
        ];
        RunSites(MixedArrays, ThreeUsers).Ok();
        Command(["verify", PathOf("study.yaml"), .. settings]).Ok();
        Command(["export", PathOf("study.yaml"), "--to", PathOf("out"), .. settings]).Ok();
        Assert.Equal(Run(SiteStudy, settings).Ok(), Command("run", PathOf("out/scenario.yaml")));
    }

    [Fact]
    public void CheckShowsThatTheArraysOwnEquipmentApplies()
    {
        RunSites(MixedArrays, ThreeUsers).Ok();
        var messages = Check(SiteStudy).Messages;
        Assert.Matches("5 to 9 antennas(.|\n)*20.00 to 26.00 dBm", messages);
        Assert.Contains("arrays.antennas has no effect", messages, StringComparison.Ordinal);
    }
}
