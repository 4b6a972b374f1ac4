namespace DaaMimo.Tests.Scenarios;

public class LimitTests : Sandbox
{
    [Theory]
    [InlineData("network: {cells: 1001}", "1 to 1,000")]
    [InlineData("{network: {cells: 1000}, users: {per_cell: 6}}", "limit of 5,000")]
    [InlineData("{network: {cells: 1000}, users: {per_cell: 1}, arrays: {per_cell: 11}}", "limit of 10,000")]
    [InlineData("{network: {cells: 1}, users: {per_cell: 5000}, arrays: {per_cell: 9}, pilots: {length: 10}}", "limit of 200,000,000")]
    [InlineData("drops: 10000001", "10,000,000")]
    [InlineData("{drops: 2, sweep: {seed: '1:5000001'}}", "limit of 10,000,000")]
    [InlineData("sweep: {seed: '1:1e15', arrays.radius_m: '0:1e-9:1e9'}", "limit of 10,000,000")]
    [InlineData("sweep: {users.per_cell: [1, 5000], arrays.radius_m: '1:5000000'}", "limit of 5,000")]
    [InlineData("a: [[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]", "limit of 16")]
    [InlineData("a: &a [[[[[[[[1]]]]]]]]\nb: [[[[[[[[*a]]]]]]]]", "limit of 16")]
    [InlineData("a: &a [*a]", "no anchor")]
    public void InputPastALimitIsRefused(string yaml, string fragment) => Run(yaml).IsRefused(fragment);

    [Fact]
    public void AliasesCountAsExpanded() =>
        Run("a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 12).Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]\n"))).IsRefused("aliases", "1 MB");

    [Fact]
    public void LargeFilesAreRefusedUnread()
    {
        var padded = $"drops: 1\n#{new string('x', 1_000_000)}";
        Run(padded).IsRefused("1 MB");
        Command(["run", "-"], padded, new()).IsRefused("1 MB");
        using (var sparse = File.Create(PathOf("gains.csv")))
        {
            sparse.SetLength(1_000_000_001);
        }

        Run("channel: {gains_file: gains.csv}").IsRefused("1 GB");
        Write("users.csv", "x_m,y_m\n" + string.Concat(Enumerable.Repeat("1,2\n", 5001)));
        Run("users: {file: users.csv}").IsRefused("users.csv:5002", "5,000");
    }
}
