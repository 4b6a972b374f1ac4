using DaaMimo.PowerControl;
using MathNet.Numerics.Statistics;

namespace DaaMimo.Studies;

/// <summary>One policy at one point, over all its drops. They come in order, so rounding is reproducible.</summary>
internal sealed class Summary(DropResult first, int policy, int drops, Summary? reference)
{
    private readonly RunningStatistics _sumSe = new(), _sumSePerCell = new(), _minSe = new();
    private readonly RunningStatistics _seVariance = new(), _unserved = new(), _totalPowerW = new(), _coverage = new();
    private readonly RunningStatistics _consumedW = new(), _mbitPerJoule = new(), _active = new(), _fronthaul = new();
    private readonly LowPercentile _p05 = new(0.05, drops, first.Layout.UserCells.Length);

    public int Point { get; } = first.Id.Point;

    public string Policy { get; } = first.Policies[policy].Policy;

    public int Drops => (int)_sumSe.Count;

    public double SumSe => _sumSe.Mean;

    public double SumSePerCell => _sumSePerCell.Mean;

    public double? SumSeStderr => Drops > 1 ? _sumSe.StandardDeviation / Math.Sqrt(Drops) : null;

    public double? SumSeGainPct => (reference ?? this).SumSe is > 0 and var basis ? 100 * ((SumSe / basis) - 1) : null;

    public double MinSe => _minSe.Mean;

    public double P05Se => _p05.Value;

    public double? P05SeStderr => _p05.Stderr();

    public double? SeStderr => MeanOfAll(_seVariance) is { } variance ? Math.Sqrt(variance) : null;

    public double Unserved => _unserved.Mean;

    /// <summary>Null if any drop was infeasible, since max-min's power would then pass for the minimum.</summary>
    public double? TotalPowerW => MeanOfAll(_totalPowerW);

    public double? Coverage => MeanOfAll(_coverage);

    public double? ConsumedW => MeanOfAll(_consumedW);

    public double? MbitPerJoule => MeanOfAll(_mbitPerJoule);

    public double? ActiveArrays => MeanOfAll(_active);

    public double? PeakFronthaulMbps => MeanOfAll(_fronthaul);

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
        if (result is { Energy: { } energy, Details.Status: not Status.Infeasible })
        {
            _consumedW.Push(energy.ConsumedW);
            _mbitPerJoule.Push(energy.MbitPerJoule);
            _active.Push(energy.ActiveArrays);
            _fronthaul.Push(energy.PeakFronthaulMbps);
        }

        for (var user = 0; user < result.Se.Count; user++)
        {
            _p05.Add(result.Se[user], drop.Id.Drop);
        }

        PeakLoad = Math.Max(PeakLoad, result.PeakLoad);
        Gap = Gap > result.Gap ? Gap : result.Gap ?? Gap;
        Status = Status > result.Details.Status ? Status : result.Details.Status;
    }
}

/// <summary>An exact low quantile over users and drops, interpolated as in NumPy. Keeps only low values.</summary>
internal sealed class LowPercentile(double share, int drops, int users)
{
    private const int Resamples = 200, MinDropsForStderr = 10;

    private readonly double _position = share * (((double)drops * users) - 1);
    private readonly long _needed = (long)(ShareToKeep(share, drops) * drops * users) + 2;
    private readonly List<(double Value, int Drop)> _lowest = [];
    private double _ceiling = double.PositiveInfinity;

    public double Value => Percentile(Sorted(), _ => 1);

    /// <summary>A bootstrap over whole drops, since a drop's users are dependent. Null for too few drops.</summary>
    public double? Stderr()
    {
        if (drops < MinDropsForStderr)
        {
            return null;
        }

        var values = Sorted();
        var copies = new int[drops];
        var random = new RandomStream(key: 0);
        var scatter = new RunningStatistics();
        for (var resample = 0; resample < Resamples; resample++)
        {
            Array.Clear(copies);
            for (var draw = 0; draw < drops; draw++)
            {
                copies[random.Below(drops)]++;
            }

            scatter.Push(Percentile(values, drop => copies[drop]));
        }

        return scatter.StandardDeviation;
    }

    public void Add(double value, int drop)
    {
        if (value < _ceiling)
        {
            _lowest.Add((value, drop));
        }

        if (_lowest.Count >= 2 * _needed)
        {
            _ceiling = Sorted()[^1].Value;
        }
    }

    // A resample's percentile almost surely lies within this share of the values, even if a drop's users are equal.
    private static double ShareToKeep(double share, int drops) =>
        drops < MinDropsForStderr ? share : share + (6 * Math.Sqrt(share / drops)) + (6.0 / drops);

    private List<(double Value, int Drop)> Sorted()
    {
        _lowest.Sort();
        var kept = (int)Math.Min(_needed, _lowest.Count);
        _lowest.RemoveRange(kept, _lowest.Count - kept);
        return _lowest;
    }

    private double Percentile(List<(double Value, int Drop)> sorted, Func<int, int> copiesOf)
    {
        long below = (long)_position, passed = 0;
        var lower = sorted[^1].Value;
        foreach (var (value, drop) in sorted)
        {
            lower = passed <= below ? value : lower;
            passed += copiesOf(drop);
            if (passed > below + 1)
            {
                return lower + ((_position - below) * (value - lower));
            }
        }

        return lower;
    }
}
