using DaaMimo.PowerControl.MaxMin;

namespace DaaMimo.PowerControl.Linear;

/// <summary>Max-min under non-coherent transmission, by linear programs.</summary>
internal static class LinearMaxMin
{
    /// <summary>
    /// Dinkelbach's method, which is Newton's on the margin as a function of the target: each program aims at the best
    /// SINR so far. It starts from each user's cheapest beam, which is the optimum if there is one limit.
    /// </summary>
    public static Bracket Newton(PowerProblem problem, Bracket bracket, Goal goal)
    {
        bracket = Settle(problem, bracket.Proof, bracket);
        for (var steps = 0; steps < problem.Options.StepLimits.Newton && !goal.IsMetBy(bracket); steps++)
        {
            var before = bracket = bracket.Balance();
            var share = Math.Min(before.Gap, 0.1);
            bracket = Probe(problem, bracket, bracket.Lower, 0.1 * share * share, _ => true);
            if (!(bracket.Gap < 0.95 * before.Gap))
            {
                break;
            }
        }

        return bracket;
    }

    /// <summary>Narrows the bracket by the iterates within a duality gap, until it is narrow enough.</summary>
    public static Bracket Probe(
        PowerProblem problem, Bracket bracket, double target, double gap, Func<Bracket, bool> isEnough)
    {
        using var program = new PowerProgram(problem, target, bracket.Amplitudes, withMargin: true);
        program.Solve(gap, () =>
        {
            var amplitudes = Balancing.Equalise(problem, problem.Limits.ScaleToLimit(program.Amplitudes));
            var (lambda, mu) = program.Prices(target);
            bracket = Settle(problem, new(problem, lambda, mu), bracket.Raise(amplitudes));
            return isEnough(bracket);
        });
        return bracket;
    }

    /// <summary>Keeps the limits' prices, and finds the users' prices that give the best bound with them.</summary>
    private static Bracket Settle(PowerProblem problem, Certificate prices, Bracket bracket)
    {
        using var arena = new Arena();
        var point = new DualPoint(problem, prices, new(arena.Zeros(problem.Users, problem.Users)))
            .Equalise(Tolerances.MinSpread);
        var amplitudes = problem.WithPowers(point.Prices.Directions.Amplitudes, point.SignalPowers());
        return bracket.Cap(prices).Cap(point.Certificate).Raise(amplitudes);
    }
}
