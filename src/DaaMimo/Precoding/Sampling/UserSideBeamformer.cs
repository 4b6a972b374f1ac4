using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>w = Z⁻¹Ĥ·(ĤᴴZ⁻¹Ĥ + I)⁻¹·e_v, for a group with many antennas. It is the same w, by the push-through identity.</summary>
internal sealed class UserSideBeamformer : Beamformer
{
    private readonly Batch _estimates, _weighted;
    private readonly GramSystem _system;
    private readonly int[] _eachColumn;
    private readonly (Batch Weighted, BatchMaps InverseRegularizer, Batch Estimates)[] _arrays = [];

    public UserSideBeamformer(GroupChannels channels, bool withErrors, Batch estimates, BatchMemory memory)
    {
        var (antennas, users) = (estimates.Rows, estimates.Columns);
        (_estimates, _eachColumn) = (estimates, [.. Enumerable.Range(0, users)]);
        Beams = memory.NewBatch(antennas, channels.Group.Served);

        // Without errors Z is τp·I, which comes out of the inverse as the ridge.
        _system = new(users, Beams.Columns, withErrors ? 1 : channels.Network.Radio.PilotLength, memory);
        _weighted = withErrors ? memory.NewBatch(antennas, users) : estimates;
        if (withErrors)
        {
            var inverses = channels.Regularizers(withErrors).Select(Invert).Select(inverse => new BatchMaps(1, _ => inverse, memory));
            _arrays = [.. inverses.Select((maps, i) => (channels.RowsOf(i, _weighted), maps, channels.RowsOf(i, estimates)))];
        }
    }

    public override Batch Beams { get; }

    public override void Form()
    {
        foreach (var (weighted, inverseRegularizer, estimates) in _arrays)
        {
            inverseRegularizer.Apply(weighted, estimates, _eachColumn);
        }

        _system.Solve(Beams, _estimates, _weighted);
    }

    // Near the limit of the pilot SNR, rounding in C can outweigh the ridge. A little more of it then makes up for that.
    private static Matrix Invert(Matrix regularizer)
    {
        var factor = regularizer.Copy();
        for (var lift = 1e-15; !Cholesky.Factor(factor) && lift < 1e3; lift *= 10)
        {
            factor = Matrix.From(regularizer.Rows, regularizer.Rows, (i, j) => regularizer[i, j] + (i == j ? lift * Vectors.Max(regularizer.Data) : 0));
        }

        var inverse = Matrix.Identity(regularizer.Rows);
        Cholesky.SolveLower(factor, inverse);
        Cholesky.SolveUpper(factor, inverse);
        return inverse;
    }
}
