namespace DaaMimo.Tests.Scenarios;

/// <summary>Each error in a scenario's keys names its place and its cause.</summary>
public class ScenarioErrorTests : Sandbox
{
    [Theory]
    [InlineData(
        "drops: 1\n\narrays:\n  antenas: 4",
        "study.yaml:4:3: unknown key 'arrays.antenas'. Did you mean 'arrays.antennas'?")]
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
    [InlineData("arrays: {radius_m: 1,000}", "write 1000")]
    [InlineData("arrays: {antennas: 010}", "ambiguous")]
    [InlineData("arrays:\n  antennas:", "no value")]
    [InlineData("# only a comment", "no keys")]
    [InlineData("{}", "no keys")]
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
    [InlineData("network: {cells: 1001}", "1 to 1,000")]
    [InlineData("{network: {cells: 1000}, users: {per_cell: 6}}", "limit of 5,000")]
    [InlineData("{network: {cells: 1000}, users: {per_cell: 1}, arrays: {per_cell: 11}}", "limit of 10,000")]
    [InlineData(
        "{network: {cells: 1}, users: {per_cell: 5000}, arrays: {per_cell: 9}, pilots: {length: 10}}",
        "limit of 200,000,000")]
    [InlineData("drops: 10000001", "10,000,000")]
    [InlineData("{drops: 2, sweep: {seed: '1:5000001'}}", "limit of 10,000,000")]
    [InlineData("sweep: {seed: '1:1e15', arrays.radius_m: '0:1e-9:1e9'}", "limit of 10,000,000")]
    [InlineData("sweep: {users.per_cell: [1, 5000], arrays.radius_m: '1:5000000'}", "limit of 5,000")]
    public void InputPastALimitIsRefused(string yaml, string fragment) => Run(yaml).IsRefused(fragment);

    [Theory]
    [InlineData("--set", "arrays.antenas=4", "Did you mean 'arrays.antennas'?")]
    [InlineData("--set", "arrays.antennas", "KEY=VALUE")]
    [InlineData("--set", "arrays.antennas=8,16", "use --sweep")]
    [InlineData("--sweep", "seed,arrays.antennas=1", "in step only")]
    [InlineData("--set", "arrays=", "is a section")]
    [InlineData("--sweep", "arrays.radius_m=500, 1,500", "ambiguous")]
    [InlineData("--set", "radio.cell_power_dbm=1000", "mW? Then write 30")]
    [InlineData("--sweep", "arrays.antennas=2.^(1:3)", "from:step:to")]
    public void AKeyOnTheCommandLineIsRefused(string flag, string value, string fragment) =>
        Run(Small, flag, value).IsRefused(fragment);
}
