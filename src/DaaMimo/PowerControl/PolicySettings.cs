namespace DaaMimo.PowerControl;

/// <summary>What the user may choose about the policies.</summary>
internal sealed record PolicySettings(Solver Solver, double Tolerance, double FractionalExponent, FractionalBasis FractionalBasis)
{
    public double TargetSinr { get; init; }

    /// <summary>For the policy given.</summary>
    public double[] Amplitudes { get; init; } = [];
}
