namespace DaaMimo.Files;

/// <summary>Where something was written: a file or an option, and a line and column from 1 where known.</summary>
internal sealed record Place(string Source, long Line = 0, long Column = 0)
{
    public override string ToString() =>
        Line == 0 ? Source : Column == 0 ? $"{Source}:{Line}" : $"{Source}:{Line}:{Column}";
}

/// <summary>Collects errors, so that the user sees them all at once, and passes warnings to their sink.</summary>
internal sealed class Diagnostics
{
    private const int MaxErrors = 100;

    private readonly List<string> _errors = [];
    private readonly HashSet<string> _seen = [];

    public int ErrorCount => _errors.Count;

    public WarningSink Warnings { get; init; } = new();

    public void Error(Place place, string cause) => Error($"{place}: {cause}");

    /// <summary>Adds an error unless it is known; <paramref name="context"/> says where it first arose.</summary>
    public void Error(string error, string context = "")
    {
        if (_seen.Add(error))
        {
            _errors.Add(error + context);
        }

        if (_errors.Count >= MaxErrors)
        {
            throw new InputException([.. _errors, $"Stopped after {MaxErrors} errors."]);
        }
    }

    public void ThrowIfErrors()
    {
        if (_errors.Count > 0)
        {
            throw new InputException([.. _errors]);
        }
    }
}

/// <summary>Input that is probably not what was meant, or a result that needs care, with its cause and fix.</summary>
/// <param name="Topic">Each topic is reported once.</param>
/// <param name="Place">Null if the text stands alone.</param>
internal sealed record Warning(string Topic, Place? Place, string Text)
{
    /// <summary>Whether it counts a run's unreliable results. If so, it is printed even under --quiet.</summary>
    public bool IsFailure { get; init; }

    public static Warning Failure(string topic, string text) =>
        new(topic, null, $"daamimo: {text}") { IsFailure = true };

    public override string ToString() => Place is null ? Text : $"{Place}: warning: {Text}";
}

/// <summary>Keeps the first warning of each topic, and prints it unless quiet. Thread-safe.</summary>
internal sealed class WarningSink(Action<string>? print = null)
{
    private readonly OrderedDictionary<string, Warning> _byTopic = [];
    private bool _isDeferring;

    public bool IsQuiet { get; set; }

    public string[] IgnoredTopics { get; set; } = [];

    public Warning[] ToArray()
    {
        lock (_byTopic)
        {
            return [.. _byTopic.Values];
        }
    }

    public void Add(Warning warning)
    {
        lock (_byTopic)
        {
            // A failure has a count, which the latest run replaces.
            if (warning.IsFailure || !_byTopic.ContainsKey(warning.Topic))
            {
                _byTopic[warning.Topic] = warning;
                Print(warning);
            }
        }
    }

    /// <summary>Prints the warnings of <paramref name="work"/> once it succeeds, so that errors stand alone.</summary>
    public T Defer<T>(Func<T> work)
    {
        var printed = ToArray().Length;
        _isDeferring = true;
        var result = work();
        _isDeferring = false;
        Array.ForEach(ToArray()[printed..], Print);
        return result;
    }

    private void Print(Warning warning)
    {
        if (!_isDeferring && (warning.IsFailure || !IsQuiet) && !IgnoredTopics.Contains(warning.Topic))
        {
            print?.Invoke(warning.ToString());
        }
    }
}
