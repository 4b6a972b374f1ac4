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
/// The precoding scheme. With estimates ĥ and error covariances C, stacked over a beam's arrays, the beam for user v
/// points along w = (Σ_{u in T} (ĥ_u·ĥ_uᴴ + [C_u]) + I/p)⁻¹·ĥ_v. Zero-forcing is its limit with no I/p, and
/// single-cell MMSE adds Σ E[h_u·h_uᴴ] over the users outside T.
/// </summary>
internal sealed record Precoder(Scheme Scheme, Normalization Normalization, int Realizations)
{
    /// <summary>Tests turn this off, to have the sampler's results to compare with.</summary>
    public bool AllowsSinglePrecision { get; init; } = true;

    public bool HasClosedForm => Scheme == Scheme.Mr && Normalization == Normalization.Average;

    /// <summary>Whether a user has one beam across its cluster, and not one from each array.</summary>
    public bool IsJoint => Traits.IsJoint;

    public Suppression Suppresses => Traits.Suppresses;

    /// <summary>Whether C is in the sum.</summary>
    public bool AllowsForErrors => Traits.WithErrors;

    private (bool IsJoint, Suppression Suppresses, bool WithErrors) Traits => Scheme switch
    {
        Scheme.Mr => (false, Suppression.Nobody, false),
        Scheme.Zf => (false, Suppression.Served, false),
        Scheme.Rzf => (false, Suppression.Served, false),
        Scheme.LpMmse or Scheme.SMmse => (false, Suppression.Served, true),
        Scheme.LMmse => (false, Suppression.Everybody, true),
        Scheme.PRzf => (true, Suppression.Served, false),
        Scheme.PMmse => (true, Suppression.Served, true),
        Scheme.Mmse => (true, Suppression.Everybody, true),
        _ => throw new InvalidOperationException($"{Scheme} has no traits."),
    };
}
