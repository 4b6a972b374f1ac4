using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// One array's MMSE channel estimator, with channels scaled by √ρ. A received pilot has the covariance
/// Q = I + Σ R = UᵀU, so it is Uᵀ·z with z ~ CN(0, I). Then ĥ = G·z with G = R·U⁻¹, and the estimation error has the
/// covariance C = R − G·Gᵀ. Each matrix is a real block of <see cref="Covariances"/>.
/// </summary>
internal sealed class ArrayEstimator : IDisposable
{
    private readonly Arena _arena = new();
    private readonly Covariances _covariances;
    private readonly int[] _rowOf;

    // A row for each estimated user, with its G or C laid out by rows.
    private readonly Matrix _roots, _errors;

    /// <param name="pilots">The users on these are estimated.</param>
    public ArrayEstimator(Network network, int array, IReadOnlySet<int> pilots)
    {
        _covariances = new CovarianceModel(network).At(array, _arena);
        int[] estimated = [.. Enumerable.Range(0, network.Users).Where(user => pilots.Contains(network.Pilots[user]))];
        _roots = _arena.Zeros(estimated.Length, BlockSize * BlockSize);
        _errors = _arena.Zeros(estimated.Length, BlockSize * BlockSize);
        _rowOf = [.. Enumerable.Repeat(-1, network.Users)];
        for (var row = 0; row < estimated.Length; row++)
        {
            _rowOf[estimated[row]] = row;
        }

        foreach (var onPilot in estimated.GroupBy(user => network.Pilots[user]))
        {
            Estimate([.. onPilot]);
        }
    }

    public int Array => _covariances.Array;

    public int Antennas => _covariances.Antennas;

    public int BlockSize => _covariances.BlockSize;

    /// <summary>G.</summary>
    public Matrix Root(int user) => _roots.RowAsSquare(_rowOf[user], BlockSize);

    /// <summary>ρ·χ = E‖ĥ‖².</summary>
    public double EstimatePower(int user) => Antennas / BlockSize * Vectors.Dot(Root(user).Entries, Root(user).Entries);

    /// <summary>ρ·β.</summary>
    public double PilotSnr(int user) => _covariances.PilotSnrs[user];

    /// <summary>Σ C over some users, plus a multiple of the identity.</summary>
    public Matrix SumOfErrors(ReadOnlySpan<int> users, double ridge)
    {
        var sum = new Matrix(BlockSize, BlockSize);
        foreach (var user in users)
        {
            Vectors.AddScaled(sum.Entries, 1, _errors.Row(_rowOf[user]));
        }

        for (var i = 0; i < BlockSize; i++)
        {
            sum[i, i] += ridge;
        }

        return sum;
    }

    /// <summary>
    /// For each symmetric W, a row of <paramref name="outers"/>, adds what every user receives through the part of its
    /// channel that was not drawn: tr(C·W) for the users in <paramref name="isDrawn"/>, and tr(R·W) for the others.
    /// </summary>
    public void AddUndrawnPowers(Matrix sums, Matrix outers, bool[] isDrawn)
    {
        using var arena = new Arena();
        var viaErrors = arena.Zeros(_errors.Rows, outers.Rows);
        MatrixProduct.Add(viaErrors, 1, _errors, outers.Transposed);
        var viaChannels = isDrawn.Contains(false) ? _covariances.BlockTraces(outers, arena) : default;
        for (var row = 0; row < outers.Rows; row++)
        {
            var sum = sums.Row(row);
            for (var user = 0; user < sum.Length; user++)
            {
                // Where a beam has a null, rounding can leave a trace just below zero.
                var power = isDrawn[user] ? viaErrors[_rowOf[user], row] : PilotSnr(user) * viaChannels[row, user];
                sum[user] += Math.Max(0, power);
            }
        }
    }

    public void Dispose() => _arena.Dispose();

    private void Estimate(int[] onPilot)
    {
        using var arena = new Arena();
        var factor = Matrix.Identity(BlockSize, arena);
        foreach (var user in onPilot)
        {
            var covariance = _errors.RowAsSquare(_rowOf[user], BlockSize);
            _covariances.WriteRealBlock(user, covariance);
            Vectors.Scale(covariance.Entries, PilotSnr(user), covariance.Entries);
            Vectors.AddScaled(factor.Entries, 1, covariance.Entries);
        }

        if (!Cholesky.Factor(factor))
        {
            throw new SingularPilotException(Array, onPilot.MaxBy(PilotSnr));
        }

        var transposedRoot = arena.Zeros(BlockSize, BlockSize);
        foreach (var user in onPilot)
        {
            var error = _errors.RowAsSquare(_rowOf[user], BlockSize);
            error.CopyTo(transposedRoot);
            Cholesky.SolveLower(factor, transposedRoot);
            transposedRoot.TransposeInto(Root(user));
            MatrixProduct.Add(error, -1, Root(user), transposedRoot);
        }
    }
}
