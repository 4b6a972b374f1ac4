namespace DaaMimo.PowerControl.MaxMin;

/// <summary>
/// Balancing's counterpart for prices. In a cone solver's dual, a user whose constraint does not bind has a price that
/// is mostly rounding, and its ratio λ_v/h_v would spoil the bound. So such prices are lowered, and the others kept.
/// </summary>
internal static class Trimming
{
    private const int MaxRounds = 20;

    /// <summary>Aims at a bound of <paramref name="goal"/>. Any result is a true bound.</summary>
    public static Certificate Trim(PowerProblem problem, Certificate certificate, double goal, double goodEnough)
    {
        var trimmed = new bool[problem.Users];
        for (var round = 0; round < MaxRounds && certificate.UpperBound > goodEnough; round++)
        {
            var factors = Factors(problem, certificate, goal, trimmed);
            if (Array.TrueForAll(trimmed, isTrimmed => isTrimmed))
            {
                break;
            }

            var lambda = Vectors.From(problem.Users, user => certificate.Lambda[user] * factors[user]);
            certificate = new(problem, lambda, certificate.Mu, certificate);
        }

        return certificate;
    }

    // With the directions fixed, factors f on λ that give the ratio γ solve λ_v·f_v = γ·(Σ_u K_vu·λ_u·f_u + p_v).
    private static double[] Factors(PowerProblem problem, Certificate certificate, double goal, bool[] trimmed)
    {
        var lambda = certificate.Lambda;
        var prices = certificate.PowerPrices(problem);
        using var arena = new Arena();
        var coupling = arena.Zeros(problem.Users, problem.Users);
        problem.Interference(certificate.Directions.Amplitudes, coupling);
        double[] factors = new double[problem.Users], rowSums = new double[problem.Users];
        for (var user = 0; user < problem.Users; user++)
        {
            trimmed[user] |= certificate.Ratios[user] > goal;
            var scale = trimmed[user] ? Math.Min(goal, certificate.Ratios[user]) / lambda[user] : 0;
            var row = coupling.Row(user);
            for (var receiver = 0; receiver < row.Length; receiver++)
            {
                row[receiver] *= scale * lambda[receiver];
            }

            factors[user] = trimmed[user] ? scale * prices[user] : 1;
            rowSums[user] = factors[user] + Math.Max(0, 1 - (goal / certificate.Ratios[user]));
        }

        new MMatrix(coupling, rowSums, problem.Workers).Solve(factors);
        return factors;
    }
}
