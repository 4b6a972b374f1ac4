using DaaMimo.Numerics;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>w = (Ĥ·Ĥᴴ + Z)⁻¹·ĥ_v, for a team with few antennas.</summary>
internal sealed class AntennaSideFormer : Former
{
    private readonly Batch _estimates, _system, _matrix;
    private readonly (Batch Block, Matrix Floor)[] _floors;

    public AntennaSideFormer(TeamChannels channels, bool withErrors, Batch estimates, BatchMemory memory)
    {
        var (antennas, beams) = (channels.Antennas, channels.Team.Served);
        (_estimates, _system) = (estimates, memory.NewBatch(antennas, antennas + beams));
        (_matrix, Beams) = (_system.ColumnRange(0, antennas), _system.ColumnRange(antennas, beams));
        _floors = [.. channels.Floors(withErrors).Select((floor, i) => (channels.BlockOf(i, _matrix), floor))];
    }

    public override Batch Beams { get; }

    public override void Form()
    {
        BatchProduct.AssignUpper(_matrix, _estimates.Transposed, _estimates.Transposed);
        foreach (var (block, floor) in _floors)
        {
            BatchMaps.AddUpper(block, floor);
        }

        BatchColumns.Scale(Beams, 1, _estimates.ColumnRange(0, Beams.Columns));
        BatchCholesky.Solve(_system);
    }
}
