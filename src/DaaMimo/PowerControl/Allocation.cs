using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl;

/// <summary>An allocation's standing, from best to worst. Unserved is first, so that any other outranks it.</summary>
internal enum Status { Unserved, Exact, Sampled, Optimal, Local, Infeasible, OverLimit, Uncertified }

/// <summary>Each beam's amplitude x, the root of its power. Only what is proven has a gap.</summary>
internal sealed record Allocation(double[] Amplitudes, Status Status, double? Gap = null)
{
    /// <summary>Min-power's dual variables. They are those for SINRs over their targets.</summary>
    public Prices? Prices { get; init; }

    /// <summary>Only unweighted max-min has one, and only where the dual is smooth.</summary>
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>The numbers of the arrays that the policy switched off.</summary>
    public int[] SwitchedOff { get; init; } = [];

    /// <summary>A search's own status counts only if its result has the targets that were asked for.</summary>
    public Allocation HeldTo(PowerProblem problem, double[] targets) =>
        problem.Meets(Amplitudes, targets) ? this : this with { Status = Status.Uncertified };
}
