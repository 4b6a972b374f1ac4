using System.Numerics;

namespace DaaMimo.Precoding;

/// <summary>The users T at which a beam suppresses its interference.</summary>
internal enum Suppression
{
    Nobody,

    /// <summary>Those that any of the beam's arrays serves.</summary>
    Served,

    Everybody,
}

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

/// <summary>
/// The precoding scheme. With estimates ĥ and error covariances C, stacked over a beam's arrays, the beam for user v
/// points along w = (Σ_{u in T} (ĥ_u·ĥ_uᴴ + [C_u]) + I/p)⁻¹·ĥ_v. Zero-forcing is its limit with no I/p, and
/// single-cell MMSE adds Σ E[h_u·h_uᴴ] over the users outside T.
/// </summary>
internal sealed record Precoder(Scheme Scheme, Normalization Normalization, int Realizations)
{
    /// <summary>Tests turn this off, to have the sampler's results to compare with.</summary>
    public bool AllowsSinglePrecision { get; init; } = true;

    /// <summary>Those of an optimal scheme, once its search has set them.</summary>
    public PrecoderPrices? Prices { get; init; }

    /// <summary>Whether the rounding in an optimal scheme's beams is measured, as its proof needs.</summary>
    public bool MeasuresResiduals { get; init; }

    public bool IsOptimal => Scheme is Scheme.OptimalLocal or Scheme.OptimalJoint;

    public bool HasClosedForm => Scheme == Scheme.Mr && Normalization == Normalization.Average;

    /// <summary>Whether the arrays of a cluster pool their estimates.</summary>
    public bool IsJoint => Traits.IsJoint;

    /// <summary>Whether a user has one beam across its cluster, and not one from each array.</summary>
    public bool SpansClusters => IsJoint || IsOptimal;

    public Suppression Suppresses => Traits.Suppresses;

    /// <summary>Whether C is in the sum.</summary>
    public bool AllowsForErrors => Traits.WithErrors;

    private (bool IsJoint, Suppression Suppresses, bool WithErrors) Traits => Scheme switch
    {
        Scheme.Mr => (false, Suppression.Nobody, false),
        Scheme.Zf => (false, Suppression.Served, false),
        Scheme.Rzf => (false, Suppression.Served, false),
        Scheme.LpMmse or Scheme.SMmse => (false, Suppression.Served, true),
        Scheme.LMmse or Scheme.OptimalLocal => (false, Suppression.Everybody, true),
        Scheme.PRzf => (true, Suppression.Served, false),
        Scheme.PMmse => (true, Suppression.Served, true),
        Scheme.Mmse or Scheme.OptimalJoint => (true, Suppression.Everybody, true),
        _ => throw new InvalidOperationException($"{Scheme} has no traits."),
    };
}
