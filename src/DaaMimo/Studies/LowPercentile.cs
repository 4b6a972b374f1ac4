namespace DaaMimo.Studies;

/// <summary>An exact low percentile of a known number of values, interpolated as NumPy does. Only the low ones are kept.</summary>
internal sealed class LowPercentile(double share, long count)
{
    private readonly double _position = share * (count - 1);
    private readonly List<double> _lowest = [];
    private double _ceiling = double.PositiveInfinity;

    public double Value
    {
        get
        {
            _lowest.Sort();
            var below = (int)_position;
            return below + 1 == _lowest.Count ? _lowest[below] : _lowest[below] + ((_position - below) * (_lowest[below + 1] - _lowest[below]));
        }
    }

    private long Needed => (long)_position + 2;

    public void Add(double value)
    {
        if (value < _ceiling)
        {
            _lowest.Add(value);
        }

        if (_lowest.Count >= 2 * Needed)
        {
            _lowest.Sort();
            _lowest.RemoveRange((int)Needed, _lowest.Count - (int)Needed);
            _ceiling = _lowest[^1];
        }
    }
}
