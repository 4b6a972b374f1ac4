using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>A group with the estimator of each of its arrays. Their antennas are stacked in that order.</summary>
/// <param name="prices">Under an optimal scheme.</param>
/// <param name="isForProof">Whether that scheme's rounding is to be least, and to be measured.</param>
internal sealed class GroupChannels(
    Plan plan, PrecodingGroup group, ArrayEstimator[] estimators, PrecoderPrices? prices, bool isForProof)
{
    private readonly Partition _rows = new(Array.ConvertAll(estimators, array => array.Antennas));

    public Plan Plan => plan;

    public Network Network => plan.Network;

    public Precoder Precoder => plan.Precoder;

    public PrecodingGroup Group => group;

    public ArrayEstimator[] Estimators => estimators;

    public PrecoderPrices? Prices => prices;

    public bool IsForProof => isForProof;

    public int[] Receivers { get; } = group.Receivers(plan.Network);

    /// <summary>Each array's block of Z = [Σ_T C] + I/p, or of Σ λ·C + μ·I. With our scaling, 1/p is τp.</summary>
    public Matrix[] Regularizers =>
        LazyInitializer.EnsureInitialized(ref field, () => [.. Estimators.Select(Regularizer)]);

    /// <summary>Each array's block of Z⁻¹.</summary>
    public Matrix[] InverseRegularizers =>
        LazyInitializer.EnsureInitialized(ref field, () => [.. Regularizers.Select(Invert)]);

    /// <summary>For each array, tr Z⁻¹, which is at least the norm of Z⁻¹.</summary>
    public double[] InverseNorms => LazyInitializer.EnsureInitialized(ref field, () =>
        [.. InverseRegularizers.Select(inverse => Enumerable.Range(0, inverse.Rows).Sum(i => inverse[i, i]))]);

    public int Antennas => _rows.Count;

    /// <summary>The rows of the group's i-th array.</summary>
    public Batch RowsOf(int i, Batch stacked) => stacked.RowRange(_rows.First(i), _rows.CountOf(i));

    /// <summary>The diagonal block of the group's i-th array.</summary>
    public Batch BlockOf(int i, Batch stacked) => RowsOf(i, stacked).ColumnRange(_rows.First(i), _rows.CountOf(i));

    /// <summary>E‖ĥ‖² over the group's arrays.</summary>
    public double EstimatePower(int user) => Estimators.Sum(array => array.EstimatePower(user));

    /// <summary>The highest E‖h‖² of any user, over the ridge: about the condition number of Ĥ·Ĥᴴ + Z.</summary>
    public double PeakUplinkSnr()
    {
        var snrs = new double[Network.Users];
        foreach (var (i, array) in Estimators.Index())
        {
            var overRidge = prices is null ? 1.0 / Network.Radio.PilotLength : InverseNorms[i];
            Vectors.AddScaled(snrs, overRidge * array.Antennas, array.Channels.PilotSnrs);
        }

        if (prices is not null)
        {
            Vectors.Multiply(snrs, prices.Lambda);
        }

        return Vectors.Max(snrs);
    }

    private Matrix Regularizer(ArrayEstimator array)
    {
        var suppressed = Group.Users[..Group.Suppressed];
        var countsErrors = Precoder.Regularization >= Regularization.Errors;
        var z = countsErrors ? array.SumOfErrors(suppressed, prices?.Lambda) : new(1, 1);
        if (Precoder.Regularization == Regularization.ErrorsAndOthers)
        {
            var others = Enumerable.Range(0, Network.Users).Except(suppressed);
            array.Channels.AddBlocks(z, others, withMeans: true);
        }

        z.AddToDiagonal(prices?.Mu[array.Array] ?? Network.Radio.PilotLength);
        return z;
    }

    // Near the limit of the pilot SNR, rounding in C can outweigh the ridge. Diagonal loading makes up for that.
    private Matrix Invert(Matrix z, int i)
    {
        Matrix factor = new(z.Rows, z.Rows), inverse = Matrix.Identity(z.Rows, Arena.Heap);
        if (Loading.Precoder.Factor(z, Vectors.Max(z.Entries), factor) is null)
        {
            throw new SingularPilotException(Estimators[i].Channels, Group.Users);
        }

        Cholesky.SolveLower(factor, inverse);
        Cholesky.SolveUpper(factor, inverse);
        return inverse;
    }
}
