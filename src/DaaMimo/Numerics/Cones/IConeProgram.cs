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

internal enum ConeStatus
{
    /// <summary>x/τ and z/τ solve the program and its dual.</summary>
    Optimal,

    /// <summary>z proves that no x exists: Gᵀz = 0 and hᵀz &lt; 0.</summary>
    Infeasible,

    /// <summary>The cost falls without end along x.</summary>
    Unbounded,

    /// <summary>The caller had seen enough.</summary>
    Stopped,

    /// <summary>Out of iterations or of precision. This proves nothing.</summary>
    Stalled,
}
