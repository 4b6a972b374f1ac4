using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>w = ĥ_v.</summary>
internal sealed class MaximumRatio(Batch estimates, BatchMemory memory) : Beamformer
{
    public override Batch Beams { get; } = memory.NewBatch(estimates.Rows, estimates.Columns);

    public override void Form() => BatchColumns.Scale(Beams, 1, estimates);
}
