namespace DaaMimo.PowerControl;

/// <summary>What can be said of an allocation, from best to worst.</summary>
internal enum Status
{
    Exact,

    /// <summary>Exact, but of beams that came from a sample. Power control cannot know that, so the study says it.</summary>
    Sampled,

    Optimal,
    Local,
    Infeasible,
    OverLimit,
    Uncertified,
}

/// <summary>Each beam's amplitude x, the root of its power. Only what is proven has a gap.</summary>
internal sealed record Allocation(double[] Amplitudes, Status Status, double? Gap = null);
