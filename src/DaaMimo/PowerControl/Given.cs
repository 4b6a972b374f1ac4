namespace DaaMimo.PowerControl;

/// <summary>Powers that were chosen without regard to the limits. Nothing is scaled, but the status tells of an overload.</summary>
internal static class Given
{
    private const double ToleratedLoad = 1.01;

    public static Allocation Allocate(PowerProblem problem, double[] amplitudes) =>
        new(amplitudes, problem.Limits.PeakLoad(amplitudes) > ToleratedLoad ? Status.OverLimit : Status.Exact);
}
