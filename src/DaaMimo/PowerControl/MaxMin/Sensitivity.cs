namespace DaaMimo.PowerControl.MaxMin;

/// <summary>What holds the max-min SINR γ back, from the optimal prices and the signal powers S.</summary>
/// <param name="ByUser">λ_u·S_u/Σλ·S: the relative rise of γ, for each relative cut in this user's own SINR.</param>
/// <param name="ByLimit">γ·μ_g·P_g/Σλ·S: the relative rise of γ, for each relative rise of this limit.</param>
internal sealed record Sensitivity(double[] ByUser, double[] ByLimit)
{
    public static Sensitivity Of(Bracket bracket)
    {
        var (problem, prices, sinr) = (bracket.Problem, bracket.Proof, bracket.Lower);
        var received = problem.Beams.Receive(bracket.Amplitudes);
        var total = Vectors.Dot(prices.Lambda, received.Signal);
        return new(
            Vectors.From(problem.Users, user => prices.Lambda[user] * received.Signal[user] / total),
            Vectors.From(problem.Limits.Count, group => sinr * prices.Mu[group] * problem.Limits.Budget[group] / total));
    }
}
