global using InputException = DaaMimo.Scenarios.InputException;

// The type is public, so it keeps the namespace that it was released in.
namespace DaaMimo.Scenarios;

/// <summary>A scenario, a file that it names, or a problem's arrays cannot be used.</summary>
public sealed class InputException : Exception
{
    internal InputException(params IReadOnlyList<string> errors)
        : base(string.Join('\n', errors))
    {
        Errors = errors;
    }

    internal InputException(Place place, string cause)
        : this($"{place}: {cause}")
    {
    }

    /// <summary>Each error found, with its place and cause.</summary>
    public IReadOnlyList<string> Errors { get; }
}
