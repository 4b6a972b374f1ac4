namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>Mapped columns, and site files with no positions.</summary>
public class SiteColumnTests : OwnDataSandbox
{
    private const string Arrays = "x_m,y_m,bearing_deg,height_m\n0,0,30,25\n200,50,250,12\n";
    private const string Users = "x_m,y_m\n40,30\n120,-50\n";

    [Theory]
    [InlineData("E,N,Az,\"Height, AGL [m]\"\n0,0,30,25\n200,50,250,12\n",
        "[x_m=E, y_m=n, bearing_deg=Az, height_m=Height, AGL [m]]")]
    [InlineData("y_m,x_m,bearing_deg,height_m\n0,0,30,25\n200,50,250,12\n", "x_m=y_m,y_m=x_m")]
    [InlineData("x_m,y_m,a,b,az,facing_deg,height_m\n7,7,0,0,30,1,25\n9,9,200,50,250,1,12\n",
        "easting=a,northing=b,bearing_deg=az")]
    [InlineData("x_m,y_m,bearing_deg,Height (m),h,tilt\n0,0,30,500,25,3\n200,50,250,510,12,4\n", "height_m=h,tilt=")]
    public void AMappedColumnIsReadInPlaceOfAnyOther(string arrays, string columns) =>
        Assert.Equal(RunSites(Arrays, Users).Ok(), RunSites(arrays, Users, $"arrays.columns={columns}"));

    [Theory]
    [InlineData("height_m=ht", "arrays.csv:1", "names the column 'ht'", "'bearing_deg'")]
    [InlineData("switched_on=height_m", "arrays.csv:2: column 'height_m': found '25'")]
    [InlineData("cel=", "names the column 'cel'")]
    [InlineData("ht=height_m", "'ht' is left of =")]
    [InlineData("height_m", "ours=theirs")]
    [InlineData("x_m=y_m,height_m=y_m", "repeated")]
    [InlineData("latitude=height_m", "maps 'latitude', but other columns are read")]
    public void AMappingThatCannotBeRightIsRefused(string columns, params string[] fragments) =>
        RunSites(Arrays, Users, $"arrays.columns={columns}").IsRefused(fragments);

    [Fact]
    public void AMappingCannotBeSwept() =>
        Run(SiteStudy, "--sweep", "users.columns=cell=,pilot=").IsRefused("cannot be swept, since");

    [Fact]
    public void ARecordAndACheckpointKeepTheMapping()
    {
        var unmapped = RunSites("x_m,y_m,\"h, [m]\"\n0,0,25\n", Users).Output;
        string[] kept = ["--level", "users", "--checkpoint", PathOf("kept")];
        Run(SiteStudy, [.. kept, "--set", "arrays.columns=[height_m=h, [m]]", "-o", PathOf("out.csv")]).Ok();
        var again = Command(["run", PathOf("out.csv.scenario"), .. kept]).Says("has 1 of 1");
        Assert.Equal(File.ReadAllText(PathOf("out.csv")), again.Output);
        Assert.NotEqual(unmapped, again.Output);
        Run(SiteStudy, kept).IsRefused("other inputs", "arrays.columns");
    }

    [Fact]
    public void WithGainsSiteFilesMayGiveOnlyCellsAndPilots()
    {
        string[] gains = [$"channel.gains_file={Write("gains.csv", SavedGains)}"];
        var placed = RunSites(
            "x_m,y_m,cell\n0,0,1\n0,0,2\n0,0,2\n",
            "x_m,y_m,pilot\n0,0,1\n0,0,2\n0,0,2\n0,0,1\n",
            [.. gains, "channel.model=uncorrelated", "users.association=strongest"]);
        var bare = RunSites("name;Cell\nroof;1\nhall;2\nmast;2\n", "# pilot\n1\n2\n2\n1\n", gains);
        Assert.Equal(
            placed.Rows.Select(row => (row["cell"], row["se"])), bare.Rows.Select(row => (row["cell"], row["se"])));
        Assert.Equal("", bare.Messages);
    }

    [Theory]
    [InlineData("users.file", "pilot,ue_x,ue_y\n1,0,0\n2,5,5\n2,9,1\n1,4,4\n", "users.columns: [x_m=ue_x, y_m=ue_y]")]
    [InlineData("users.file", "pilot\n1\n2\n", "3 arrays and 2 users")]
    [InlineData("arrays.file", "cell\n1\n2\n2\n", "which cell each user is in")]
    public void AFileWithNoPositionsIsRefused(string key, string text, string fragment) =>
        RunGains(SavedGains, $"{key}={Write("sites.csv", text)}").IsRefused(fragment);

    [Fact]
    public void WithoutGainsPositionsAreNeeded() =>
        RunSites(Arrays, "pilot\n1\n2\n").IsRefused("users.csv:1", "Only with channel.gains_file");

    [Fact]
    public void ColumnsThatMayBePositionsGetAWarning() =>
        RunGains(SavedGains, $"users.file={Write("sites.csv", "pilot,u,v\n1,0,0\n2,5,5\n2,9,1\n1,4,4\n")}")
            .Ok().Says("no positions here", "'u' and 'v'");

    [Theory]
    [InlineData("lat,lon\n33.4 S,70.6 W\n", "compass letter", "-70.600000")]
    [InlineData("lat,lon\n48:06:00,11:30:36\n", "11.510000")]
    [InlineData("name,geometry\nroof,POINT (11.5 48.1)\n", "WKT")]
    public void PositionsInAnotherFormAreNamed(string arrays, params string[] fragments) =>
        RunSites(arrays, "lat,lon\n48.1,11.5\n").IsRefused(fragments);

    [Fact]
    public void TwoPairsOfPositionsThatAgreeGetNoWarning() => Assert.Equal("", RunSites(
        "lat,lon,easting,northing\n60.17,24.94,385701,6672127\n",
        "lat,lon,easting,northing\n60.174,24.946,386048,6672562\n").Ok().Messages);

    [Fact]
    public void UsersThatFillAFarLargerAreaThanTheArraysGetAWarning()
    {
        Write("arrays.csv", "x_m,y_m\n0,0\n100,0\n0,100\n100,100\n");
        const string Yaml =
            "{arrays: {file: arrays.csv, antennas: 2}, users: {placement: random}, network: {layout: square}}";
        Run(Yaml).Ok().Says("span 100 m", "network.cell_side_m, and network.centre_x_m: 50");
        var fitted = Run(Yaml, Set("network.cell_side_m=120", "network.centre_x_m=50", "network.centre_y_m=50"));
        Assert.Equal("", fitted.Messages);
        Assert.All(fitted.Rows, row => Assert.InRange(row["x_m"], -10, 110));
    }

    [Fact]
    public void AFileOnTheCommandLineReplacesThePlacementUnlessThatIsSwept()
    {
        string[] file = Set($"users.file={Write("users.csv", Users)}", "power.policies=fractional");
        Assert.Equal([40, 120], Run(Small, file).Rows.Select(row => row["x_m"]));
        Assert.Equal(9 + 2, Run($"{Small}sweep: {{users.placement: [random, file]}}", file).Rows.Count);
    }

    [Fact]
    public void PlacedUsersJoinTheirStrongestCellAndKeepTheirPlacesAndThePilotLength()
    {
        const string Shadowed = Small + "channel: {shadowing_db: 15}\n";
        var placed = Build(Shadowed);
        var joined = Build(Shadowed.Replace("placement: random", "placement: random, association: strongest"));
        Assert.Equal(placed.AllGainsDb.Entries.ToArray(), joined.AllGainsDb.Entries.ToArray());
        Assert.Equal(3, joined.Radio.PilotLength);
        Assert.Contains(joined.Deployment.UsersOfCell, users => users.Length > 3);
        Assert.All(joined.Deployment.Users.Index(), user => Assert.Equal(
            Enumerable.Range(0, 6).MaxBy(array => joined.GainDb(array, user.Index)) / 2, user.Item.Cell));
        Assert.Equal("", Run(Shadowed, Set("users.association=strongest")).Ok().Messages);
    }

    [Fact]
    public void NearestInASweepOfPlacedUsersGetsAWarning() =>
        Run(Small, "--set", "arrays.placement=random", "--sweep", "users.association=nearest,strongest")
            .Ok().Says("they stay there");
}
