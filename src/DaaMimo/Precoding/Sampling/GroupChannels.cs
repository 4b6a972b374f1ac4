using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>A group with the estimator of each of its arrays. Their antennas are stacked in that order.</summary>
internal sealed class GroupChannels
{
    private readonly int[] _firstRow;

    public GroupChannels(Network network, Precoder precoder, PrecodingGroup group, ArrayEstimator[] estimators)
    {
        Network = network;
        Group = group;
        Estimators = estimators;
        Precoder = precoder;
        var everybody = Enumerable.Range(0, network.Users);
        Receivers = network.Channel.HasFixedPhases ? [.. group.Users.Union(everybody)] : group.Users;
        _firstRow = new int[estimators.Length + 1];
        for (var i = 0; i < estimators.Length; i++)
        {
            _firstRow[i + 1] = _firstRow[i] + estimators[i].Antennas;
        }
    }

    public Network Network { get; }

    public Precoder Precoder { get; }

    public PrecodingGroup Group { get; }

    public ArrayEstimator[] Estimators { get; }

    /// <summary>The users whose gains are sampled: the group's, and then under fixed phases all others.</summary>
    public int[] Receivers { get; }

    /// <summary>Each array's block of Z = [Σ_T C] + I/p, or of Σ λ·C + μ·I. With our scaling, 1/p is τp.</summary>
    public Matrix[] Regularizers =>
        LazyInitializer.EnsureInitialized(ref field, () => [.. Estimators.Select(Regularizer)]);

    /// <summary>Each array's block of Z⁻¹.</summary>
    public Matrix[] InverseRegularizers =>
        LazyInitializer.EnsureInitialized(ref field, () => [.. Regularizers.Select(Invert)]);

    /// <summary>For each array, tr Z⁻¹, which is at least the norm of Z⁻¹.</summary>
    public double[] InverseNorms => LazyInitializer.EnsureInitialized(ref field, () =>
        [.. InverseRegularizers.Select(inverse => Enumerable.Range(0, inverse.Rows).Sum(i => inverse[i, i]))]);

    public int Antennas => _firstRow[^1];

    /// <summary>The rows of the group's i-th array.</summary>
    public Batch RowsOf(int i, Batch stacked) => stacked.RowRange(_firstRow[i], Estimators[i].Antennas);

    /// <summary>The diagonal block of the group's i-th array.</summary>
    public Batch BlockOf(int i, Batch stacked) => RowsOf(i, stacked).ColumnRange(_firstRow[i], Estimators[i].Antennas);

    /// <summary>Whether single precision is safe. It is not with no ridge, or where a gain hardly varies.</summary>
    public bool SuitSinglePrecision()
    {
        // The rounding of ĥ·ĥᴴ must stay far below the ridge. This bounds the uplink SNR over all antennas: 53 dB.
        const double MaxSnr = 2e5;

        // Below this E‖ĥ‖², the square of a gain could underflow.
        const double MinEstimatePower = 1e-9;
        return Precoder is { AllowsSinglePrecision: true, Scheme: not Scheme.Zf }
            && Network.Channel is { Estimator: Estimator.Mmse, HasLinesOfSight: false, HasOwnCovariances: false }
            && PeakUplinkSnr() <= MaxSnr
            && Group.Users.Take(Group.Served).All(v => Estimators.Sum(a => a.EstimatePower(v)) >= MinEstimatePower);
    }

    /// <summary>The highest E‖h‖² of any user, over the ridge: about the condition number of Ĥ·Ĥᴴ + Z.</summary>
    public double PeakUplinkSnr()
    {
        var snrs = new double[Network.Users];
        foreach (var (i, array) in Estimators.Index())
        {
            var overRidge = Precoder.Prices is null ? 1.0 / Network.Radio.PilotLength : InverseNorms[i];
            Vectors.AddScaled(snrs, overRidge * array.Antennas, array.Channels.PilotSnrs);
        }

        if (Precoder.Prices is { } prices)
        {
            Vectors.Multiply(snrs, prices.Lambda);
        }

        return Vectors.Max(snrs);
    }

    private Matrix Regularizer(ArrayEstimator array)
    {
        var suppressed = Group.Users.AsSpan(0, Group.Suppressed);
        var z = Precoder.AllowsForErrors ? array.SumOfErrors(suppressed, Precoder.Prices?.Lambda) : new(1, 1);
        if (Precoder.Scheme == Scheme.SMmse)
        {
            var others = Enumerable.Range(0, Network.Users).Except(Group.Users.Take(Group.Suppressed));
            array.Channels.AddBlocks(z, others, withMeans: true);
        }

        z.AddToDiagonal(Precoder.Prices?.Mu[array.Array] ?? Network.Radio.PilotLength);
        return z;
    }

    // Near the limit of the pilot SNR, rounding in C can outweigh the ridge. Diagonal loading makes up for that.
    private Matrix Invert(Matrix z, int i)
    {
        Matrix factor = new(z.Rows, z.Rows), inverse = Matrix.Identity(z.Rows, Arena.Heap);
        if (!TryFactor(0) && !Cholesky.TryWithLoading(first: 1e-15, growth: 10, max: 200, TryFactor))
        {
            throw new SingularPilotException(Estimators[i].Channels, Group.Users);
        }

        Cholesky.SolveLower(factor, inverse);
        Cholesky.SolveUpper(factor, inverse);
        return inverse;

        bool TryFactor(double loading)
        {
            z.CopyTo(factor);
            factor.AddToDiagonal(loading * Vectors.Max(z.Entries));
            return Cholesky.Factor(factor);
        }
    }
}
