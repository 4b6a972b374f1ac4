using DaaMimo.Numerics.Cones;
using DaaMimo.PowerControl.Cones;
using DaaMimo.PowerControl.Linear;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// The paper's algorithm: bisection on the common SINR, with a second-order cone program for each target. It shares the
/// problem and the bracket with Newton's method, but no search, so each is a check on the other.
/// </summary>
internal static class Bisection
{
    // A probe that narrows the bracket by less than this share has decided nothing.
    private const double MinProgress = 0.05;

    // Where in the bracket to aim. A target too near the optimum may decide nothing, and then another is tried.
    private static readonly double[] Aims = [0.5, 0.75, 0.25, 0.9, 0.1];

    // Targets differ by about the gap, so each solve starts this many gaps from the last one towards a cold start.
    private const double ColdShareOverGap = 0.1;

    public static Bracket Solve(PowerProblem problem, Bracket bracket, Goal goal)
    {
        SinrProgram? program = null;
        ConeSolver? solver = null;
        var stepsLeft = problem.Options.StepLimits.Bisection;
        for (var stalls = 0; stepsLeft > 0 && stalls < Aims.Length && !goal.IsMetBy(bracket); stepsLeft--)
        {
            var before = bracket = bracket.Balance(problem);
            var target = bracket.Lower * Math.Pow(bracket.Upper / bracket.Lower, Aims[stalls]);
            if (problem.Beams.AddCoherently)
            {
                program ??= new(problem, Objective.Margin);
                solver ??= new(program);
                solver.ColdShare = stalls == 0 && bracket.Gap < 1 ? ColdShareOverGap * bracket.Gap : 1;
                bracket = Probe(problem, program, solver, bracket, target, goal);
            }
            else
            {
                bool IsDecided(Bracket now) => now.Lower >= target || now.Upper <= target || goal.IsMetBy(now);
                bracket = LinearMaxMin.Probe(problem, bracket, target, gap: Math.Min(bracket.Gap, 0.1), IsDecided);
            }

            // A stalled solve proves nothing, so the ends have moved only as far as its iterates prove.
            stalls = bracket.Gap < (1 - MinProgress) * before.Gap ? 0 : stalls + 1;
        }

        return bracket;
    }

    private static Bracket Probe(
        PowerProblem problem, SinrProgram program, ConeSolver solver, Bracket bracket, double target, Goal goal)
    {
        // Trimming closes in on the target from above.
        var nearlyTarget = target * Math.Pow(bracket.Upper / target, MinProgress);
        program.Aim(target, bracket.Amplitudes);
        var maxSteps = problem.Options.StepLimits.Cone;
        if (solver.Solve(Tolerances.ConeResidual, maxSteps, () => KnowsTheSign() && Narrow()) != ConeStatus.Stopped)
        {
            Narrow();
        }

        return bracket;

        // Narrowing the bracket costs about one step, and pays most once the margin is roughly known.
        bool KnowsTheSign() =>
            Math.Abs(solver.PrimalCost - solver.DualCost) < Math.Abs(solver.PrimalCost + solver.DualCost) / 2;

        bool Narrow()
        {
            var amplitudes = Balancing.Equalise(problem, problem.Limits.ScaleToLimit(program.Amplitudes(solver.X)));
            var (lambda, mu) = program.Prices(solver.Z);
            var certificate = new Certificate(problem, lambda, mu);
            var trimmed = solver.DualCost > 0 ? Trimming.Trim(problem, certificate, target, nearlyTarget) : certificate;
            bracket = bracket.Raise(problem, amplitudes).Cap(trimmed);
            return bracket.Lower >= target || bracket.Upper <= nearlyTarget || goal.IsMetBy(bracket);
        }
    }
}
