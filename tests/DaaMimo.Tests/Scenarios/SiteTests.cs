using DaaMimo.Networks;
using static System.FormattableString;

namespace DaaMimo.Tests.Scenarios;

/// <summary>Site lists as people have them, and the cells that users join.</summary>
public class SiteTests : Sandbox
{
    private const string Yaml = "{arrays: {file: arrays.csv, antennas: 4}, users: {file: users.csv}, power: {policies: [fractional]}}";
    private const string Sectors = "x_m,y_m,facing_deg,cell\n0,0,60,1\n0,0,180,2\n0,0,300,3\n";

    [Theory]
    [InlineData("easting,northing\n300.5,0\n0,0\n0,-33\n")]
    [InlineData("x_m,y_m,lat,lon\n300.5,0,1,1\n0,0,1,1\n0,-33,1,1\n")]
    [InlineData("X (m),Y [m]\n300.5,0\n0,0\n0,-33\n")]
    [InlineData("300.5+0i\n0\n-0-33i\n")]
    [InlineData("UEpositions\n300.5 + 0i\n0 + 0i\n0 - 33i\n")]
    [InlineData(" (3.005e+02+0.000e+00j)\n (0.0e+00+0.0e+00j)\n (0.0e+00+-3.3e+01j)\n")]
    [InlineData("0\n(300.5+0j)\n0j\n-33j\n")]
    [InlineData(",0\n0,(300.5+0j)\n1,0j\n2,-33j\n")]
    [InlineData("300.5\n0\n0-33i\n")]
    [InlineData("\"\",\"x\",\"cell\"\n\"1\",300.5+0i,1\n\"2\",0+0i,1\n\"3\",0-33i,1\n")]
    [InlineData("# x_m y_m\n300.5, 0\n0, 0\n0, -33\n")]
    [InlineData("% my users\nx_m,y_m\n% north side, May\n300.5,0\n0,0\n0,-33\n")]
    [InlineData("x_m y_m\n1 300.5 0\n2 0 0\n3 0 -33\n")]
    [InlineData("\"x_m\" \"y_m\"\n\"1\" 300.5 0\n\"2\" 0 0\n\"3\" 0 -33\n")]
    public void PositionsInAnyForm(string users) =>
        Assert.Equal(Of("x_m,y_m\n40,50\n", "x_m,y_m\n300.5,0\n0,0\n0,-33\n").Ok(), Of("40+50j", users));

    // Vincenty's own test line from Flinders Peak to Buninyong, 54,972.271 m on the ellipsoid, and lengths of a degree.
    [Theory]
    [InlineData("longitude,latitude", 144.424867889, -37.951033417, 143.926495528, -37.652821139, 54_972.271)]
    [InlineData("lng,lat", 179.95, 0, -179.9, 0, 0.15 * 111_319.49)]
    [InlineData("Long,Lat", 18, 60, 18, 60.1, 0.1 * 111_413.1)]
    [InlineData("lon,lat", 0, 89.95, 180, 89.95, 0.1 * 111_693.98)]
    public void DegreesGiveTrueDistances(string header, double longitude, double latitude, double otherLongitude, double otherLatitude, double distanceM)
    {
        Of(Invariant($"{header}\n{longitude},{latitude}\n"), Invariant($"{header}\n{otherLongitude},{otherLatitude}\n")).Ok();
        Close.Relative(distanceM, Build(Yaml).Deployment.Offset(0, 0).Length, 1e-4);
    }

    [Fact]
    public void XIsEastYIsNorthAndABearingRunsClockwiseFromNorth()
    {
        Of("lat,lon,bearing_deg\n-37.815,144.96,90\n-37.815,144.96,0\n", "lat,lon\n-37.815,144.961\n-37.814,144.96\n").Ok();
        Assert.Equal([0, 90, -90, 0], Build(Yaml).AngleDeg.Data.Select(angle => Math.Round(angle, 2) + 0.0));
        Assert.Equal(Of("x_m,y_m,facing_deg\n0,0,20\n", "5+90i").Ok(), Of("x_m,y_m,facing_deg,bearing_deg\n0,0,20,0\n", "5+90i"));
    }

    [Theory]
    [InlineData("lat,lon\n-37.8,144.9\n", "x_m,y_m\n1,2\n", "users.csv:1", "in both files")]
    [InlineData("lat,lon\n144.9,-37.8\n", "lat,lon\n-37.8,144.9\n", "arrays.csv:2", "swapped")]
    [InlineData("lat,lon\n59.3,18.1\n", "lat,lon\n59.3,18.11\n18.1,59.3\n", "users.csv:3", "km from the middle")]
    [InlineData("lat,x\n59.3,18.1\n", "1+1i", "no column")]
    [InlineData("x_m,y_m,antennas\n0,0,2.5\n5,5,\n", "1+1i", "arrays.csv:2: column 'antennas'", "arrays.csv:3: column 'antennas'")]
    [InlineData("0+0i", "1+2i,3+4i\n", "users.csv:1", "one column")]
    [InlineData("0+0i", "1+2i\n3+4k\n", "users.csv:2", "not a complex number")]
    [InlineData("0+0i", "x_m y_m\n1 300 0\n1 500 20\n", "users.csv:3", "3 cells")]
    public void SitesAreRefused(string arrays, string users, params string[] fragments) => Of(arrays, users).IsRefused(fragments);

    [Fact]
    public void ThreeSectorsOnOneMastEachGetTheUsersThatTheyFace()
    {
        const string Users = "x_m,y_m\n60,90\n-150,20\n80,-170\n";
        Assert.Equal(Of(Sectors, "x_m,y_m,cell\n60,90,1\n-150,20,2\n80,-170,3\n").Ok(), Of(Sectors, Users));
        Assert.Equal([1, 2, 3], Of(Sectors, Users, "users.association=strongest").Rows.Select(row => row["cell"]));

        // Gains decide before the facing does.
        Assert.Equal([3, 2, 1], Of(Sectors, Users, $"channel.gains_file={Write("gains.csv", "-99,-99,-90\n-99,-99,-99\n-90,-99,-99\n")}").Rows.Select(row => row["cell"]));
    }

    [Fact]
    public void ShadowingIsDrawnBeforeAUserChoosesItsCell()
    {
        Write("users.csv", "x_m,y_m\n" + string.Concat(Enumerable.Range(0, 30).Select(user => $"{10 * user},100\n")));
        Write("arrays.csv", "x_m,y_m,cell\n0,0,1\n290,0,2\n");
        const string Shadowed = "{arrays: {file: arrays.csv}, users: {file: users.csv, association: nearest}, channel: {shadowing_db: 10}}";
        Network nearest = Build(Shadowed), strongest = Build(Shadowed.Replace("nearest", "strongest"));
        Assert.Equal(nearest.GainDb.Data, strongest.GainDb.Data);
        Assert.NotEqual(nearest.Deployment.Users, strongest.Deployment.Users);
        Assert.All(strongest.Deployment.Users.Index(), user => Assert.Equal(nearest.GainDb[0, user.Index] > nearest.GainDb[1, user.Index] ? 0 : 1, user.Item.Cell));
    }

    [Theory]
    [InlineData("mr")]
    [InlineData("zf")]
    [InlineData("l-mmse")]
    [InlineData("mmse")]
    public void EachArraysOwnEquipmentHoldsUnderEveryKindOfScheme(string scheme)
    {
        const string Mixed = "x_m,y_m,antennas,height_m,power_dbm\n0,0,5,30,20\n150,20,9,4,26\n", Users = "x_m,y_m\n40,30\n120,-50\n-30,-20\n";
        string[] settings = ["--set", $"precoding.scheme={scheme}", "--set", "channel.angular_spread_deg=40", "--set", "arrays.antennas=", "--set", "channel.elevation_spread_deg=5"];
        Of(Mixed, Users).Ok();
        Command(["verify", PathOf("study.yaml"), .. settings]).Ok();
        Command(["export", PathOf("study.yaml"), "--to", PathOf("out"), .. settings]).Ok();
        Assert.Equal(Run(Yaml, settings).Ok(), Command("run", PathOf("out/scenario.yaml")));
        Assert.Matches("5 to 9 antennas(.|\n)*20.00 to 26.00 dBm", Check(Yaml).Messages);
        Assert.Contains("arrays.antennas has no effect", Check(Yaml).Messages, StringComparison.Ordinal);
    }

    private Outcome Of(string arrays, string users, params string[] settings)
    {
        Write("arrays.csv", arrays);
        Write("users.csv", users);
        return Run(Yaml, ["--level", "users", .. settings.SelectMany(setting => new[] { "--set", setting })]);
    }
}
