using static DaaMimo.Scenarios.Regularization;
using static DaaMimo.Scenarios.Suppression;

namespace DaaMimo.Scenarios;

internal enum Scheme { Mr, Zf, Rzf, LpMmse, SMmse, LMmse, PRzf, PMmse, Mmse, OptimalLocal, OptimalJoint }

/// <summary>The users T at which a beam suppresses its interference. Served is by any of the beam's arrays.</summary>
internal enum Suppression { Nobody, Served, Everybody }

/// <summary>Z: nothing, I/p, that plus Σ C over T, or that plus Σ E[h·hᴴ] over the users outside T.</summary>
internal enum Regularization { None, Noise, Errors, ErrorsAndOthers }

/// <summary>
/// With estimates ĥ and error covariances C, stacked over a beam's arrays, the beam for user v points along
/// w = (Σ_{u in T} ĥ_u·ĥ_uᴴ + Z)⁻¹·ĥ_v. Each scheme is a preset of this, and no other file asks which it is.
/// </summary>
/// <param name="IsJoint">Whether the arrays of a cluster pool their estimates.</param>
/// <param name="IsOptimal">Whether max-min searches for a weight on each term of the sum.</param>
internal sealed record Precoder(
    bool IsJoint, Suppression Suppresses, Regularization Regularization, bool IsOptimal = false)
{
    public string Name { get; private init; } = "";

    public Normalization Normalization { get; private init; }

    public int Realizations { get; private init; }

    public bool HasClosedForm => Suppresses == Nobody && Normalization == Normalization.Average && !IsJoint;

    public bool IsZeroForcing => Regularization == None;

    /// <summary>Whether a user has one beam across its cluster, and not one from each array.</summary>
    public bool SpansClusters => IsJoint || IsOptimal;

    /// <summary>Whether each array forms its own part of such a beam, by team MMSE.</summary>
    public bool FormsTeams => IsOptimal && !IsJoint;

    public static Precoder Of(Scheme scheme, Normalization normalization, int realizations) =>
        Preset(scheme) with { Name = Names.Of(scheme), Normalization = normalization, Realizations = realizations };

    private static Precoder Preset(Scheme scheme) => scheme switch
    {
        Scheme.Mr => new(IsJoint: false, Nobody, Noise),
        Scheme.Zf => new(IsJoint: false, Served, None),
        Scheme.Rzf => new(IsJoint: false, Served, Noise),
        Scheme.LpMmse => new(IsJoint: false, Served, Errors),
        Scheme.SMmse => new(IsJoint: false, Served, ErrorsAndOthers),
        Scheme.LMmse => new(IsJoint: false, Everybody, Errors),
        Scheme.PRzf => new(IsJoint: true, Served, Noise),
        Scheme.PMmse => new(IsJoint: true, Served, Errors),
        Scheme.Mmse => new(IsJoint: true, Everybody, Errors),
        Scheme.OptimalLocal => new(IsJoint: false, Everybody, Errors, IsOptimal: true),
        Scheme.OptimalJoint => new(IsJoint: true, Everybody, Errors, IsOptimal: true),
        _ => throw new ArgumentOutOfRangeException(nameof(scheme)),
    };
}
