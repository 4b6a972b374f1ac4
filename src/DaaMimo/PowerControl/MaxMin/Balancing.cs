namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// SINR balancing: keeps each user's direction, and changes only its power, until all SINRs are equal. Without this a
/// weakly coupled user could sit well above the others, and the sum SE would depend on the solver.
/// </summary>
internal static class Balancing
{
    private const int MaxRounds = 12;

    /// <summary>From amplitudes within the limits to ones that give everybody at least their least SINR.</summary>
    public static double[] Equalise(PowerProblem problem, double[] amplitudes)
    {
        for (var round = 1; round <= MaxRounds; round++)
        {
            var received = problem.Beams.Receive(amplitudes);
            var sinrs = received.Sinrs();
            var min = Vectors.Min(sinrs);
            if (Vectors.Max(sinrs) <= min * (1 + Tolerances.EqualSinrs))
            {
                return amplitudes;
            }

            // With the signals S and the interference K, factors f ≤ 1 give all γ if f_u − γ·Σ_v K_vu·f_v/S_u = γ/S_u.
            var factors = Vectors.From(problem.Users, user => min / received.Signal[user]);
            using var arena = new Arena();
            var coupling = arena.Zeros(problem.Users, problem.Users);
            problem.Interference(amplitudes, arena.Zeros(problem.Users, problem.Users)).TransposeInto(coupling);
            for (var user = 0; user < problem.Users; user++)
            {
                Vectors.Scale(coupling.Row(user), factors[user], coupling.Row(user));
            }

            var rowSums = Vectors.From(problem.Users, user => 1 - (min / sinrs[user]) + factors[user]);
            var system = new MMatrix(coupling, rowSums, problem.Workers);
            system.Solve(factors);
            if (round < MaxRounds)
            {
                SpendWhatIsLeft(problem, amplitudes, system, factors);
            }

            amplitudes = problem.WithPowers(amplitudes, factors);
        }

        return amplitudes;
    }

    // Follows the tangent df/dγ until a limit binds. Every SINR rises, and they stay equal to first order.
    private static void SpendWhatIsLeft(PowerProblem problem, double[] amplitudes, MMatrix system, double[] factors)
    {
        double[] tangent = [.. factors];
        system.Solve(tangent);
        var loads = problem.Limits.Loads(problem.WithPowers(amplitudes, factors));
        var growth = problem.Limits.Loads(problem.WithPowers(amplitudes, tangent));
        var length = Vectors.Min(Vectors.From(loads.Length, group => (1 - loads[group]) / growth[group]));
        if (length > 0 && double.IsFinite(length))
        {
            Vectors.AddScaled(factors, length, tangent);
        }
    }
}
