namespace DaaMimo.Cli.Plots.Drawing;

/// <summary>The command line's options for one axis.</summary>
internal sealed record AxisOptions(string? Label, (double Low, double High)? Limits, bool IsLog)
{
    /// <summary>Whether the value has a position on the axis, even one beyond its limits.</summary>
    public bool CanPlace(double value) => double.IsFinite(value) && (!IsLog || value > 0);

    public bool Shows(double value) =>
        CanPlace(value) && (Limits is not var (low, high) || (value >= low && value <= high));
}

/// <summary>A title, and a range that holds the values unless the user has set limits.</summary>
internal sealed class Axis
{
    /// <summary>Relative to the ends. Results have ten digits, so a narrower range shows only rounding.</summary>
    public const double MinSpan = 1e-9;

    /// <param name="padding">The room beyond the values at each end, as a share of their span.</param>
    public Axis(string title, AxisOptions options, IEnumerable<double> values, double padding = 0.05)
        : this(title, options, values, (padding, padding))
    {
    }

    public Axis(string title, AxisOptions options, IEnumerable<double> values, (double Low, double High) padding)
    {
        Title = options.Label ?? title;
        IsLog = options.IsLog;
        (Low, High) = options.Limits ?? Around([.. values.Where(options.CanPlace).DefaultIfEmpty(1)], padding);
    }

    public string Title { get; }

    public bool IsLog { get; }

    public double Low { get; }

    public double High { get; }

    /// <summary>The values that were swept, if any. They may make better ticks than round numbers do.</summary>
    public double[] Steps { get; init; } = [];

    /// <summary>For each step, the lines under its tick: the values of keys that move with it. Null for none.</summary>
    public IReadOnlyDictionary<double, string[]>? Under { get; init; }

    /// <summary>In place of numbers: the names of rows, from the top down. The last stands at 0.</summary>
    public string[]? Names { get; init; }

    /// <summary>From 0 at the low end to 1 at the high end.</summary>
    public double ShareOf(double value) => (Transform(value) - Transform(Low)) / (Transform(High) - Transform(Low));

    private double Transform(double value) => IsLog ? Math.Log10(value) : value;

    private (double, double) Around(double[] values, (double Low, double High) padding)
    {
        var (low, high) = (Transform(values.Min()), Transform(values.Max()));
        var size = IsLog ? 1 : Math.Max(Math.Abs(low), Math.Abs(high));
        var span = high - low > Math.Max(MinSpan * size, 1e-100) ? high - low
            : size > 1e-100 ? 2 * size
            : 20;
        (low, high) = (low - (padding.Low * span), high + (padding.High * span));
        return IsLog ? (Math.Pow(10, Math.Max(-300, low)), Math.Pow(10, high)) : (low, high);
    }
}
