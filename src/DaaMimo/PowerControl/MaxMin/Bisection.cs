namespace DaaMimo.PowerControl.MaxMin;

/// <summary>Narrows a bracket by one convex program, which asks whether every user can have a target.</summary>
/// <param name="isRetry">Whether the last probe decided nothing.</param>
internal delegate Bracket Probe(Bracket bracket, double target, bool isRetry);

/// <summary>
/// The paper's algorithm: bisection on the common SINR, with a convex program for each target. Under coherent
/// transmission it shares no search with Newton's method, so each is a check on the other.
/// </summary>
internal static class Bisection
{
    /// <summary>A probe that narrows the bracket by less than this share has decided nothing.</summary>
    public const double MinProgress = 0.05;

    // Where in the bracket to aim. A target too near the optimum may decide nothing, and then another is tried.
    private static readonly double[] Aims = [0.5, 0.75, 0.25, 0.9, 0.1];

    public static Bracket Solve(PowerProblem problem, Bracket bracket, Goal goal)
    {
        Probe? probe = null;
        var stepsLeft = problem.Options.StepLimits.Bisection;
        for (var stalls = 0; stepsLeft > 0 && stalls < Aims.Length && !goal.IsMetBy(bracket); stepsLeft--)
        {
            var before = bracket = bracket.Balance();
            var target = bracket.Lower * Math.Pow(bracket.Upper / bracket.Lower, Aims[stalls]);
            probe ??= problem.Beams.Form.NewProbe(problem, goal);
            bracket = probe(bracket, target, isRetry: stalls > 0);

            // A stalled solve proves nothing, so the ends have moved only as far as its iterates prove.
            stalls = bracket.Gap < (1 - MinProgress) * before.Gap ? 0 : stalls + 1;
        }

        return bracket;
    }
}
