using DaaMimo.Numerics.Cones;
using DaaMimo.PowerControl.Cones;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>The least power as one second-order cone program, whose search is a check on <see cref="PriceNewton"/>.</summary>
internal static class OneConeProgram
{
    // The evidence is judged by the bracket, so the cone solver runs until that is content or precision runs out.
    private const double ConeTolerance = 1e-14;

    // The program's units come from an allocation. If that was far off, it is solved again in those of the better one.
    private const int MaxSolves = 3;

    public static void Solve(PowerProblem problem, PowerBracket bracket, double tolerance)
    {
        var program = new SinrProgram(problem, Objective.LeastPower);
        var solver = new ConeSolver(program);
        for (var solves = 0; solves < Math.Min(MaxSolves, problem.StepLimits.Bisection) && !(bracket.Gap <= tolerance); solves++)
        {
            program.Aim(bracket.Start.Sinr, bracket.Amplitudes);
            if (solver.Solve(ConeTolerance, problem.StepLimits.Cone, () => IsNearlySolved() && Narrow()) != ConeStatus.Stopped)
            {
                Narrow();
            }
        }

        bool IsNearlySolved() => Math.Abs(solver.PrimalCost - solver.DualCost) < 100 * tolerance * solver.PrimalCost;

        bool Narrow()
        {
            bracket.Offer(Coupling.Of(problem, program.Amplitudes(solver.X, solver.Tau), bracket.Start.Sinr).Amplitudes());
            var best = Coupling.Of(problem, bracket.Amplitudes, bracket.Start.Sinr);
            var mu = program.LimitPrices(solver.Z, solver.PrimalCost);
            var point = PricedPoint.Find(problem, best, nearby: null, mu, accuracy: 0.01 * tolerance * bracket.Upper);
            bracket.Offer(point.Coupling.Amplitudes());
            point.Prove(bracket);
            return bracket.Gap <= tolerance;
        }
    }
}
