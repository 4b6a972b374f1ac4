using DaaMimo.Studies;

namespace DaaMimo.Cli.Notices;

/// <summary>Tells the user, once, of a sample that is too small or too unsteady to publish from.</summary>
internal sealed class SamplingWatch(Study study, Action<string> warn)
{
    private const double MaxStderrOverSe = 0.05;

    // For each policy at the current point, sums over drops.
    private readonly double[] _variances = new double[study.Policies.Length], _meanSes = new double[study.Policies.Length];
    private bool _warnedOfSize, _warnedOfTails, _pointHasTails;

    public void Note(DropResult drop)
    {
        _pointHasTails |= drop.Layout.UnsteadyArray is not null;
        if (drop.Layout.UnsteadyArray is { } array && !_warnedOfTails)
        {
            _warnedOfTails = true;
            Warn(
                drop.Id,
                $"a few blocks hold most of a zf beam's power at array {array + 1}. Its mean may be infinite, and then the SEs sink as the "
                + "sample grows. Use precoding.normalization: instant, or precoding.scheme: rzf.");
        }

        foreach (var (policy, result) in drop.Policies.Index())
        {
            _variances[policy] += Math.Pow(result.SeStderr ?? 0, 2);
            _meanSes[policy] += result.SumSe / result.Se.Count;
        }

        if (drop.Drop == study.Drops)
        {
            EndPoint(drop);
        }
    }

    private void EndPoint(DropResult last)
    {
        // A larger sample does not help where the mean may be infinite.
        var shares = Vectors.From(_variances.Length, policy => Math.Sqrt(_variances[policy] * study.Drops) / _meanSes[policy]);
        if (Array.FindIndex(shares, share => share > MaxStderrOverSe) is >= 0 and var noisy && !_warnedOfSize && !_pointHasTails)
        {
            _warnedOfSize = true;
            Warn(
                last.Id with { Drop = 0 },
                $"se_stderr is {Numbers.Fixed(100 * shares[noisy], 1)} % of the mean SE under {last.Policies[noisy].Policy}. "
                + "Raise precoding.realizations: four times as many halve it.");
        }

        _pointHasTails = false;
        Array.Clear(_variances);
        Array.Clear(_meanSes);
    }

    private void Warn(DropId id, string text) =>
        warn($"{study.Sweep.Unswept.Source}: warning: {text}{study.Sweep.Context(id.Point, id.Drop)}");
}
