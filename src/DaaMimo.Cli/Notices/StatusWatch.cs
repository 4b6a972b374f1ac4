using DaaMimo.Checks;
using DaaMimo.Cli.Output;
using DaaMimo.PowerControl;
using DaaMimo.Studies;

namespace DaaMimo.Cli.Notices;

/// <summary>Tells the user of results that should not be published as they are.</summary>
internal sealed class StatusWatch(Study study, Action<string> warn, bool quiet)
{
    private readonly Sweep _sweep = study.Sweep;
    private readonly SamplingWatch? _sampling = quiet ? null : new(study, warn);
    private readonly HashSet<Policy> _toldOverLimit = quiet ? [.. Enum.GetValues<Policy>()] : [];
    private bool _toldOfUnserved = quiet || study.Diagnostics.Warnings.Exists(warning => warning.Topic == UserWarnings.UnservedTopic);
    private bool _toldOfOldResults = quiet;
    private int _uncertified;
    private string? _first;

    public DropResult Note(DropResult drop)
    {
        _sampling?.Note(drop);
        if (drop.Layout.Unserved.Length > 0 && !_toldOfUnserved)
        {
            _toldOfUnserved = true;
            Warn(drop.Id, UserWarnings.DescribeUnserved(drop.Layout.Unserved));
        }

        foreach (var policy in drop.Policies)
        {
            if (policy.Details.Status == Status.OverLimit && _toldOverLimit.Add(policy.Details.Policy))
            {
                WarnOverLimit(drop, policy);
            }

            if (policy.TotalPowerW is null && !_toldOfOldResults)
            {
                _toldOfOldResults = true;
                warn("The checkpoint has results of release 1.0, which kept no total_power_w. It is empty in their rows.");
            }

            if (policy.Details.Status == Status.Uncertified)
            {
                _uncertified++;
                _first ??= $"The first is of {policy.Policy}.{_sweep.Context(drop.Id.Point, drop.Id.Drop)}";
            }
        }

        return drop;
    }

    /// <summary>The exit code.</summary>
    public int Conclude(Terminal terminal)
    {
        if (_uncertified > 0)
        {
            terminal.Say($"daamimo: {_uncertified} of the allocations are uncertified: "
                + $"within the limits, but not shown optimal to power.tolerance. {_first}");
        }

        return _uncertified > 0 ? ExitCode.Doubtful : ExitCode.Done;
    }

    private void WarnOverLimit(DropResult drop, PolicyResult policy)
    {
        var (cause, advice) = policy.Details.Policy == Policy.Given
            ? ("does not meet the power limits", "Nothing is scaled, so it has more power than the other policies.")
            : ("meets the power limits only on average", "The policy equal-per-cell stays within them.");
        Warn(
            drop.Id with { Drop = 0 },
            $"{policy.Policy} {cause}, and its peak load is {Numbers.Fixed(policy.PeakLoad, 2)} in drop {drop.Drop}, "
            + $"so its status is over-limit. {advice}");
    }

    private void Warn(DropId id, string text) =>
        warn($"{_sweep.Unswept.Source}: warning: {text}{_sweep.Context(id.Point, id.Drop)}");
}
