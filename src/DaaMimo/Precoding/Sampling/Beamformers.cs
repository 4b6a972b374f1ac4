using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>Turns a batch of a group's channel estimates into its precoding vectors, at any scale.</summary>
internal abstract class Beamformer
{
    /// <summary>W, by antenna and served user.</summary>
    public abstract Batch Beams { get; }

    /// <summary>The cheapest way to form this precoder's beams.</summary>
    public static Beamformer For(GroupChannels channels, Batch estimates, BatchFactory batches, bool withResiduals)
    {
        var (precoder, h) = (channels.Precoder, estimates.ColumnRange(0, channels.Group.Suppressed));
        return precoder.Suppresses == Suppression.Nobody ? new MaximumRatio(h, batches)
            : precoder.IsZeroForcing ? new ZeroForcingBeamformer(channels.Group.Arrays[0], h, batches)
            : channels.Prices is { } prices ? new PricedBeamformer(channels, prices, h, batches, withResiduals)
            : Regularized(channels, h, batches);
    }

    public abstract void Form();

    /// <summary>A bound on Σ rᴴZ⁻¹r over the settled blocks, for a beam's residual r. Zero if not measured.</summary>
    public virtual double Residual(int beam) => 0;

    protected static Beamformer Regularized(GroupChannels channels, Batch estimates, BatchFactory batches) =>
        channels.Plan.TakesUserSide(channels)
            ? new UserSideBeamformer(channels, estimates, batches)
            : new AntennaSideBeamformer(channels, estimates, batches);
}

/// <summary>w = ĥ_v.</summary>
internal sealed class MaximumRatio(Batch estimates, BatchFactory batches) : Beamformer
{
    public override Batch Beams { get; } = batches.NewBatch(estimates.Rows, estimates.Columns);

    public override void Form() => BatchColumns.Scale(Beams, 1, estimates);
}

/// <summary>W = Ĥ·(ĤᴴĤ)⁻¹.</summary>
internal sealed class ZeroForcingBeamformer(int array, Batch estimates, BatchFactory batches) : Beamformer
{
    private readonly GramSystem _system = new(estimates.Columns, estimates.Columns, ridge: 0, batches);

    public override Batch Beams { get; } = batches.NewBatch(estimates.Rows, estimates.Columns);

    public override void Form()
    {
        if (!(_system.Solve(Beams, estimates, estimates) >= ZeroForcing.MinPivot))
        {
            throw new ZeroForcingException(array, "sees its users in too few directions to tell them apart");
        }
    }
}

/// <summary>w = (Ĥ·Ĥᴴ + Z)⁻¹·ĥ_v, for a group with few antennas.</summary>
internal sealed class AntennaSideBeamformer : Beamformer
{
    private readonly Batch _estimates, _system, _matrix;
    private readonly (Batch Block, Matrix Regularizer)[] _regularizers;

    public AntennaSideBeamformer(GroupChannels channels, Batch estimates, BatchFactory batches)
    {
        int antennas = channels.Antennas, beams = channels.Group.Formed;
        _estimates = estimates;
        _system = batches.NewBatch(antennas, antennas + beams);
        _matrix = _system.ColumnRange(0, antennas);
        _regularizers = [.. channels.Regularizers.Select((z, i) => (channels.BlockOf(i, _matrix), z))];
        Beams = _system.ColumnRange(antennas, beams);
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

/// <summary>The same w as Z⁻¹Ĥ·(ĤᴴZ⁻¹Ĥ + I)⁻¹·e_v, by the push-through identity, for many antennas.</summary>
internal sealed class UserSideBeamformer : Beamformer
{
    private readonly Batch _estimates, _weighted;
    private readonly GramSystem _system;
    private readonly int[] _eachColumn;
    private readonly List<(Batch Weighted, BatchMaps InverseRegularizer, Batch Estimates)> _arrays = [];

    public UserSideBeamformer(GroupChannels channels, Batch estimates, BatchFactory batches)
    {
        var (antennas, users) = (estimates.Rows, estimates.Columns);
        _estimates = estimates;
        _eachColumn = [.. Enumerable.Range(0, users)];
        Beams = batches.NewBatch(antennas, channels.Group.Formed);

        // Without errors Z is τp·I, which comes out of the inverse as the ridge.
        var withErrors = channels.Precoder.Regularization >= Regularization.Errors;
        _system = new(users, Beams.Columns, withErrors ? 1 : channels.Network.Radio.PilotLength, batches);
        _weighted = withErrors ? batches.NewBatch(antennas, users) : estimates;
        if (withErrors)
        {
            _arrays.AddRange(channels.InverseRegularizers.Select((inverse, i) =>
                (channels.RowsOf(i, _weighted), new BatchMaps(1, _ => inverse, batches), channels.RowsOf(i, estimates))));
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
}

/// <summary>w = Y·(ĤᴴY + ridge·I)⁻¹·e_v for each of the first users v, where ĤᴴY is Hermitian.</summary>
internal sealed class GramSystem
{
    private readonly Batch _system, _gram, _solution, _units;
    private readonly Matrix _ridge;

    public GramSystem(int users, int beams, double ridge, BatchFactory batches)
    {
        _system = batches.NewBatch(users, users + beams);
        _units = batches.NewBatch(users, beams);
        _gram = _system.ColumnRange(0, users);
        _solution = _system.ColumnRange(users, beams);
        _ridge = new([ridge], 1, 1);
        BatchMaps.AddUpper(_units.RowRange(0, beams), new([1], 1, 1));
    }

    /// <returns>The least pivot of the matrix scaled to a unit diagonal.</returns>
    public double Solve(Batch beams, Batch estimates, Batch y)
    {
        // The product gives the Gram matrix's conjugate, and so the solution's, which is what the last product takes.
        BatchProduct.AssignUpper(_gram, y, estimates);
        BatchMaps.AddUpper(_gram, _ridge);
        BatchColumns.Scale(_solution, 1, _units);
        var minPivot = BatchCholesky.Solve(_system);
        BatchProduct.Assign(beams, y.Transposed, _solution);
        return minPivot;
    }
}
