using DaaMimo.Numerics;

namespace DaaMimo.PowerControl.Duals;

/// <summary>
/// The cheapest way to send each user a unit signal, when interference at user u costs λ_u and beam e's power costs c_e:
/// h_v = min xᵀA_v·x over x ≥ 0 with a_v·x = 1, where A_v = diag(B·λ + c) + C_v·diag(λ)·C_vᵀ.
/// </summary>
internal sealed class Directions
{
    /// <param name="problem">The drop.</param>
    /// <param name="lambda">The price of interference at each user.</param>
    /// <param name="powerCosts">The price of each beam's power.</param>
    /// <param name="nearby">Directions for similar prices, whose unused beams are probably unused again.</param>
    public Directions(PowerProblem problem, double[] lambda, double[] powerCosts, Directions? nearby = null)
    {
        var beams = problem.Beams;
        Amplitudes = new double[beams.Count];
        Cost = new double[beams.Users];
        Matrices = new DiagonalPlusLowRank[beams.Users];
        PowerCosts = powerCosts;
        var rootLambda = Array.ConvertAll(lambda, Math.Sqrt);
        problem.Workers.For(beams.Users, problem.PassOperations, user =>
        {
            var (first, sharers) = (beams.First(user), beams.Sharers[user]);
            var diagonal = new double[beams.CountOf(user)];
            Span<bool> free = stackalloc bool[diagonal.Length];
            var rootPrices = new double[sharers.Length];
            beams.NoncoherentFrom(user).Multiply(lambda, diagonal);
            for (var i = 0; i < diagonal.Length; i++)
            {
                diagonal[i] += PowerCosts[first + i];
                free[i] = nearby is null || nearby.Amplitudes[first + i] > 0;
            }

            for (var k = 0; k < sharers.Length; k++)
            {
                rootPrices[k] = rootLambda[sharers[k]];
            }

            Span<double> signal = beams.Signal.AsSpan(beams.Of(user)), direction = Amplitudes.AsSpan(beams.Of(user));
            Matrices[user] = new(diagonal, beams.Coherent[user], rootPrices);
            Cost[user] = 1 / Matrices[user].MinimiseNonNegative(signal, free, direction);
            Vectors.Scale(direction, 1 / Vectors.Dot(signal, direction), direction);
        });
    }

    /// <summary>Each user's minimiser, beam by beam.</summary>
    public double[] Amplitudes { get; }

    /// <summary>c.</summary>
    public double[] PowerCosts { get; }

    /// <summary>h_v, never overstated.</summary>
    public double[] Cost { get; }

    /// <summary>A_v, factored on the beams in use.</summary>
    public DiagonalPlusLowRank[] Matrices { get; }
}
