namespace DaaMimo.Tests.Scenarios.Tables;

/// <summary>Gain matrices as text, with and without titles, headers and labels.</summary>
public class TextGainTests : OwnDataSandbox
{
    [Theory]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",{0}\n\"2\",{1}\n\"3\",{2}\n")]
    [InlineData("V1 V2 V3 V4\n1 {3}\n2 {4}\n3 {5}\n")]
    [InlineData("Gains at 3.5 GHz\n\n{3}\n% second array\n{4}\n{5}\n\n")]
    [InlineData("beta1,beta2,beta3,beta4\n{0},\n{1},\n,,,\n{2},\n")]
    [InlineData("ap_id,7,8,11,12\n101,{0}\n205,{1}\n307,{2}")]
    [InlineData("```csv\n{0}\n#Second array\n#-1,-2,-3,-4\n{1}\n{2}\n```")]
    [InlineData("{0}\n# the roof,\"big\n{1}\n% and,\"small\n{2}\n")]
    [InlineData("a,w,x,y\n{0}\n{1}\n{2}\n")]
    [InlineData("sep=,\nMalmö, roof\nroof,{0}\nhall,{1}\nmast,{2}")]
    public void LabelsTitlesAndCommentsAreSkipped(string form)
    {
        var rows = SavedGains.TrimEnd().Split('\n');
        var text = string.Format(null, form, [.. rows, .. rows.Select(row => row.Replace(',', ' '))]);
        Assert.Equal(RunGains(SavedGains).Ok(), RunGains(text));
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
    public void NumericLabelsAreSkipped(string text) =>
        Assert.Equal(
            RunGainsIn("db-over-noise", "5.5,-3.2,1.1\n-8.4,12.3,0.7\n").Ok(), RunGainsIn("db-over-noise", text));

    [Theory]
    [InlineData("ue_1,ue_2,ue_3\n95,103,110\n108,88,99\n")]
    [InlineData("AP 1,95,103,110\nAP 2,108,88,99\n")]
    [InlineData("ap north,95,103,110\nap south,108,88,99\n")]
    [InlineData("site a,95,103,110\nroof,108,88,99\n")]
    [InlineData("ap,ue_a,ue_b,ue_c\n4,95,103,110\n7,108,88,99\n")]
    [InlineData("Path loss\n95 103 110\n108 88 99\n")]
    [InlineData("# AP by UE\n95 103 110\n108 88 99\n")]
    [InlineData("\"95\",\"103\",\"110\"\n\"108\",\"88\",\"99\"\n")]
    public void WholeGainsAreNotTakenForLabels(string text)
    {
        var outcome = RunGainsIn("loss-db", text).Ok();
        Assert.Equal(RunGainsIn("loss-db", "95,103,110\n108,88,99\n").Output, outcome.Output);
        Assert.Equal("", outcome.Messages);
    }

    [Theory]
    [InlineData("bs,ms,pathloss\n101,1,95\n101,2,103.2\n102,1,108.4\n102,2,88\n")]
    [InlineData("ap,ue,pathloss\n2,2,87\n3,3,90\n1,1,94\n")]
    [InlineData("from,to,pl\n102,7,88\n101,5,95\n101,7,103\n102,5,108\n")]
    [InlineData("102,7,88\n101,5,95\n101,7,103.2\n102,5,108.4\n")]
    [InlineData(",from,to,pl\n0,101,5,95.5\n1,101,6,99.1\n2,101,7,103.2\n")]
    public void ARowForEachPairIsNotTakenForAMatrix(string text) =>
        RunGainsIn("loss-db", text).IsRefused("array,user,gain_db");

    [Theory]
    [InlineData("nan", "db", "-90.5,-101.25,NaN,-110\n-105,-95.75,-99,-120.5\n-112.25,,-93,-97.5\n")]
    [InlineData("0", "db", "-90.5,-101.25,0,-110\n-105,-95.75,-99,-120.5\n-112.25,-0.0,-93,-97.5\n")]
    [InlineData("-1", "loss-db", "90.5,101.25,-1,110\n105,95.75,99,120.5\n112.25,-1,93,97.5\n")]
    public void TheDeclaredValueMeansNoPath(string value, string unit, string text) => Assert.Equal(
        RunGains(SavedGains).Ok(), RunGains(text, $"channel.no_path_value={value}", $"channel.gains_unit={unit}"));

    [Fact]
    public void AnEmptyRowGetsAWarningWhereEmptyCellsMeanNoPath() =>
        RunGains("-90,-95\n,\n-91,\n", "channel.no_path_value=nan").Ok().Says(":2: warning: this row is empty");

    [Theory]
    [InlineData("-90,-95\n-100\n", "gains.csv:2: column 2: the value is empty", "For no path, write -inf")]
    [InlineData("-90,,-95\n-100,-91,-92\n", "gains.csv:1: column 2: the value is empty")]
    [InlineData(",0,1\n0,-90,\n1,-91,\n", "gains.csv:2: column 3")]
    [InlineData("-90 NaN\n-100 -91\n", "gains.csv:1: column 2: 'NaN'", "0 for a linear gain")]
    [InlineData("#DIV/0!,-90,-92\n-100,-91,-93\n", "gains.csv:1: column 1: '#DIV/0!'")]
    [InlineData("-100,-91\n#N/A,-93\n", "gains.csv:2: column 1")]
    [InlineData("-90,-9O,-92\n-100,-91,-93\n", "gains.csv:1: column 2: '-9O'")]
    [InlineData("-90 -91\n-100 -91 -92\n", "gains.csv:1: this row has 2 values")]
    [InlineData("-90,inf\n", "gains.csv:1: column 2: this would be an infinite gain", "write -inf")]
    [InlineData("90.5,95\n", "gains.csv:1: column 1: array 1 and user 1", "channel.gains_unit: loss-db")]
    [InlineData("1e-9,2e-10\n", "look linear", "channel.gains_unit: linear")]
    [InlineData("-90,0\n", "column 2", "For no path, write -inf")]
    [InlineData("1,1,-90.5\n1,2,-95\n", "no header", "array,user,gain_db")]
    [InlineData("ap,ue,beta\n0,0,1e-9\n0,1,1e-10\n1,0,2e-9\n1,1,3e-9\n", "array,user,gain_db")]
    [InlineData("a,-90,-95\n\"b,-91,-96\nc\",-92,-97\n", "gains.csv:2: a quote opens here")]
    [InlineData("# ue_x ue_y a b\n5.5 7.5 -90 -95\n6.5 2.5 -91 -96\n", "the column 'ue_x'")]
    [InlineData("Distance (m),RSRP\n55.5,-90\n65.5,-91\n", "the column 'distance (m)'")]
    [InlineData("lat,-33.4,-33.5\nlon,-70.6,-70.7\nroof,-90,-95\n", "the row 'lat'")]
    [InlineData("-inf,-inf\n", "nobody is served")]
    public void ATextMatrixIsRefused(string text, params string[] fragments) => RunGains(text).IsRefused(fragments);
}
