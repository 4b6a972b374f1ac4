namespace DaaMimo.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int EnvironmentFailed = 1;
    public const int BadInput = 2;

    /// <summary>All rows were written, but one is uncertified or a mismatch.</summary>
    public const int Unreliable = 3;

    /// <summary>All rows were written, but one fails --require.</summary>
    public const int Unmet = 4;

    public const int Interrupted = 130;
    public const int Terminated = 143;
}
