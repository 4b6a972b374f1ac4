namespace DaaMimo.Studies.Checkpoints;

/// <summary>The sweep that started a checkpoint, read from its manifest as far as today's study shares it.</summary>
internal sealed class FirstStudy
{
    private const string OnAxis = " on axis ";

    // Stands for a file or a value that today's study does not have, so that no point with it is shared.
    private static readonly Setting Unknown = new(new(), new(""));

    private readonly Sweep _today, _sweep;

    public FirstStudy(Manifest manifest, Sweep today)
    {
        _today = today;
        var settings = new Dictionary<Key, Setting>();
        var axes = new OrderedDictionary<string, List<SweptKey>>();
        foreach (var line in manifest.Inputs.Select(input => input.Split(" = ", 2)))
        {
            var name = line[0].Split(OnAxis);
            var key = Keys.Find(name[0]);
            if (key is null)
            {
                settings[Keys.RandomSeed] = Unknown;
            }
            else if (name is [_, var axis])
            {
                axes.TryAdd(axis, []);
                axes[axis].Add(new(key, ReadSteps(key, line[1])));
            }
            else
            {
                settings.TryAdd(key, Read(key, line[1]));
            }
        }

        _sweep = new(new(today.Unswept.Source, settings), [.. axes.Values.Select(keys => new SweepAxis([.. keys]))]);
    }

    public int PointCount => _sweep.PointCount;

    /// <summary>Null if the point has a file or a value that is not known today.</summary>
    public Scenario? At(int point) =>
        _sweep.At(point) is var scenario && !scenario.Settings.Values.Contains(Unknown) ? scenario : null;

    private Setting Read(Key key, string shown)
    {
        if (shown.StartsWith("contents ", StringComparison.Ordinal))
        {
            var given = StepsToday(key) ?? [_today.Unswept.Settings.GetValueOrDefault(key, Unknown)];
            return Array.Find(given, setting => ResultKey.Show(setting.Value) == shown) ?? Unknown;
        }

        var value = shown == "null" ? null : key.Kind.Parse(new(shown, key.Name, Unknown.Place, ".", new()));
        return new(value, Unknown.Place);
    }

    // A long axis is known only by its hash. It is found if today's axis still has it in one piece.
    private Setting[] ReadSteps(Key key, string shown)
    {
        if (shown.Split(' ') is not [var number, "values", "with", "hash", _])
        {
            return Array.ConvertAll(shown.Split(", "), step => Read(key, step));
        }

        const int MaxShifts = 1000;
        var count = int.Parse(number, CultureInfo.InvariantCulture);
        var steps = StepsToday(key) ?? [];
        var shifts = Math.Clamp(steps.Length - count + 1, 0, MaxShifts);
        var pieces = Enumerable.Range(0, shifts).Select(first => steps[first..(first + count)]);
        var match = pieces.FirstOrDefault(piece => Manifest.ShowSteps(piece) == shown);
        return match ?? [.. Enumerable.Repeat(Unknown, count)];
    }

    private Setting[]? StepsToday(Key key) => _today.Columns.FirstOrDefault(column => column.Key == key)?.Steps;
}
