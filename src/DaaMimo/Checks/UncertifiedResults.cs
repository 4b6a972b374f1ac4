using DaaMimo.PowerControl;

namespace DaaMimo.Checks;

/// <summary>Counts the allocations that are not proven optimal, for one warning at the end of a run.</summary>
internal sealed class UncertifiedResults(WarningSink sink)
{
    private int _count;
    private (string Tolerance, string Name)? _first;

    /// <param name="describe">The key or option of the tolerance, and the words that follow "The first is of".</param>
    public void Count(Status status, Func<(string Tolerance, string Name)> describe)
    {
        if (status == Status.Uncertified)
        {
            _count++;
            _first ??= describe();
        }
    }

    public void Report()
    {
        if (_first is var (tolerance, name))
        {
            var text = $"{_count} of the allocations are uncertified: "
                + $"within the limits, but not shown optimal to {tolerance}. The first is of {name}";
            sink.Add(Warning.Failure("uncertified", text));
        }
    }
}
