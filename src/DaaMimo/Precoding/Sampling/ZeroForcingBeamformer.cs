using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>W = Ĥ·(ĤᴴĤ)⁻¹.</summary>
internal sealed class ZeroForcingBeamformer(int array, Batch estimates, BatchMemory memory) : Beamformer
{
    private readonly GramSystem _system = new(estimates.Columns, estimates.Columns, ridge: 0, memory);

    public override Batch Beams { get; } = memory.NewBatch(estimates.Rows, estimates.Columns);

    public override void Form()
    {
        if (!(_system.Solve(Beams, estimates, estimates) >= ZeroForcing.MinPivot))
        {
            throw new ZeroForcingException(array, "sees its users in too few directions to tell them apart");
        }
    }
}
