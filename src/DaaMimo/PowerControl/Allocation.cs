using DaaMimo.PowerControl.Duals;

namespace DaaMimo.PowerControl;

/// <summary>What can be said of an allocation, from best to worst.</summary>
internal enum Status
{
    Exact,

    /// <summary>Exact, but for coefficients from Monte Carlo sampling. The study knows that, and sets it.</summary>
    Sampled,

    Optimal,
    Local,
    Infeasible,
    OverLimit,
    Uncertified,
}

/// <summary>Each beam's amplitude x, the root of its power. Only what is proven has a gap.</summary>
internal sealed record Allocation(double[] Amplitudes, Status Status, double? Gap = null)
{
    /// <summary>The dual variables behind the gap, if there is one. Under weights, those of a scaled problem.</summary>
    public Prices? Prices { get; init; }

    /// <summary>The numbers of the arrays that the policy switched off.</summary>
    public int[] SwitchedOff { get; init; } = [];

    /// <summary>Of powers that no search chose. Nothing is scaled, but the status tells of an overload.</summary>
    public static Allocation AsGiven(PowerLimits limits, double[] amplitudes) =>
        new(amplitudes, limits.PeakLoad(amplitudes) > Tolerances.OverLimit ? Status.OverLimit : Status.Exact);
}
