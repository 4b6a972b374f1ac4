using MathNet.Numerics.Statistics;

namespace DaaMimo.Studies;

/// <summary>
/// An exact low percentile of all users in all drops, interpolated as NumPy does, and its standard error. Only the low values
/// are kept.
/// </summary>
internal sealed class LowPercentile
{
    private const int Resamples = 200, MinDropsForAnError = 10;

    private readonly int _drops;
    private readonly double _position;
    private readonly long _needed;
    private readonly List<(double Value, int Drop)> _lowest = [];
    private double _ceiling = double.PositiveInfinity;

    public LowPercentile(double share, int drops, int users)
    {
        (_drops, _position) = (drops, share * (((double)drops * users) - 1));

        // A resample's percentile all but surely lies within this share of the values, even if a drop's users are all alike.
        var reach = drops < MinDropsForAnError ? share : share + (6 * Math.Sqrt(share / drops)) + (6.0 / drops);
        _needed = (long)(reach * drops * users) + 2;
    }

    public double Value => Sorted() is var values ? Percentile(values, _ => 1) : 0;

    /// <summary>From resampling whole drops, since a drop's users are not independent. Null for too few drops.</summary>
    public double? Stderr()
    {
        if (_drops < MinDropsForAnError)
        {
            return null;
        }

        var (values, copies, random, scatter) = (Sorted(), new int[_drops], new RandomStream(key: 0), new RunningStatistics());
        for (var resample = 0; resample < Resamples; resample++)
        {
            Array.Clear(copies);
            for (var draw = 0; draw < _drops; draw++)
            {
                copies[random.Below(_drops)]++;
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

    private List<(double Value, int Drop)> Sorted()
    {
        _lowest.Sort();
        var kept = (int)Math.Min(_needed, _lowest.Count);
        _lowest.RemoveRange(kept, _lowest.Count - kept);
        return _lowest;
    }

    private double Percentile(List<(double Value, int Drop)> sorted, Func<int, int> copiesOf)
    {
        var (below, passed, lower) = ((long)_position, 0L, sorted[^1].Value);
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
