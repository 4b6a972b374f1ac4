namespace DaaMimo.Studies;

/// <summary>Every N-th drop of a study, counting through all points.</summary>
/// <param name="Index">The first, from 0.</param>
internal sealed record Shard(int Index, int Count)
{
    public bool Has(int drop) => drop % Count == Index;

    public bool Touches(int point, int drops) => (((Index - ((long)point * drops)) % Count) + Count) % Count < drops;
}

/// <summary>How a study is checked before it runs.</summary>
internal sealed record CheckOptions
{
    public WarningSink Warnings { get; init; } = new();

    /// <summary>If there is one, only its points are checked.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether the drops are computed on other machines, so that this one's memory is no limit.</summary>
    public bool RunsElsewhere { get; init; }

    /// <summary>Given the number of points to check.</summary>
    public Func<int, IProgressMeter>? StartProgress { get; init; }
}

internal interface IProgressMeter : IDisposable
{
    void Advance(double more);
}
