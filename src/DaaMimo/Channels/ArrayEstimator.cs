using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// One array's MMSE estimates, in the real basis of <see cref="Toeplitz"/>, with channels scaled by √ρ. A pilot is heard
/// with covariance Q = I + Σ R = UᵀU, so as Uᵀ·z with z ~ CN(0, I). Then ĥ = G·z with G = R·U⁻¹, and the error has
/// C = R − G·Gᵀ. Where R = β·I, each matrix is the one number.
/// </summary>
internal sealed class ArrayEstimator : IDisposable
{
    private readonly Arena _memory = new();
    private readonly Matrix _covariances;
    private readonly double[] _pilotSnrs;
    private readonly int[] _rowOf;

    // A row for each estimated user, with its G or C laid out by rows.
    private readonly Matrix _roots, _errors;

    /// <param name="network">The drop.</param>
    /// <param name="array">Which array.</param>
    /// <param name="pilots">Those whose users are estimated.</param>
    public ArrayEstimator(Network network, int array, IReadOnlySet<int> pilots)
    {
        (Array, Antennas) = (array, network.Equipment.Antennas[array]);
        (_covariances, _pilotSnrs) = (new Covariances(network).At(array, _memory), network.PilotSnrs(array));
        int[] estimated = [.. Enumerable.Range(0, network.Users).Where(user => pilots.Contains(network.Pilots[user]))];
        (_roots, _errors) = (_memory.Zeros(estimated.Length, Size * Size), _memory.Zeros(estimated.Length, Size * Size));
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

    public int Array { get; }

    public int Antennas { get; }

    /// <summary>Of each matrix: the antennas, or 1.</summary>
    public int Size => _covariances.Rows / 2;

    /// <summary>G.</summary>
    public Matrix Root(int user) => _roots.RowAsSquare(_rowOf[user], Size);

    /// <summary>ρ·χ = E‖ĥ‖².</summary>
    public double EstimatePower(int user) => Antennas / Size * Vectors.Dot(_roots.Row(_rowOf[user]), _roots.Row(_rowOf[user]));

    /// <summary>ρ·β.</summary>
    public double PilotSnr(int user) => _pilotSnrs[user];

    /// <summary>Σ C over some users, plus a multiple of the identity.</summary>
    public Matrix SumOfErrors(ReadOnlySpan<int> users, double ridge)
    {
        var sum = new Matrix(Size, Size);
        foreach (var user in users)
        {
            Vectors.AddScaled(sum.Data, 1, _errors.Row(_rowOf[user]));
        }

        for (var i = 0; i < Size; i++)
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
        Matrix throughErrors = arena.Zeros(_errors.Rows, outers.Rows), throughChannels = arena.Zeros(outers.Rows, isDrawn.Length);
        MatrixProduct.Add(throughErrors, 1, _errors, outers.Transposed);
        if (isDrawn.Contains(false))
        {
            var weights = new Matrix(2 * Size, outers.Rows);
            for (var row = 0; row < outers.Rows; row++)
            {
                Toeplitz.WriteWeights(outers.RowAsSquare(row, Size), symmetric: false, weights, row);
            }

            MatrixProduct.Add(throughChannels, 1, weights.Transposed, _covariances);
        }

        for (var row = 0; row < outers.Rows; row++)
        {
            var sum = sums.Row(row);
            for (var user = 0; user < sum.Length; user++)
            {
                // Where a beam has a null, rounding can leave a trace just below zero.
                sum[user] += Math.Max(0, isDrawn[user] ? throughErrors[_rowOf[user], row] : _pilotSnrs[user] * throughChannels[row, user]);
            }
        }
    }

    public void Dispose() => _memory.Dispose();

    private void Estimate(int[] onPilot)
    {
        using var arena = new Arena();
        var factor = Matrix.Identity(Size, arena);
        foreach (var user in onPilot)
        {
            var covariance = _errors.Row(_rowOf[user]);
            Toeplitz.FillRealForm(_errors.RowAsSquare(_rowOf[user], Size), _covariances, user);
            Vectors.Scale(covariance, _pilotSnrs[user], covariance);
            Vectors.AddScaled(factor.Data.AsSpan(0, covariance.Length), 1, covariance);
        }

        if (!Cholesky.Factor(factor))
        {
            throw new SingularPilotException(Array, onPilot.MaxBy(user => _pilotSnrs[user]));
        }

        var transposedRoot = arena.Zeros(Size, Size);
        foreach (var user in onPilot)
        {
            var error = _errors.RowAsSquare(_rowOf[user], Size);
            error.CopyTo(transposedRoot);
            Cholesky.SolveLower(factor, transposedRoot);
            transposedRoot.TransposeInto(Root(user));
            MatrixProduct.Add(error, -1, Root(user), transposedRoot);
        }
    }
}
