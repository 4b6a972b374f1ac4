namespace DaaMimo.Precoding.Sampling;

/// <summary>What is known of the error in sampled beams.</summary>
/// <param name="Half">The beams from the first half of the blocks alone.</param>
/// <param name="ErrorFactor">
/// √(blocks in that half / the others). A result's change from the whole sample to the half, times this, has the variance
/// of the result's own error.
/// </param>
/// <param name="UnsteadyArray">The first array, if any, at which a few blocks hold most of a zero-forcing beam's power.</param>
internal sealed record Sample(Beams Half, double ErrorFactor, int? UnsteadyArray);
