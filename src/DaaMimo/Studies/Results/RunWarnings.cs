using DaaMimo.Checks;
using DaaMimo.PowerControl;

namespace DaaMimo.Studies.Results;

/// <summary>Warns of results that should not be published as they are. It must see a point's drops in order.</summary>
internal sealed class RunWarnings(Sweep sweep, WarningSink sink)
{
    private const double MaxRelativeStderr = 0.05;

    private readonly int _drops = sweep.Drops;

    // For each policy, the sums over the current point's drops.
    private (double Variance, double MeanSe)[] _sums = [];
    private bool _pointHasHeavyTails;

    public UncertifiedResults Uncertified { get; } = new(sink);

    public DropResult Check(DropResult drop)
    {
        CheckSampling(drop);
        if (drop.UnservedUsers is [_, ..] unserved)
        {
            Warn(UserWarnings.UnservedTopic, drop.Id, UserWarnings.DescribeUnserved([.. unserved.Select(user => user - 1)]));
        }

        if (drop.Policies[0].Outcome == Status.Unserved)
        {
            var cause = GainErrors.WhyNobodyIsServed(drop.Scenario);
            Warn("outage", drop.Id, $"nobody is served, so the drop counts with every SE at 0: {cause}");
        }

        foreach (var result in drop.Policies)
        {
            if (result.Outcome == Status.OverLimit)
            {
                Warn($"{result.Policy} over limit", drop.Id with { Drop = 0 }, DescribeOverLimit(result));
            }

            if (result.Outcome == Status.Infeasible && drop.Settings.Bound is not SeBound.Hardening and var bound)
            {
                Warn("infeasible", drop.Id, $"{result.Policy} is infeasible under the hardening bound, for which powers "
                    + $"are chosen. se and coverage are under the bound {Names.Of(bound)}, and may reach the target.");
            }

            if (result.TotalPowerW is null)
            {
                sink.Add(CheckpointWarnings.NoTotalPower);
            }

            Uncertified.Count(result.Outcome, () => (
                drop.Settings.Precoder.IsOptimal ? Keys.PrecodingTolerance.Name : Keys.Tolerance.Name,
                $"{result.Policy}.{sweep.Context(drop.Id.Point, drop.Id.Drop)}"));
        }

        return drop;
    }

    private static string DescribeOverLimit(PolicyResult result)
    {
        var (cause, advice) = result.Chosen == Policy.Given
            ? ("does not meet the power limits", "Nothing is scaled, so it has more power than the other policies.")
            : ("meets the power limits only on average", "The policy equal-per-cell stays within them.");
        var load = $"its peak load is {Numbers.Fixed(result.PeakLoad, 2)} in drop {result.Drop.Drop}";
        return $"{result.Policy} {cause}, and {load}, so its status is over-limit. {advice}";
    }

    private void CheckSampling(DropResult drop)
    {
        if (drop.Drop == 1)
        {
            _sums = new (double, double)[drop.Policies.Count];
            _pointHasHeavyTails = false;
        }

        if (drop.Policies[0][Facts.UnsteadyArray] is [var array])
        {
            _pointHasHeavyTails = true;
            var text = $"a few blocks hold most of a zf beam's power at array {array + 1}. "
                + "Its mean may be infinite, and then the SEs fall as the sample grows. "
                + "Use precoding.normalization: instant, or precoding.scheme: rzf.";
            Warn("heavy tails", drop.Id, text);
        }

        foreach (var (index, result) in drop.Policies.Index())
        {
            ref var sums = ref _sums[index];
            sums.Variance += Math.Pow(result.SeStderr ?? 0, 2);
            sums.MeanSe += result.SumSe / result.Se.Count;
            var relativeStderr = Math.Sqrt(sums.Variance * _drops) / sums.MeanSe;

            // A larger sample does not help where the mean may be infinite.
            if (drop.Drop == _drops && relativeStderr > MaxRelativeStderr && !_pointHasHeavyTails)
            {
                var percent = Numbers.Fixed(100 * relativeStderr, 1);
                var text = $"se_stderr is {percent} % of the mean SE under {result.Policy}. "
                    + "Raise precoding.realizations: four times as many halve it.";
                Warn("sampling error", drop.Id with { Drop = 0 }, text);
            }
        }
    }

    private void Warn(string topic, DropId at, string text) =>
        sink.Add(new(topic, new(sweep.Unswept.Source), text + sweep.Context(at.Point, at.Drop)));
}
