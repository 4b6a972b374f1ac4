namespace DaaMimo.Tests.Checks;

/// <summary>Warnings across the points of a sweep.</summary>
public class SweptWarningTests : Sandbox
{
    private const string Files = "arrays: {file: sorted.csv}\nusers: {file: users.csv}\n";

    [Theory]
    [InlineData("users: {min_distance_m: 5}", "users.min_distance_m has no effect")]
    [InlineData("drops: 2", "nothing is random")]
    [InlineData("users: {radius_m: 1200}", "user 1 stands outside its cell")]
    [InlineData("{network: {wrap_around: true}, pilots: {reuse: 3}}", "seam")]
    [InlineData("{users: {placement: random}, drops: 3}", "equal-per-cell")]
    [InlineData("{users: {file: users.csv}, network: {cells: 1}}", "users.columns: [pilot=pilto]")]
    [InlineData("{arrays: {height_m: 0}, users: {radius_m: 300}}", "92 dB per antenna")]
    [InlineData(Files + "network: {wrap_around: true, cell_radius_m: 20}", "the sites span 100 m")]
    [InlineData("radio: {noise_power_dbm: 94}", "next to nothing")]
    [InlineData(Files, "sorted.csv:3: warning: column 'array' is out of order")]
    [InlineData(Files, "'azimuth_deg' is ignored. If it holds degrees clockwise")]
    [InlineData(Files + "channel: {gains_file: linear.csv}", "look linear")]
    [InlineData(Files + "channel: {gains_file: zero.csv}", "zero.csv:3: warning: a gain of 0 dB")]
    public void AWarningComesOnceAndTheRunGoesOn(string yaml, string fragment)
    {
        Write("users.csv", "x_m,y_m,pilto,name\n100,0,1,a");
        Write("sorted.csv", "array,x_m,y_m,azimuth_deg\n2,0,0,90\n1,50,50,0");
        Write("linear.csv", "array,user,gain_db\n1,1,4e-10\n2,1,1e-12");
        Write("zero.csv", "array,user,gain_db\n1,1,-90\n2,1,0");
        var outcome = Run(yaml, "--sweep", "arrays.antennas=2,3");
        Assert.Equal(4, outcome.Rows.Count);
        Assert.Single(outcome.Messages.Split('\n'), line => line.Contains("warning") && line.Contains(fragment));
        Assert.Equal("", Run(yaml, "--set", "arrays.antennas=2", "-q").Messages);
    }

    [Fact]
    public void AKeyThatMattersAtOnePointGetsNoWarning()
    {
        var outcome = Check("{users: {min_distance_m: 5}, sweep: {users.placement: [ring, random]}}").Ok();
        Assert.DoesNotContain("warning", outcome.Messages);
    }
}
