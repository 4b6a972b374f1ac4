namespace DaaMimo.Files;

/// <summary>Where something was written: a file or an option, and a line and column from 1 where known.</summary>
internal sealed record Place(string Source, long Line = 0, long Column = 0)
{
    public override string ToString() => Line == 0 ? Source : Column == 0 ? $"{Source}:{Line}" : $"{Source}:{Line}:{Column}";
}

/// <summary>Collects errors, so that the user sees them all at once, and warnings, of which each topic gets one.</summary>
internal sealed class Diagnostics
{
    private const int MaxErrors = 100;

    private readonly List<string> _errors = [];
    private readonly HashSet<string> _seen = [];

    public int ErrorCount => _errors.Count;

    public List<Warning> Warnings { get; } = [];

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

    public void Warn(string topic, Place place, string text)
    {
        if (!Warnings.Exists(warning => warning.Topic == topic))
        {
            Warnings.Add(new(topic, $"{place}: warning: {text}"));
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

internal sealed record Warning(string Topic, string Text);
