using DaaMimo.PowerControl;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Studies;

/// <summary>One policy at one point, over all its drops. Drops are added in order, so the rounding is always the same.</summary>
internal sealed class Summary
{
    private readonly RunningStatistics _sumSe = new(), _sumSePerCell = new(), _minSe = new(), _seVariance = new(), _unserved = new();
    private readonly LowPercentile _p05;
    private readonly Summary _reference;

    private Summary(DropResult first, int policy, int drops, Summary? reference)
    {
        (Point, Policy, _reference) = (first.Id.Point, first.Policies[policy].Policy, reference ?? this);
        _p05 = new(0.05, (long)drops * first.Layout.UserCells.Length);
    }

    public int Point { get; }

    public string Policy { get; }

    public int Drops => (int)_sumSe.Count;

    public double SumSe => _sumSe.Mean;

    public double SumSePerCell => _sumSePerCell.Mean;

    public double? SumSeStderr => Drops > 1 ? _sumSe.StandardDeviation / Math.Sqrt(Drops) : null;

    public double SumSeGainPct => 100 * ((SumSe / _reference.SumSe) - 1);

    public double MinSe => _minSe.Mean;

    public double P05Se => _p05.Value;

    public double? SeStderr => _seVariance.Count > 0 ? Math.Sqrt(_seVariance.Mean) : null;

    public double Unserved => _unserved.Mean;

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
                (point[policy] ??= new(result, policy, drops, point[0])).Add(result.Policies[policy], result.Layout);
            }

            if (result.Drop == drops)
            {
                yield return point;
            }
        }
    }

    private void Add(PolicyResult result, DropLayout layout)
    {
        _unserved.Push(layout.Unserved.Length);
        _sumSe.Push(result.SumSe);
        _sumSePerCell.Push(result.SumSe / layout.CellsWithUsers);
        _minSe.Push(result.MinSe);
        for (var user = 0; user < result.Se.Count; user++)
        {
            _p05.Add(result.Se[user]);
        }

        if (result.SeStderr is { } stderr)
        {
            _seVariance.Push(stderr * stderr);
        }

        PeakLoad = Math.Max(PeakLoad, result.PeakLoad);
        Gap = Gap > result.Gap ? Gap : result.Gap;
        Status = Status > result.Details.Status ? Status : result.Details.Status;
    }
}
