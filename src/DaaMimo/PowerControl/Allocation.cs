namespace DaaMimo.PowerControl;

/// <summary>What can be said of an allocation, from best to worst. Checkpoints store these numbers.</summary>
internal enum Status
{
    Exact = 0,
    Optimal = 1,
    Local = 2,
    OverLimit = 3,
    Uncertified = 4,
}

/// <summary>Each beam's amplitude x, the root of its power. Only max-min has a gap.</summary>
internal sealed record Allocation(double[] Amplitudes, Status Status, double? Gap = null);
