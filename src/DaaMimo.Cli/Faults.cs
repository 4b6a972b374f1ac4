using DaaMimo.PowerControl;
using DaaMimo.Precoding;

namespace DaaMimo.Cli;

/// <summary>What tests break on purpose, to see that the commands report it. No option or variable reaches these.</summary>
internal sealed record Faults
{
    public StepLimits StepLimits { get; init; } = new();

    public Func<ReceivedPowers, int, double>? ClosedForm { get; init; }

    public Action<Beams>? Corrupt { get; init; }
}
