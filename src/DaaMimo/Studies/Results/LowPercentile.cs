using MathNet.Numerics.Statistics;

namespace DaaMimo.Studies.Results;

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
