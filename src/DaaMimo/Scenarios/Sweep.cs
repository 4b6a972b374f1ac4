using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>One swept key and its value at each step of an axis.</summary>
internal sealed class SweptKey(Key key, Setting[] steps)
{
    public Key Key => key;

    public Setting[] Steps => steps;

    private string SharedFolder => field ??= FindSharedFolder();

    /// <summary>
    /// The value as it stands in the CSV. A file is named from the folder that the swept files share, so that the
    /// label is the same wherever the study is copied or run from.
    /// </summary>
    public string Label(int step) => steps[step].Value switch
    {
        null => "",
        double number => Numbers.Rounded(number),
        DataFile file => RelativePath(file) + file.Selector,
        var value => ValueKind.Format(value),
    };

    public string RelativePath(DataFile file) =>
        Path.GetRelativePath(SharedFolder, file.FullPath).Replace(Path.DirectorySeparatorChar, '/');

    private string FindSharedFolder()
    {
        var paths = steps.Select(step => step.Value).OfType<DataFile>().Select(file => file.FullPath).ToList();
        var folder = Path.GetDirectoryName(paths[0])!;
        while (!paths.TrueForAll(IsInside) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = parent;
        }

        return folder;

        bool IsInside(string path) => path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);
    }
}

/// <summary>Keys that move in step.</summary>
internal sealed record SweepAxis(SweptKey[] Keys)
{
    public int Length => Keys[0].Steps.Length;
}

/// <summary>The Cartesian product of the axes, with the first slowest. With no axis there is one point.</summary>
internal sealed class Sweep(Scenario unswept, IReadOnlyList<SweepAxis> axes)
{
    /// <summary>The values that all points share.</summary>
    public Scenario Unswept => unswept;

    public IReadOnlyList<SweepAxis> Axes => axes;

    public IReadOnlyList<SweptKey> Columns { get; } = [.. axes.SelectMany(axis => axis.Keys)];

    public int PointCount { get; } = axes.Aggregate(1, (count, axis) => count * axis.Length);

    public IEnumerable<Scenario> Points => Enumerable.Range(0, PointCount).Select(At);

    /// <summary>The drops at each point. By default, a swept file may set them.</summary>
    public int Drops => At(0).Get(Keys.Drops);

    /// <summary>Every data file that the study has read.</summary>
    public IEnumerable<DataFile> Files => unswept.Settings.Values
        .Concat(Columns.SelectMany(column => column.Steps)).Select(setting => setting.Value).OfType<DataFile>();

    /// <summary>Whether the study asks about energy, so that its rows have the energy columns.</summary>
    public bool HasEnergyColumns => Keys.All.Any(key =>
        key.AddsEnergyColumns && (unswept.IsGiven(key) || Sweeps(key) || key.OnlyFor.Any(unswept.Lists)));

    /// <summary>Whether the users' rows say which weight each has.</summary>
    public bool HasWeightColumn => Sweeps(Keys.UserWeights)
        || Points.Take(Sweeps(Keys.UsersFile) || Sweeps(Keys.UserPlacement) ? PointCount : 1).Any(s => s.HasWeights);

    public static string ExplainTooMany(double runs) => $"the sweep's points × drops come to {Numbers.Rounded(runs)}, "
        + $"over the limit of {Numbers.Grouped(Limits.PointsTimesDrops)}.";

    public bool Sweeps(Key? key) => Columns.Any(column => column.Key == key);

    public Scenario At(int point)
    {
        var settings = new Dictionary<Key, Setting>(unswept.Settings);
        var steps = StepsAt(point);
        for (var i = 0; i < steps.Length; i++)
        {
            settings[Columns[i].Key] = Columns[i].Steps[steps[i]];
        }

        return new(unswept.Source, settings);
    }

    public string[] Labels(int point)
    {
        var steps = StepsAt(point);
        return [.. Columns.Select((column, i) => column.Label(steps[i]))];
    }

    /// <summary>"key=value" for each swept key.</summary>
    public IEnumerable<string> Assignments(int point) => Labels(point).Select((text, i) => $"{Columns[i].Key}={text}");

    /// <summary>A suffix for a message, which says at which point and drop it arose.</summary>
    public string Context(int point, int drop)
    {
        string[] parts = [.. Assignments(point), .. drop > 0 ? [$"drop {drop + 1}"] : Array.Empty<string>()];
        return parts.Length == 0 ? "" : $" (At {string.Join(", ", parts)}.)";
    }

    /// <summary>The first point that differs from this one only in keys that leave the network alone.</summary>
    public int FirstWithNetworkOf(int point)
    {
        var first = point;
        for (int axis = axes.Count - 1, stride = 1; axis >= 0; stride *= axes[axis--].Length)
        {
            var step = point / stride % axes[axis].Length;
            first -= Array.Exists(axes[axis].Keys, swept => swept.Key.ShapesNetwork) ? 0 : step * stride;
        }

        return first;
    }

    private int[] StepsAt(int point)
    {
        var steps = new int[Columns.Count];
        for (int axis = axes.Count - 1, end = steps.Length; axis >= 0; end -= axes[axis--].Keys.Length)
        {
            steps.AsSpan((end - axes[axis].Keys.Length)..end).Fill(point % axes[axis].Length);
            point /= axes[axis].Length;
        }

        return steps;
    }
}
