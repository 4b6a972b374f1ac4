namespace DaaMimo.PowerControl.MaxMin;

/// <summary>How an evened-out certificate's λ answers relative changes of the power prices μ.</summary>
internal static class LambdaResponse
{
    /// <summary>d log λ_u / d log μ_g, with a row for each group.</summary>
    public static Matrix Of(PowerProblem problem, DualPoint point, double[] weights, Arena arena)
    {
        var (certificate, limits, prices) = (point.Certificate, problem.Limits, point.PowerPrices);
        var (direction, cost) = (certificate.Directions.Amplitudes, certificate.Directions.Cost);
        var response = arena.Zeros(limits.Count, problem.Users);
        problem.Workers.For(limits.Count, 2.0 * limits.Count * problem.Users * problem.Users, group =>
        {
            // The change of log h_v, with Σ μ·P held at 1.
            var row = response.Row(group);
            Vectors.Scale(row, -weights[group], prices);
            foreach (var (beam, share) in limits.Draws[group])
            {
                row[problem.Beams.UserOf[beam]] += certificate.Mu[group] * share * direction[beam] * direction[beam];
            }

            for (var user = 0; user < row.Length; user++)
            {
                row[user] /= cost[user];
            }

            point.SolveLinearised(row);
            foreach (ref var entry in row)
            {
                entry += weights[group];
            }
        });
        return response;
    }
}
