namespace DaaMimo.Numerics.Cones;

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
