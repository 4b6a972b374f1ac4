using DaaMimo.Numerics.Cones;
using DaaMimo.PowerControl.Cones;
using DaaMimo.PowerControl.Duals;
using DaaMimo.PowerControl.Linear;
using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl.MinPower;

/// <summary>The least total power that meets a SINR target within the limits, or a proof that none does.</summary>
internal static class MinPowerPolicy
{
    // The cone program's units come from an allocation. If that was far off, it is solved again in better ones.
    private const int MaxConeSolves = 3;

    public static Allocation Allocate(PowerProblem problem, double target)
    {
        if (problem.Weights is not null)
        {
            var scaled = problem.Over(problem.Targets(target));
            var reach = Reach(scaled);
            var status = reach.Upper < 1 ? Status.Infeasible : Status.Uncertified;
            return reach.Lower >= 1
                ? Minimise(scaled, 1, reach.Amplitudes)
                : MaxMinPolicy.Allocate(problem) with { Status = status };
        }

        // Max-min goes only as far as it takes to tell whether the target is feasible.
        var maxMin = MaxMinPolicy.Solve(problem, problem.Options.UsesBisection, target).Bracket;
        if (!(maxMin.Lower >= target))
        {
            return new(maxMin.Amplitudes, maxMin.Upper < target ? Status.Infeasible : Status.Uncertified, maxMin.Gap);
        }

        return Minimise(problem, target, maxMin.Amplitudes);
    }

    /// <summary>A bracket on the max-min SINR, only as narrow as it takes to tell on which side 1 lies.</summary>
    public static Bracket Reach(PowerProblem problem) =>
        MaxMinPolicy.Solve(problem, problem.Options.UsesBisection, enoughSinr: 1, hopelessSinr: 1).Bracket;

    /// <param name="feasible">Amplitudes within the limits that meet the target.</param>
    public static Allocation Minimise(PowerProblem problem, double target, double[] feasible)
    {
        var bracket = new PowerBracket(problem, target, feasible);
        if (!problem.Options.UsesBisection)
        {
            Newton(problem, bracket);
        }

        if (!bracket.IsClosed && problem.Beams.AddCoherently)
        {
            SolveConeProgram(problem, bracket);
        }
        else
        {
            SolveLinearProgram(problem, bracket);
        }

        bracket.Tighten();
        var gap = double.IsFinite(bracket.Gap) ? bracket.Gap : (double?)null;
        var status = bracket.IsClosed ? Status.Optimal : Status.Uncertified;
        return new(bracket.Amplitudes, status, gap) { Prices = bracket.Proof };
    }

    /// <summary>Maximises the dual function by the barrier method on μ.</summary>
    private static void Newton(PowerProblem problem, PowerBracket bracket)
    {
        var limits = problem.Limits;
        var tolerance = problem.Options.Tolerance;
        var share = Tolerances.AccuracyOverGap * tolerance;
        var point = PricedPoint.Find(problem, bracket.Start, null, new double[limits.Count], share * bracket.Upper);
        point = point.Move(point.Prices.Mu, [], share * point.Value);
        var method = new BarrierMethod(problem, firstSlack: 1, tolerance);
        for (var steps = 0; steps < problem.Options.StepLimits.Newton; steps++)
        {
            var powers = point.Coupling.SignalPowers();
            var amplitudes = problem.WithPowers(point.Coupling.Directions, powers);
            bracket.Offer(amplitudes);
            var power = bracket.Upper;
            var gap = power - point.Value;
            if (gap <= tolerance * point.Value)
            {
                point.Prove(bracket);
            }

            // The barrier method needs a smooth dual, which beams that add in power do not give.
            if (bracket.IsClosed || !double.IsFinite(gap) || !problem.Beams.AddCoherently)
            {
                return;
            }

            // With no prices, a limit was passed. The first prices add up to the power.
            var accuracy = Tolerances.AccuracyOverGap * Math.Clamp(gap, tolerance * power, power);
            var next = steps == 0
                ? point.Move(Array.ConvertAll(limits.Budget, budget => power / (limits.Count * budget)), [], accuracy)
                : method.Step(point, powers, limits.Loads(amplitudes), new(power, power, accuracy, Noise: accuracy));
            if (next is null)
            {
                break;
            }

            point = next;
        }

        point.Prove(bracket);
    }

    /// <summary>One second-order cone program, which shares no search with Newton's method.</summary>
    private static void SolveConeProgram(PowerProblem problem, PowerBracket bracket)
    {
        var (_, tolerance, stepLimits) = problem.Options;
        var program = new SinrProgram(problem, Objective.TotalPower);
        var solver = new ConeSolver(program);
        var sinr = bracket.Start.Sinr;
        for (var solves = 0; solves < Math.Min(MaxConeSolves, stepLimits.Bisection) && !bracket.IsClosed; solves++)
        {
            program.Aim(sinr, bracket.Amplitudes);
            var status = solver.Solve(Tolerances.ConeResidual, stepLimits.Cone, () => IsNear() && Narrow());
            if (status != ConeStatus.Stopped)
            {
                Narrow();
            }
        }

        bool IsNear() => Math.Abs(solver.PrimalCost - solver.DualCost) < 100 * tolerance * solver.PrimalCost;

        double[] Mu() => program.LimitPrices(solver.Z, solver.PrimalCost);

        bool Narrow() => MinPowerPolicy.Narrow(problem, bracket, program.Amplitudes(solver.X, solver.Tau), Mu());
    }

    private static void SolveLinearProgram(PowerProblem problem, PowerBracket bracket)
    {
        var (_, tolerance, stepLimits) = problem.Options;
        var sinr = bracket.Start.Sinr;
        for (var solves = 0; solves < Math.Min(MaxConeSolves, stepLimits.Bisection) && !bracket.IsClosed; solves++)
        {
            using var program = new PowerProgram(problem, sinr, bracket.Amplitudes, withMargin: false);
            program.Solve(100 * tolerance, () => Narrow(problem, bracket, program.Amplitudes, program.Prices(sinr).Mu));
        }
    }

    /// <summary>Takes the directions and the limits' prices of a solver's iterate. True if the gap closes.</summary>
    private static bool Narrow(PowerProblem problem, PowerBracket bracket, double[] amplitudes, double[] mu)
    {
        var sinr = bracket.Start.Sinr;
        bracket.Offer(Coupling.Of(problem, amplitudes, sinr).Amplitudes());
        var best = Coupling.Of(problem, bracket.Amplitudes, sinr);
        var accuracy = Tolerances.AccuracyOverGap * problem.Options.Tolerance * bracket.Upper;
        var point = PricedPoint.Find(problem, best, nearby: null, mu, accuracy);
        bracket.Offer(point.Coupling.Amplitudes());
        point.Prove(bracket);
        return bracket.IsClosed;
    }
}
