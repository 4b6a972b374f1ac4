namespace DaaMimo.Tests.Scenarios;

/// <summary>Each error names its place and its cause, and each warning comes once.</summary>
public class BadInputTests : Sandbox
{
    [Theory]
    [InlineData("drops: 1\n\narrays:\n  antenas: 4", "study.yaml:4:3: unknown key 'arrays.antenas'. Did you mean 'arrays.antennas'?")]
    [InlineData("arrays: {radius: 4}", "Did you mean 'arrays.radius_m'?")]
    [InlineData("antennas: 4", "Did you mean 'arrays.antennas'?")]
    [InlineData("drops: 1\nDrops: 2", ":2:1: repeated key", "line 1")]
    [InlineData("arrays: {antennas: 4}\narrays.antennas: 5", ":2:1: repeated key")]
    [InlineData("power: {policies: [equal, equal]}", "'equal' is repeated")]
    [InlineData("power: {policies: [maxmin]}", "Did you mean 'max-min'?")]
    [InlineData("power: {policies: []}", "power.policies")]
    [InlineData("arrays: {antennas: 4097}", ":1:20:", "1 to 4,096")]
    [InlineData("arrays: {antennas: 6.5}", "whole number")]
    [InlineData("arrays: {antennas: [4, 8]}", "under 'sweep'")]
    [InlineData("arrays: {radius_m: .nan}", "not a finite number")]
    [InlineData("arrays: {radius_m: 1e999}", "not a finite number")]
    [InlineData("arrays: {radius_m: 300 m}", "bare number: 300")]
    [InlineData("arrays: {radius_m: 0.3 km}", "Convert it to metres")]
    [InlineData("arrays:\n  radius_m: 1,000", "Write 1000")]
    [InlineData("arrays: {radius_m: 1,000}", "write 1000")]
    [InlineData("arrays: {antennas: 010}", "ambiguous")]
    [InlineData("arrays:\n  antennas:", "no value")]
    [InlineData("arrays:\n\tantennas: 4", ":2:1:", "tab")]
    [InlineData("drops: 1\npower: {policies: [equal", "study.yaml:2", "not closed")]
    [InlineData("# only a comment", "no keys")]
    [InlineData("{}", "no keys")]
    [InlineData("drops: 1\n---\ndrops: 2", "second YAML document")]
    [InlineData("seed: !!python/object/apply:numpy.core.multiarray.scalar [1]", "tolist")]
    [InlineData("{channel: {shadowing_db: 40}, network: {cells: 1}, sweep: {seed: '1:300'}}", "(At seed=")]
    [InlineData("arrays: 4", "holds keys")]
    [InlineData("arrays: {file: nowhere.csv}", ":1:16:", "no such file")]
    [InlineData("arrays: {placement: file}", "arrays.file is not given")]
    [InlineData("arrays: {slots: 3}", "at least arrays.per_cell")]
    [InlineData("arrays: {placement: grid}", "square")]
    [InlineData("network: {cells: 8, wrap_around: true}", "7 or 19")]
    [InlineData("network: {layout: square, cells: 5}", "4 or 9")]
    [InlineData("pilots: {reuse: 2}", "1, 3, 4 or 7")]
    [InlineData("pilots: {reuse: 3, length: 10}", "multiple")]
    [InlineData("users: {per_cell: 200}", "below radio.coherence_samples")]
    [InlineData("channel: {gain_at_1m_db: 135.3}", "array 1 and user 1", "loss given as a gain")]
    [InlineData("users: {placement: random, min_distance_m: 2000}", "leaves no room")]
    [InlineData("sweep: {arrays.per_cell: [4, 5]}\narrays: {slots: 4}", "arrays.per_cell=5")]
    [InlineData("drops: 0\nseed: -1\nsede: 2", ":1:8:", ":2:7:", ":3:1:")]
    public void AScenarioIsRefused(string yaml, params string[] fragments) => Run(yaml).IsRefused(fragments);

    [Theory]
    [InlineData("arrays", "x_m,y_m,cell\n0,0,0", "arrays.csv:2", "start at 1")]
    [InlineData("arrays", "x_m,y_m,cell\n0,0,2", "users.csv:2", "cell 1 has users but no array")]
    [InlineData("arrays", "x_m,y_m\n0,abc\n1 km,0", "arrays.csv:2: column 'y_m'", "arrays.csv:3: column 'x_m'")]
    [InlineData("arrays", "x,y\n0,0", "no column 'x_m' (found 'x')")]
    [InlineData("arrays", "x_m,y_m,x_m\n0,0,1", "repeated")]
    [InlineData("arrays", "x_m,y_m\n", "no rows")]
    [InlineData("arrays", "", "empty")]
    [InlineData("users", "x_m,y_m\n1,5,2,5", "4 cells")]
    [InlineData("users", "x_m,y_m\n\"1,500\",20", "ambiguous")]
    [InlineData("users", "x_m;y_m\n1.500,5;20", "users.csv:2")]
    [InlineData("users", "x_m;y_m\n1.500;200\n1.250;-300", "ambiguous")]
    [InlineData("users", "x_m;y_m\n1.500;2.000", "ambiguous")]
    [InlineData("users", "x_m\ty_m\n1.500\t750", "ambiguous")]
    [InlineData("users", "x_m y_m\n7 300 0", "row.names=FALSE")]
    [InlineData("users", "x_m,y_m,name\n1,2,\"open\n3,4,b\n", "quote")]
    [InlineData("users", "x_m,y_m,pilot\n1,2,\n3,4,1", "users.csv:2: column 'pilot'")]
    [InlineData("gains", "array,user,gain_db\n1,1,-90", "array 1 and user 2 is missing")]
    [InlineData("gains", "array,user,gain_db\n1,1,-90\n1,2,-90\n1,1,-91", "gains.csv:4", "twice", "line 2")]
    [InlineData("gains", "array,user,gain_db\n1,1,-90\n1,2,-90\n2,1,-91", "gains.csv:4", "1 arrays and 2 users")]
    [InlineData("gains", "array,user,gain_db\n1,1,-90\n1,2,NaN", "gains.csv:3", "not a finite number")]
    [InlineData("gains", "array,user,gain_db\n1,1,-90\n1,2,90", "gains.csv:3", "array 1 and user 2", "loss given as a gain")]
    [InlineData("gains", "array,user,gain_db\n1,1,-90\n1,2,", "gains.csv:3", "write -inf")]
    [InlineData("gains", "1,1,-90.5\n1,2,-100.25\n", "no header", "array,user,gain_db\n    1,1,")]
    public void AFileIsRefused(string name, string text, params string[] fragments)
    {
        Write("arrays.csv", "x_m,y_m\n0,0");
        Write("users.csv", "x_m,y_m,cell\n100,0,1\n0,100,1");
        Write("gains.csv", "array,user,gain_db\n1,1,-90\n1,2,-100");
        Write($"{name}.csv", text);
        Run("{arrays: {file: arrays.csv}, users: {file: users.csv}, channel: {gains_file: gains.csv}}").IsRefused(fragments);
    }

    [Theory]
    [InlineData("--set", "arrays.antenas=4", "Did you mean 'arrays.antennas'?")]
    [InlineData("--set", "arrays.antennas", "KEY=VALUE")]
    [InlineData("--set", "arrays.antennas=8,16", "use --sweep")]
    [InlineData("--sweep", "seed,arrays.antennas=1", "in step only")]
    [InlineData("--level", "user", "Did you mean 'users'?")]
    [InlineData("--threads", "0", "--threads")]
    [InlineData("--thread", "1", "Did you mean '--threads'?")]
    [InlineData("--shard", "1/2", "needs --checkpoint")]
    [InlineData("--shard", "0/2", "from 1")]
    [InlineData("--set", "arrays=", "is a section")]
    [InlineData("--sweep", "arrays.radius_m=500, 1,500", "ambiguous")]
    [InlineData("-o", "-q", "looks like an option")]
    [InlineData("-o", "", "empty")]
    public void AnOptionIsRefused(string flag, string value, string fragment) => Run(Small, flag, value).IsRefused(fragment);

    [Fact]
    public void BadUsageIsExit2()
    {
        Command().IsRefused("give a command");
        Command("rnu").IsRefused("Did you mean 'run'?");
        Command("run").IsRefused("--help");
        Command("run", PathOf("none.yaml")).IsRefused("no such file");
        Command("run", "--levle", "users", "study.yaml").IsRefused("Did you mean '--level'?");
        Command("run", Folder).IsRefused("folder");
    }

    [Theory]
    [InlineData("users: {min_distance_m: 5}", "users.min_distance_m has no effect")]
    [InlineData("drops: 2", "nothing is random")]
    [InlineData("users: {radius_m: 1200}", "user 1 stands outside its cell")]
    [InlineData("{network: {wrap_around: true}, pilots: {reuse: 3}}", "seam")]
    [InlineData("{users: {placement: random}, drops: 3}", "equal-per-cell")]
    [InlineData("{users: {file: users.csv}, network: {cells: 1}}", "'pilto' is ignored. Did you mean 'pilot'?")]
    [InlineData("{arrays: {height_m: 0}, users: {radius_m: 300}}", "92 dB per antenna")]
    [InlineData("{arrays: {file: sorted.csv}, users: {file: users.csv}, network: {wrap_around: true, cell_radius_m: 20}}", "the sites span 100 m")]
    [InlineData("radio: {noise_power_dbm: 94}", "next to nothing")]
    [InlineData("{arrays: {file: sorted.csv}, users: {file: users.csv}}", "sorted.csv:3: warning: column 'array' is out of order")]
    [InlineData("{arrays: {file: sorted.csv}, users: {file: users.csv}}", "'azimuth_deg' is ignored. Name it bearing_deg if")]
    [InlineData("{arrays: {file: sorted.csv}, users: {file: users.csv}, channel: {gains_file: linear.csv}}", "look linear")]
    [InlineData("{arrays: {file: sorted.csv}, users: {file: users.csv}, channel: {gains_file: zero.csv}}", "zero.csv:3: warning: a gain of 0 dB")]
    public void AWarningComesOnceAndTheRunGoesOn(string yaml, string fragment)
    {
        Write("users.csv", "x_m,y_m,pilto,name\n100,0,1,a");
        Write("sorted.csv", "array,x_m,y_m,azimuth_deg\n2,0,0,90\n1,50,50,0");
        Write("linear.csv", "array,user,gain_db\n1,1,4e-10\n2,1,1e-12");
        Write("zero.csv", "array,user,gain_db\n1,1,-90\n2,1,0");
        var outcome = Run(yaml, "--sweep", "arrays.antennas=2,3");
        Assert.Equal(4, outcome.Rows.Count);
        Assert.Single(outcome.Messages.Split('\n'), line => line.Contains("warning", StringComparison.Ordinal) && line.Contains(fragment, StringComparison.Ordinal));
        Assert.Equal("", Run(yaml, "--set", "arrays.antennas=2", "-q").Messages);
    }

    [Fact]
    public void AKeyThatMattersAtOnePointGetsNoWarning() =>
        Assert.DoesNotContain("warning", Check("{users: {min_distance_m: 5}, sweep: {users.placement: [ring, random]}}").Ok().Messages, StringComparison.Ordinal);
}
