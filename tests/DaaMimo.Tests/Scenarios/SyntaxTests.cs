namespace DaaMimo.Tests.Scenarios;

/// <summary>Habits from MATLAB, Python, JSON and the web, which are either understood or named in the error.</summary>
public class SyntaxTests : Sandbox
{
    [Theory]
    [InlineData("[4 8 16]", "4 8 16")]
    [InlineData("[100 200; 300]", "100 200 300")]
    [InlineData("[1 : 2  16]", "1 2 16")]
    [InlineData("4 8 16", "4 8 16")]
    [InlineData("0:51.42857142857143:360",
        "0 51.42857143 102.8571429 154.2857143 205.7142857 257.1428571 308.5714286 360")]
    [InlineData("1:-0.3333333333333334:0", "1 0.6666666667 0.3333333333 0")]
    [InlineData("0:0.334:1", "0 0.334 0.668")]
    public void MatlabsListsAndRangesAreRead(string values, string expected)
    {
        var rows = Run(Small, "--sweep", $"arrays.first_angle_deg={values}", "--set", "power.policies=fractional").Rows;
        Assert.Equal(expected.Split(' '), rows.Select(row => row.Text("arrays.first_angle_deg")));
    }

    [Theory]
    [InlineData("--sweep", "arrays.antennas=logspace(1,2,3)", "'logspace' is a function", "from:step:to")]
    [InlineData("--sweep", "arrays.radius_m=1 500", "not one number")]
    [InlineData("--set", "arrays.antennas=np.arange(4)", "from:step:to")]
    [InlineData("--set", "arrays.antennas=16,32",
        "arrays.antennas: --set takes one value. For several, use --sweep arrays.antennas=16,32")]
    [InlineData("--drops", "10", "--set drops=10")]
    [InlineData("--antennas=8", "-q", "--set arrays.antennas=8")]
    public void AnOptionGetsTheRightAdvice(string flag, string value, params string[] fragments) =>
        Run(Small, flag, value).IsRefused(fragments);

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
    public void TheRealMistakeIsNamed(string yaml, string cause) => Run(yaml).IsRefused(cause);

    [Theory]
    [InlineData("seed: 48879", "\t# the seed\nseed: 0xBEEF\n \t\n")]
    [InlineData("radio:\n  coherence_samples: 64", "radio:\n\t# short\n  coherence_samples: 0o100\n\t# end")]
    public void YamlOnePointTwoIsRead(string plain, string yaml) =>
        Assert.Equal(Run(Small + plain).Ok(), Run(Small + yaml));
}
