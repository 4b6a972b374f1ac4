namespace DaaMimo.Cli.Plots.Drawing;

internal sealed record Tick(double Value, string Label)
{
    /// <summary>Further lines.</summary>
    public string[] Under { get; init; } = [];
}

/// <summary>Chooses the finest round ticks whose labels do not overlap, with enough digits to differ.</summary>
internal static class Ticks
{
    /// <param name="room">How much of the axis's length a label needs.</param>
    public static Tick[] Along(Axis axis, double length, Func<string, double> room)
    {
        if (axis.Under is { } under)
        {
            return AtSteps(axis, under, length, room);
        }

        var candidates = axis.IsLog ? Logarithmic(axis).Where(ticks => ticks.Length > 1) : [];
        var fitting = candidates.Concat(Linear(axis)).FirstOrDefault(Fit, []);
        return fitting.Length > 0 ? fitting : [Exact(axis.Low), Exact(axis.High)];

        bool Fit(Tick[] ticks) => ticks.Zip(ticks.Skip(1)).All(pair =>
            length * (axis.ShareOf(pair.Second.Value) - axis.ShareOf(pair.First.Value)) >= room(pair.Second.Label));
    }

    // As many of the swept values as there is room for, from the lowest.
    private static Tick[] AtSteps(
        Axis axis, IReadOnlyDictionary<double, string[]> under, double length, Func<string, double> room)
    {
        var (ticks, end) = (new List<Tick>(), double.NegativeInfinity);
        foreach (var step in axis.Steps.Order().Where(step => axis.ShareOf(step) is >= 0 and <= 1))
        {
            var tick = Exact(step) with { Under = under[step] };
            var (middle, half) = (length * axis.ShareOf(step), tick.Under.Append(tick.Label).Max(room) / 2);
            if (middle - half >= end)
            {
                ticks.Add(tick);
                end = middle + half;
            }
        }

        return ticks is [] ? [Exact(axis.Low), Exact(axis.High)] : [.. ticks];
    }

    private static IEnumerable<Tick[]> Linear(Axis axis)
    {
        var isWhole = axis.Steps.Length > 0 && axis.Steps.All(double.IsInteger) && axis.High - axis.Low >= 1;
        var finest = (int)Math.Floor(Math.Log10((axis.High - axis.Low) / 12));
        for (var power = isWhole ? Math.Max(0, finest) : finest; power <= finest + 2 || power == 0; power++)
        {
            foreach (var factor in (int[])[1, 2, 5])
            {
                var step = factor * Math.Pow(10, power);
                var (first, last) = (Math.Ceiling((axis.Low / step) - 1e-6), Math.Floor((axis.High / step) + 1e-6));
                if (last - first < 12)
                {
                    var indices = Enumerable.Range(0, (int)Math.Max(0, last - first + 1));
                    yield return [.. indices.Select(i => Round(((first + i) * step) + 0.0, power, axis))];
                }
            }
        }
    }

    private static IEnumerable<Tick[]> Logarithmic(Axis axis)
    {
        if (axis.Steps.Length is > 2 and <= 10 && Array.TrueForAll(axis.Steps, step => Exact(step).Label.Length <= 5))
        {
            yield return Within(axis.Steps.Order());
        }

        var first = (int)Math.Floor(Math.Log10(axis.Low));
        var decades = Enumerable.Range(first, (int)Math.Ceiling(Math.Log10(axis.High)) - first + 1).ToList();
        var fine = Within(decades.SelectMany(_ => (int[])[1, 2, 5], (power, factor) => factor * Math.Pow(10, power)));
        if (fine.Length < 3)
        {
            yield break;
        }

        yield return fine;
        foreach (var stride in (int[])[1, 2, 3, 5, 10, 20, 50, 100])
        {
            yield return Within(decades.Where(power => power % stride == 0).Select(power => Math.Pow(10, power)));
        }

        Tick[] Within(IEnumerable<double> values) =>
            [.. values.Where(value => axis.ShareOf(value) is > -1e-9 and < 1 + 1e-9).Select(Exact)];
    }

    private static Tick Round(double value, int power, Axis axis)
    {
        var size = Math.Max(Math.Abs(axis.Low), Math.Abs(axis.High));
        var isFixed = size is >= 1e-3 and < 1e10;
        return Labelled(value, isFixed ? Numbers.Fixed(value, Math.Max(0, -power)) : Scientific(value));
    }

    private static Tick Exact(double value) =>
        Labelled(value, Math.Abs(value) is >= 1e-3 and < 1e6 ? Numbers.Rounded(value) : Scientific(value));

    private static string Scientific(double value) =>
        value == 0 ? "0" : value.ToString("0.###########e0", CultureInfo.InvariantCulture);

    private static Tick Labelled(double value, string text) => new(value, text.Replace('-', '−'));
}
