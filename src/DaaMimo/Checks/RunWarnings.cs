using DaaMimo.PowerControl;

namespace DaaMimo.Checks;

/// <summary>What the checks need of one drop's results. The point and the drop count from 0.</summary>
internal sealed record DropOutcome(int Point, int Drop, int[] Unserved, int? UnsteadyArray, PolicyOutcome[] Policies);

/// <param name="Caveat">What a checkpoint has to say of this result.</param>
internal sealed record PolicyOutcome(
    Policy Policy, Status Status, double PeakLoad, double MeanSe, double? SeStderr, Warning? Caveat);

/// <summary>Warns of results that should not be published as they are. It must see a point's drops in order.</summary>
internal sealed class RunWarnings(Sweep sweep, WarningSink sink)
{
    private const double MaxRelativeStderr = 0.05;

    private readonly int _drops = sweep.Drops;

    // For each policy, the sums over the current point's drops.
    private (double Variance, double MeanSe)[] _sums = [];
    private bool _pointHasHeavyTails;

    public UncertifiedResults Uncertified { get; } = new(sink);

    public void Check(DropOutcome drop)
    {
        CheckSampling(drop);
        if (drop.Unserved.Length > 0)
        {
            Warn(UserWarnings.UnservedTopic, drop, UserWarnings.DescribeUnserved(drop.Unserved));
        }

        foreach (var result in drop.Policies)
        {
            if (result.Status == Status.OverLimit)
            {
                Warn($"{result.Policy} over limit", drop with { Drop = 0 }, DescribeOverLimit(result, drop.Drop));
            }

            if (result.Caveat is { } caveat)
            {
                sink.Add(caveat);
            }

            Uncertified.Count(result.Status, () => (
                sweep.At(drop.Point).HasOptimalScheme ? Keys.PrecodingTolerance.Name : Keys.Tolerance.Name,
                $"{Names.Of(result.Policy)}.{sweep.Context(drop.Point, drop.Drop)}"));
        }
    }

    private static string DescribeOverLimit(PolicyOutcome result, int drop)
    {
        var (cause, advice) = result.Policy == Policy.Given
            ? ("does not meet the power limits", "Nothing is scaled, so it has more power than the other policies.")
            : ("meets the power limits only on average", "The policy equal-per-cell stays within them.");
        var load = $"its peak load is {Numbers.Fixed(result.PeakLoad, 2)} in drop {drop + 1}";
        return $"{Names.Of(result.Policy)} {cause}, and {load}, so its status is over-limit. {advice}";
    }

    private void CheckSampling(DropOutcome drop)
    {
        if (drop.Drop == 0)
        {
            _sums = new (double, double)[drop.Policies.Length];
            _pointHasHeavyTails = false;
        }

        if (drop.UnsteadyArray is { } array)
        {
            _pointHasHeavyTails = true;
            var text = $"a few blocks hold most of a zf beam's power at array {array + 1}. "
                + "Its mean may be infinite, and then the SEs fall as the sample grows. "
                + "Use precoding.normalization: instant, or precoding.scheme: rzf.";
            Warn("heavy tails", drop, text);
        }

        foreach (var (index, result) in drop.Policies.Index())
        {
            ref var sums = ref _sums[index];
            sums.Variance += Math.Pow(result.SeStderr ?? 0, 2);
            sums.MeanSe += result.MeanSe;
            var relativeStderr = Math.Sqrt(sums.Variance * _drops) / sums.MeanSe;

            // A larger sample does not help where the mean may be infinite.
            if (drop.Drop + 1 == _drops && relativeStderr > MaxRelativeStderr && !_pointHasHeavyTails)
            {
                var percent = Numbers.Fixed(100 * relativeStderr, 1);
                var text = $"se_stderr is {percent} % of the mean SE under {Names.Of(result.Policy)}. "
                    + "Raise precoding.realizations: four times as many halve it.";
                Warn("sampling error", drop with { Drop = 0 }, text);
            }
        }
    }

    private void Warn(string topic, DropOutcome at, string text) =>
        sink.Add(new(topic, new(sweep.Unswept.Source), text + sweep.Context(at.Point, at.Drop)));
}

/// <summary>Counts the allocations that are not proven optimal, for one warning at the end of a run.</summary>
internal sealed class UncertifiedResults(WarningSink sink)
{
    private int _count;
    private (string Tolerance, string Name)? _first;

    /// <param name="describe">The key or option of the tolerance, and the words that follow "The first is of".</param>
    public void Count(Status status, Func<(string Tolerance, string Name)> describe)
    {
        if (status == Status.Uncertified)
        {
            _count++;
            _first ??= describe();
        }
    }

    public void Report()
    {
        if (_first is var (tolerance, name))
        {
            var text = $"{_count} of the allocations are uncertified: "
                + $"within the limits, but not shown optimal to {tolerance}. The first is of {name}";
            sink.Add(Warning.Failure("uncertified", text));
        }
    }
}
