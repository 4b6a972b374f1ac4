using System.Numerics;

namespace DaaMimo.Precoding;

/// <summary>
/// What a source of moments knows of one beam w: at the scale and phase at which its precoder forms it, for channels
/// that are scaled by √ρ, and with all arrays in phase.
/// </summary>
/// <param name="Spent">E‖w‖² at each of the beam's arrays.</param>
/// <param name="EstimatePower">E‖ĥ‖² over those arrays.</param>
/// <param name="Means">E[hᴴw], by receiver.</param>
/// <param name="Variances">Var hᴴw, likewise.</param>
internal readonly record struct RawMoments(double[] Spent, double EstimatePower, Complex[] Means, double[] Variances)
{
    /// <summary>Σ over the arrays of E|their part of hᴴw|². Only phase errors need it, for a beam of several.</summary>
    public double[]? PowersByArray { get; init; }
}

/// <summary>What is known of the Monte Carlo error of sampled beams.</summary>
/// <param name="Half">The beams from the first half of the blocks alone.</param>
/// <param name="ErrorFactor">
/// √(blocks in that half / the others). A result's change from the whole sample to the half, times this, has the
/// variance of the result's own error.
/// </param>
/// <param name="UnsteadyArray">The first array, if any, at which a few blocks hold most of a zf beam's power.</param>
internal sealed record Sample(PrecodedBeams Half, double ErrorFactor, int? UnsteadyArray = null);
