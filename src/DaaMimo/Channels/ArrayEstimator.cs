using DaaMimo.Networks;

namespace DaaMimo.Channels;

/// <summary>
/// One array's channels and estimates as functions of z ~ CN(0, I) and the phases, for the sampler. A pilot less its
/// lines of sight is ỹ = Uᵀ·z, with UᵀU = Q. Given that, a channel is μ·exp(jφ) + G·z with G = R·U⁻¹, which is its MMSE
/// estimate, plus an independent residual with the covariance R − G·Gᵀ. The chosen estimate is A·Uᵀ·z + Σ b·exp(jφ).
/// </summary>
internal sealed class ArrayEstimator : IDisposable
{
    private readonly Arena _arena = new();
    private readonly ChannelOptions _options;
    private readonly int[] _rowOf;
    private readonly MeanTerms?[] _terms;
    private readonly Dictionary<int, Matrix> _pilotRoots = [];

    // A row for each estimated user, with Gᵀ, with U·Aᵀ, and with the upper triangle of the residual's covariance.
    private readonly Matrix _channelRoots, _estimateRoots, _residuals;

    /// <param name="pilots">The users on these are estimated.</param>
    public ArrayEstimator(Network network, CovarianceModel model, int array, IReadOnlySet<int> pilots)
    {
        _options = network.Channel;
        Channels = model.At(array, _arena);
        var pilotOf = network.Links.PilotOf;
        int[] estimated = [.. Enumerable.Range(0, network.Users).Where(user => pilots.Contains(pilotOf[user]))];
        Matrix BlockForEach() => _arena.Zeros(estimated.Length, BlockSize * BlockSize);
        _channelRoots = BlockForEach();
        _residuals = _arena.Zeros(estimated.Length, Triangle.Count(BlockSize));
        _estimateRoots = _options.EstimatesAreMeans ? _channelRoots : BlockForEach();
        _terms = new MeanTerms?[network.Users];
        _rowOf = [.. Enumerable.Repeat(-1, network.Users)];
        for (var row = 0; row < estimated.Length; row++)
        {
            _rowOf[estimated[row]] = row;
        }

        foreach (var onPilot in estimated.GroupBy(user => pilotOf[user]))
        {
            _pilotRoots[onPilot.Key] = Estimate([.. onPilot]);
        }
    }

    public Covariances Channels { get; }

    public int Array => Channels.Array;

    public int Antennas => Channels.Antennas;

    public int BlockSize => Channels.BlockSize;

    /// <summary>U⁻¹.</summary>
    public Matrix InversePilotRoot(int pilot)
    {
        var inverse = Matrix.Identity(BlockSize, Arena.Heap);
        Cholesky.SolveUpper(_pilotRoots[pilot], inverse);
        return inverse;
    }

    /// <summary>G.</summary>
    public Matrix ChannelRoot(int user) => _channelRoots.RowAsSquare(_rowOf[user], BlockSize).Transposed;

    /// <summary>A·Uᵀ.</summary>
    public Matrix EstimateRoot(int user) => _estimateRoots.RowAsSquare(_rowOf[user], BlockSize).Transposed;

    /// <summary>A lower triangular root of the residual's covariance, loaded as far as rounding needs.</summary>
    public Matrix ResidualRoot(int user)
    {
        Matrix residual = Triangle.Unpack(_residuals.Row(_rowOf[user]), BlockSize), factor = new(BlockSize, BlockSize);
        var isZero = Vectors.Max(residual.Entries) <= 0;
        return isZero || Loading.Residual.Factor(residual, Channels.Scales[user] * Antennas, factor) is not null
            ? Matrix.From(BlockSize, BlockSize, (p, q) => q <= p ? factor[q, p] : 0)
            : throw new SingularPilotException(Channels, [user]);
    }

    /// <summary>The b of a user's estimate; null with no lines of sight.</summary>
    public MeanTerms? Terms(int user) => _terms[user];

    /// <summary>ρ·χ = E‖ĥ‖².</summary>
    public double EstimatePower(int user)
    {
        var root = _estimateRoots.Row(_rowOf[user]);
        Span<double> terms = _terms[user] is { } own ? own.Vectors.Entries : [];
        return Channels.TraceFactor * (Vectors.Dot(root, root) + Vectors.Dot(terms, terms));
    }

    /// <summary>Σ C over some users, where C = E[(h − ĥ)·(h − ĥ)ᴴ].</summary>
    /// <param name="weights">By user, for estimators whose estimates are the channels' means. Null for ones.</param>
    public Matrix SumOfErrors(int[] users, double[]? weights = null)
    {
        var residuals = new double[_residuals.Columns];
        foreach (var user in users)
        {
            Vectors.AddScaled(residuals, weights?[user] ?? 1, _residuals.Row(_rowOf[user]));
        }

        var sum = Triangle.Unpack(residuals, BlockSize);
        if (!_options.EstimatesAreMeans)
        {
            System.Array.ForEach(users, user => AddExcessError(sum, user));
        }

        return sum;
    }

    /// <summary>
    /// For each symmetric W, a row of <paramref name="outers"/>, adds what every user receives through the part of its
    /// channel that was not drawn: the residual for the users in <paramref name="isDrawn"/>, and all of it for the
    /// others, except a fixed line of sight.
    /// </summary>
    public void AddUndrawnPowers(Matrix sums, Matrix outers, bool[] isDrawn)
    {
        using var arena = new Arena();
        var weights = arena.Zeros(outers.Rows, _residuals.Columns);
        for (var row = 0; row < outers.Rows; row++)
        {
            Triangle.Pack(outers.RowAsSquare(row, BlockSize), weights.Row(row), offDiagonalFactor: 2);
        }

        var viaResiduals = arena.Zeros(_residuals.Rows, outers.Rows);
        MatrixProduct.Add(viaResiduals, 1, _residuals, weights.Transposed);
        var hasUndrawn = isDrawn.Contains(false);
        var viaCovariances = hasUndrawn ? Channels.BlockTraces(outers, arena) : default;
        var viaMeans = arena.Zeros(outers.Rows, isDrawn.Length);
        for (var row = 0; row < outers.Rows; row++)
        {
            if (hasUndrawn && _options.HasRandomPhases)
            {
                Channels.AddMeanTraces(viaMeans.Row(row), 1, outers.RowAsSquare(row, BlockSize));
            }

            // Where a beam has a null, rounding can leave a trace just below zero.
            var sum = sums.Row(row);
            for (var user = 0; user < sum.Length; user++)
            {
                sum[user] += Math.Max(0, isDrawn[user]
                    ? viaResiduals[_rowOf[user], row]
                    : (Channels.Scales[user] * viaCovariances[row, user]) + viaMeans[row, user]);
            }
        }
    }

    public void Dispose() => _arena.Dispose();

    /// <returns>U.</returns>
    private Matrix Estimate(int[] onPilot)
    {
        using var arena = new Arena();
        var pilot = new PilotEstimator(Channels, onPilot, _options, arena);
        Matrix root = pilot.Root(_arena), residual = arena.Zeros(BlockSize, BlockSize);
        foreach (var user in onPilot)
        {
            var transposedRoot = ChannelRoot(user).Transposed;
            if (_options.Estimator == Estimator.Perfect)
            {
                root.CopyTo(transposedRoot);
            }
            else
            {
                Channels.Block(user, residual).CopyTo(transposedRoot);
                Cholesky.SolveLower(root, transposedRoot);
                MatrixProduct.AddUpper(residual, -1, ChannelRoot(user), transposedRoot);
                Triangle.Pack(residual, _residuals.Row(_rowOf[user]));
            }

            var filter = _options.EstimatesAreMeans ? default : pilot.Filter(user);
            _terms[user] = pilot.Terms(user, filter);
            if (!_options.EstimatesAreMeans)
            {
                pilot.Apply(filter, pilot.Transpose(root)).TransposeInto(EstimateRoot(user).Transposed);
            }
        }

        return root;
    }

    // The second moment of the chosen estimate's difference from the MMSE one, which is independent of the residual.
    private void AddExcessError(Matrix sum, int user)
    {
        using var arena = new Arena();
        var difference = arena.Zeros(BlockSize, BlockSize);
        Vectors.Combine(difference.Entries, 1, _estimateRoots.Row(_rowOf[user]), -1, _channelRoots.Row(_rowOf[user]));
        MatrixProduct.Add(sum, 1, difference.Transposed, difference);
        if (_terms[user] is var (owners, vectors))
        {
            var missed = arena.Zeros(vectors.Rows, BlockSize);
            vectors.CopyTo(missed);
            Vectors.AddScaled(missed.RowRange(2 * owners.IndexOf(user), 2).Entries, -1, Channels.Mean(user).Entries);
            MatrixProduct.Add(sum, 1, missed.Transposed, missed);
        }
    }
}
