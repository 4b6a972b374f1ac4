using DaaMimo.PowerControl;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Studies;

/// <summary>One policy at one point, over all its drops. Drops are added in order, so the rounding is always the same.</summary>
internal sealed class Summary
{
    private readonly RunningStatistics _sumSe = new(), _sumSePerCell = new(), _minSe = new();
    private readonly RunningStatistics _seVariance = new(), _unserved = new(), _totalPowerW = new(), _coverage = new();
    private readonly LowPercentile _p05;
    private readonly Summary _reference;

    private Summary(DropResult first, int policy, int drops, Summary? reference)
    {
        (Point, Policy, _reference) = (first.Id.Point, first.Policies[policy].Policy, reference ?? this);
        _p05 = new(0.05, drops, first.Layout.UserCells.Length);
    }

    public int Point { get; }

    public string Policy { get; }

    public int Drops => (int)_sumSe.Count;

    public double SumSe => _sumSe.Mean;

    public double SumSePerCell => _sumSePerCell.Mean;

    public double? SumSeStderr => Drops > 1 ? _sumSe.StandardDeviation / Math.Sqrt(Drops) : null;

    public double? SumSeGainPct => _reference.SumSe > 0 ? 100 * ((SumSe / _reference.SumSe) - 1) : null;

    public double MinSe => _minSe.Mean;

    public double P05Se => _p05.Value;

    public double? P05SeStderr => _p05.Stderr();

    public double? SeStderr => MeanOfAll(_seVariance) is { } variance ? Math.Sqrt(variance) : null;

    public double Unserved => _unserved.Mean;

    /// <summary>Null if the target was out of reach in any drop, since max-min's power would then pass for the least.</summary>
    public double? TotalPowerW => MeanOfAll(_totalPowerW);

    public double? Coverage => MeanOfAll(_coverage);

    public double PeakLoad { get; private set; }

    public double? Gap { get; private set; }

    public Status Status { get; private set; }

    /// <summary>For each point, as soon as its last drop is in, a summary for each policy.</summary>
    public static IEnumerable<Summary[]> Of(IEnumerable<DropResult> results, int drops)
    {
        Summary[] point = [];
        foreach (var result in results)
        {
            point = result.Drop == 1 ? new Summary[result.Policies.Count] : point;
            for (var policy = 0; policy < point.Length; policy++)
            {
                (point[policy] ??= new(result, policy, drops, point[0])).Add(result.Policies[policy], result);
            }

            if (result.Drop == drops)
            {
                yield return point;
            }
        }
    }

    private static void Push(RunningStatistics statistics, double? value)
    {
        if (value is { } known)
        {
            statistics.Push(known);
        }
    }

    private double? MeanOfAll(RunningStatistics statistics) => statistics.Count == Drops ? statistics.Mean : null;

    private void Add(PolicyResult result, DropResult drop)
    {
        _sumSe.Push(result.SumSe);
        _sumSePerCell.Push(result.SumSe / drop.Layout.CellsWithUsers);
        _minSe.Push(result.MinSe);
        _unserved.Push(drop.Layout.Unserved.Length);
        Push(_seVariance, result.SeStderr * result.SeStderr);
        Push(_totalPowerW, result.Details.Status == Status.Infeasible ? null : result.TotalPowerW);
        Push(_coverage, drop.Coverage(result));
        for (var user = 0; user < result.Se.Count; user++)
        {
            _p05.Add(result.Se[user], drop.Id.Drop);
        }

        PeakLoad = Math.Max(PeakLoad, result.PeakLoad);
        Gap = Gap > result.Gap ? Gap : result.Gap ?? Gap;
        Status = Status > result.Details.Status ? Status : result.Details.Status;
    }
}
