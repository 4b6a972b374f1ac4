namespace DaaMimo.Numerics.Cones;

/// <summary>
/// Minimise cᵀx such that s = h − G·x lies in a product of cones. The program applies G and solves its own normal
/// equations, because only it knows their structure.
/// </summary>
internal interface IConeProgram
{
    /// <summary>c.</summary>
    double[] Cost { get; }

    /// <summary>h.</summary>
    double[] Offset { get; }

    /// <summary>The cones, which hold the scaling W of the current iterate.</summary>
    ConeProduct Cones { get; }

    /// <summary>sum += factor·G·x.</summary>
    void AddProduct(Span<double> sum, double factor, ReadOnlySpan<double> x);

    /// <summary>sum += factor·Gᵀ·z.</summary>
    void AddTransposedProduct(Span<double> sum, double factor, ReadOnlySpan<double> z);

    /// <summary>Factors Gᵀ·W⁻²·G. False if rounding has made it indefinite beyond repair.</summary>
    bool FactorNormalEquations();

    /// <summary>b ← (Gᵀ·W⁻²·G)⁻¹·b, at least roughly.</summary>
    void SolveNormalEquations(Span<double> b);
}
