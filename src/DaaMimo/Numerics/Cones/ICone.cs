namespace DaaMimo.Numerics.Cones;

/// <summary>A symmetric cone, with its Jordan product ∘ and the Nesterov–Todd scaling W of two points.</summary>
internal interface ICone
{
    int Size { get; }

    /// <summary>eᵀe, for the identity e of ∘.</summary>
    int Degree { get; }

    /// <summary>u += amount·e.</summary>
    void AddIdentity(Span<double> u, double amount);

    /// <summary>Finds the W for which W·z = W⁻¹·s. False if either point is not inside the cone.</summary>
    bool UpdateScaling(ReadOnlySpan<double> s, ReadOnlySpan<double> z);

    /// <summary>u ← W·u.</summary>
    void Scale(Span<double> u);

    /// <summary>u ← W⁻¹·u.</summary>
    void Unscale(Span<double> u);

    /// <summary>u ← v∘u.</summary>
    void Multiply(Span<double> u, ReadOnlySpan<double> v);

    /// <summary>u ← the x for which v∘x = u.</summary>
    void Divide(Span<double> u, ReadOnlySpan<double> v);

    /// <summary>1/t for the longest t that keeps point + t·direction in the cone; at most 0 if any t does.</summary>
    double InverseStepLimit(ReadOnlySpan<double> point, ReadOnlySpan<double> direction);
}
