using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>w = (Ĥ·Ĥᴴ + Z)⁻¹·ĥ_v, for a group with few antennas.</summary>
internal sealed class AntennaSideBeamformer : Beamformer
{
    private readonly Batch _estimates, _system, _matrix;
    private readonly (Batch Block, Matrix Regularizer)[] _regularizers;

    public AntennaSideBeamformer(GroupChannels channels, bool withErrors, Batch estimates, BatchMemory memory)
    {
        var (antennas, beams) = (channels.Antennas, channels.Group.Served);
        (_estimates, _system) = (estimates, memory.NewBatch(antennas, antennas + beams));
        (_matrix, Beams) = (_system.ColumnRange(0, antennas), _system.ColumnRange(antennas, beams));
        _regularizers = [.. channels.Regularizers(withErrors).Select((regularizer, i) => (channels.BlockOf(i, _matrix), regularizer))];
    }

    public override Batch Beams { get; }

    public override void Form()
    {
        BatchProduct.AssignUpper(_matrix, _estimates.Transposed, _estimates.Transposed);
        foreach (var (block, regularizer) in _regularizers)
        {
            BatchMaps.AddUpper(block, regularizer);
        }

        BatchColumns.Scale(Beams, 1, _estimates.ColumnRange(0, Beams.Columns));
        BatchCholesky.Solve(_system);
    }
}
