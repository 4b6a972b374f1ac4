namespace DaaMimo.Tests.Cli;

public class BadUsageTests : Sandbox
{
    [Theory]
    [InlineData("--level", "user", "Did you mean 'users'?")]
    [InlineData("--threads", "0", "--threads")]
    [InlineData("--thread", "1", "Did you mean '--threads'?")]
    [InlineData("--shard", "1/2", "needs --checkpoint")]
    [InlineData("--shard", "0/2", "from 1")]
    [InlineData("-o", "-q", "looks like an option")]
    [InlineData("-o", "", "empty")]
    public void AnOptionIsRefused(string flag, string value, string fragment) =>
        Run(Small, flag, value).IsRefused(fragment);

    [Theory]
    [InlineData("give a command")]
    [InlineData("Did you mean 'run'?", "rnu")]
    [InlineData("--help", "run")]
    [InlineData("Did you mean '--level'?", "run", "--levle", "users", "study.yaml")]
    public void ACommandIsRefused(string fragment, params string[] arguments) => Command(arguments).IsRefused(fragment);
}
