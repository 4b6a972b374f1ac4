using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>One swept key and its value at each step of an axis.</summary>
internal sealed class SweptKey(Key key, Setting[] steps)
{
    private string? _sharedFolder;

    public Key Key => key;

    public Setting[] Steps => steps;

    /// <summary>
    /// The value as it stands in the CSV. A file is named from the folder that the swept files share, so that the
    /// label is the same wherever the study is copied or run from.
    /// </summary>
    public string Label(int step) => steps[step].Value switch
    {
        null => "",
        double number => Numbers.Rounded(number),
        DataFile file => Path.GetRelativePath(_sharedFolder ??= SharedFolder(), file.FullPath).Replace(Path.DirectorySeparatorChar, '/'),
        var value => ValueKind.Format(value),
    };

    private string SharedFolder()
    {
        var paths = steps.Select(step => step.Value).OfType<DataFile>().Select(file => file.FullPath).ToList();
        var folder = Path.GetDirectoryName(paths[0])!;
        while (paths.Exists(path => !path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal)) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = parent;
        }

        return folder;
    }
}

/// <summary>Keys that move in step.</summary>
internal sealed record SweepAxis(SweptKey[] Keys)
{
    public int Length => Keys[0].Steps.Length;
}

/// <summary>The points of a study: the product of its axes, the first slowest. With no axis there is one point.</summary>
internal sealed class Sweep(Scenario unswept, IReadOnlyList<SweepAxis> axes)
{
    /// <summary>The values that all points share.</summary>
    public Scenario Unswept => unswept;

    public IReadOnlyList<SweepAxis> Axes => axes;

    public IReadOnlyList<SweptKey> Columns { get; } = [.. axes.SelectMany(axis => axis.Keys)];

    public int PointCount { get; } = CountPoints(axes);

    /// <summary>At each point. Without the key, a swept gains file may give it.</summary>
    public int Drops => At(0).Get(Keys.Drops);

    /// <summary>Every data file that the study has read.</summary>
    public IEnumerable<DataFile> Files =>
        unswept.Settings.Values.Concat(Columns.SelectMany(column => column.Steps)).Select(setting => setting.Value).OfType<DataFile>();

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
    public IEnumerable<string> Assignments(int point) => Labels(point).Select((label, i) => $"{Columns[i].Key}={label}");

    /// <summary>Words to end a message with, saying where in the study it arose.</summary>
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
            first -= Array.Exists(axes[axis].Keys, swept => swept.Key.ShapesNetwork) ? 0 : point / stride % axes[axis].Length * stride;
        }

        return first;
    }

    private static int CountPoints(IReadOnlyList<SweepAxis> axes)
    {
        var count = 1;
        foreach (var axis in axes)
        {
            count *= axis.Length;
        }

        return count;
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
