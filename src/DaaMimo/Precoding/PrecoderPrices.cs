using System.Numerics;

namespace DaaMimo.Precoding;

/// <summary>
/// What defines an optimal scheme's beams. With Ĥ = [√λ_u·ĥ_u] and Z = Ĥ·Ĥᴴ + Σ λ_u·C_u + diag μ, the joint beam of
/// user v is Z⁻¹·Ĥ·e_v, and a local one is Z⁻¹·Ĥ·c. Channels are scaled by √ρ.
/// </summary>
/// <param name="Lambda">The price of interference, by user.</param>
/// <param name="Mu">The price of power, by array.</param>
internal sealed record PrecoderPrices(double[] Lambda, double[] Mu)
{
    /// <summary>The entries of c that are not zero, by link. Null stands for c = e_v.</summary>
    public (int User, Complex Weight)[][]? TeamWeights { get; init; }

    public (int User, Complex Weight)[] WeightsOf(int link, int user) => TeamWeights?[link] ?? [(user, 1)];
}
