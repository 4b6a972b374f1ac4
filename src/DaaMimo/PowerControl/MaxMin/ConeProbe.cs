using DaaMimo.Numerics.Cones;
using DaaMimo.PowerControl.Cones;

namespace DaaMimo.PowerControl.MaxMin;

/// <summary>Bisection's <see cref="Probe"/> by second-order cone programs, each started near the last.</summary>
internal sealed class ConeProbe(PowerProblem problem, Goal goal)
{
    // Targets differ by about the gap, so each solve starts this many gaps from the last one towards a cold start.
    private const double ColdShareOverGap = 0.1;

    private readonly SinrProgram _program = new(problem, Objective.Margin);
    private ConeSolver? _solver;

    public Bracket Narrow(Bracket bracket, double target, bool isRetry)
    {
        var solver = _solver ??= new(_program);
        solver.ColdShare = !isRetry && bracket.Gap < 1 ? ColdShareOverGap * bracket.Gap : 1;

        // Trimming closes in on the target from above.
        var nearlyTarget = target * Math.Pow(bracket.Upper / target, Bisection.MinProgress);
        _program.Aim(target, bracket.Amplitudes);
        solver.Offer(Tolerances.ConeResidual, problem.Options.StepLimits.Cone, KnowsTheSign, Decides);
        return bracket;

        // Narrowing the bracket costs about one step, and pays most once the margin is roughly known.
        bool KnowsTheSign() =>
            Math.Abs(solver.PrimalCost - solver.DualCost) < Math.Abs(solver.PrimalCost + solver.DualCost) / 2;

        bool Decides()
        {
            var amplitudes = Balancing.Equalise(problem, problem.Limits.ScaleToLimit(_program.Amplitudes(solver.X)));
            var (lambda, mu) = _program.Prices(solver.Z);
            var certificate = new Certificate(problem, lambda, mu);
            var trimmed = solver.DualCost > 0 ? Trimming.Trim(problem, certificate, target, nearlyTarget) : certificate;
            bracket = bracket.Raise(amplitudes).Cap(trimmed);
            return bracket.Lower >= target || bracket.Upper <= nearlyTarget || goal.IsMetBy(bracket);
        }
    }
}
