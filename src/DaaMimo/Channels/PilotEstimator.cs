using System.Numerics;

namespace DaaMimo.Channels;

/// <summary>A user is so strong at an array that rounding has made its pilot's covariance indefinite.</summary>
internal sealed class SingularPilotException(Covariances channels, IEnumerable<int> onPilot) : Exception
{
    public (int Array, int User) Pair { get; } = (channels.Array, onPilot.MaxBy(user => channels.PilotSnrs[user]));
}

/// <summary>The terms b_k·exp(jφ_k) that lines of sight add to an estimate. Under fixed phases they are one.</summary>
/// <param name="Users">Whose phase each term has.</param>
/// <param name="Vectors">Two rows for each term, as in <see cref="Covariances.LinesOfSight"/>.</param>
internal sealed record MeanTerms(int[] Users, Matrix Vectors);

/// <summary>
/// What maximum ratio needs of some users' estimates ĥ = A·ỹ + Σ b_k·exp(jφ_k), with Φ = E[ĥ·ĥᴴ]. Rows are these
/// users, and columns the receivers u.
/// </summary>
/// <param name="Powers">tr Φ.</param>
/// <param name="ViaCovariances">tr(R̃_u·Φ).</param>
/// <param name="Trace">tr(A·R_u), for a user and a receiver on its pilot.</param>
internal sealed record EstimateMoments(double[] Powers, Matrix ViaCovariances, Func<int, int, Complex> Trace)
{
    /// <summary>μ_uᴴ·A·Q·Aᴴ·μ_u, if there are lines of sight.</summary>
    public Matrix ViaMeans { get; init; }

    /// <summary>Each user's b, if there are lines of sight.</summary>
    public MeanTerms[]? Terms { get; init; }
}

/// <summary>
/// The linear estimators ĥ = A·ỹ + Σ b_k·exp(jφ_k) of the users on one pilot, in dense blocks. ỹ is the received pilot
/// less its lines of sight. Perfect knowledge is A = I on a noiseless pilot of one's own.
/// </summary>
internal sealed class PilotEstimator
{
    private readonly Covariances _channels;
    private readonly int[] _onPilot;
    private readonly Estimator _estimator;
    private readonly bool _hasFixedPhases;
    private readonly Arena _arena;

    // Of Q, or under lmmse of Q with the lines of sight.
    private Matrix? _factor;

    public PilotEstimator(Covariances channels, int[] onPilot, Networks.ChannelOptions options, Arena arena)
    {
        _channels = channels;
        _onPilot = onPilot;
        _estimator = options.Estimator;
        _hasFixedPhases = options.HasFixedPhases;
        _arena = arena;
        Q = _estimator == Estimator.Perfect ? NewBlock() : Matrix.Identity(channels.BlockSize, arena);
        channels.AddBlocks(Q, onPilot, withMeans: false);
    }

    /// <summary>The covariance of ỹ.</summary>
    public Matrix Q { get; }

    private bool IsDiagonal => _estimator is not (Estimator.Mmse or Estimator.Lmmse);

    // These do not know the phases, so they filter the lines of sight too.
    private bool FiltersMeans => _estimator is Estimator.Lmmse or Estimator.Ls;

    /// <summary>The moments of one user's estimate, for any form of covariance and any estimator.</summary>
    public EstimateMoments Moments(int user)
    {
        var filter = Filter(user);
        var moment = Apply(filter, Transpose(Apply(filter, Q)));
        var viaMeans = _arena.Zeros(1, _channels.Users);
        var terms = Terms(user, filter);
        if (terms is not null)
        {
            _channels.AddMeanTraces(viaMeans.Entries, _channels.TraceFactor, moment);
            MatrixProduct.Add(moment, 1, terms.Vectors.Transposed, terms.Vectors);
        }

        Vectors.Scale(moment.Entries, _channels.TraceFactor, moment.Entries);
        var power = Enumerable.Range(0, moment.Rows).Sum(p => moment[p, p]);
        var block = NewBlock();
        var viaCovariances = _channels.BlockTraces(moment.AsOneRow(), _arena);
        return new([power], viaCovariances, (_, other) => _channels.Trace(filter, _channels.Block(other, block)))
        {
            ViaMeans = viaMeans,
            Terms = terms is null ? null : [terms],
        };
    }

    /// <summary>The upper triangular U with UᵀU = Q, so that ỹ = Uᵀ·z with z ~ CN(0, I).</summary>
    public Matrix Root(Arena arena)
    {
        var root = arena.Zeros(Q.Rows, Q.Rows);
        var scale = _estimator == Estimator.Perfect ? Vectors.Max(Q.Entries) : 0;
        var isZero = _estimator == Estimator.Perfect && scale == 0;
        if (!isZero && Loading.NoiselessPilot.Factor(Q, scale, root) is null)
        {
            throw new SingularPilotException(_channels, _onPilot);
        }

        root.ClearBelowDiagonal();
        return root;
    }

    /// <summary>A.</summary>
    public Matrix Filter(int user)
    {
        var filter = IsDiagonal ? Matrix.Identity(_channels.BlockSize, _arena) : NewBlock();
        if (_estimator == Estimator.EwMmse)
        {
            // A block of a structured array has a constant diagonal in the antennas' basis, and so in any.
            for (var i = 0; i < filter.Rows; i++)
            {
                var antenna = i * _channels.Antennas / filter.Rows;
                double Power(int sender) => _channels.Scales[sender] * _channels.Entry(sender, antenna, antenna).Real;
                filter[i, i] = Power(user) / (1 + _onPilot.Sum(Power));
            }
        }
        else if (!IsDiagonal)
        {
            _channels.AddBlocks(filter, [user], withMeans: FiltersMeans);
            Cholesky.SolveLower(_factor ??= Factor(), filter);
            Cholesky.SolveUpper(_factor.Value, filter);
            filter = Transpose(filter);
        }

        return filter;
    }

    /// <summary>A·X.</summary>
    public Matrix Apply(Matrix filter, Matrix x)
    {
        var product = _arena.Zeros(x.Rows, x.Columns);
        if (!IsDiagonal)
        {
            MatrixProduct.Add(product, 1, filter, x);
            return product;
        }

        for (var i = 0; i < x.Rows; i++)
        {
            Vectors.Scale(product.Row(i), filter[i, i], x.Row(i));
        }

        return product;
    }

    /// <summary>The b of a user's estimate; null with no lines of sight.</summary>
    public MeanTerms? Terms(int user, Matrix filter)
    {
        if (_channels.LinesOfSight is null || !FiltersMeans)
        {
            return _channels.LinesOfSight is null ? null : new([user], _channels.Mean(user));
        }

        int[] owners = _hasFixedPhases ? [user] : _onPilot;
        var vectors = new Matrix(2 * owners.Length, _channels.BlockSize);
        foreach (var (k, sender) in _onPilot.Index())
        {
            var term = vectors.RowRange(_hasFixedPhases ? 0 : 2 * k, 2);
            MatrixProduct.Add(term, 1, _channels.Mean(sender), filter.Transposed);
        }

        return new(owners, vectors);
    }

    public Matrix Transpose(Matrix matrix)
    {
        var transposed = NewBlock();
        matrix.TransposeInto(transposed);
        return transposed;
    }

    private Matrix NewBlock() => _arena.Zeros(_channels.BlockSize, _channels.BlockSize);

    private Matrix Factor()
    {
        var factor = Matrix.Identity(_channels.BlockSize, _arena);
        _channels.AddBlocks(factor, _onPilot, withMeans: FiltersMeans);
        return Cholesky.Factor(factor) ? factor : throw new SingularPilotException(_channels, _onPilot);
    }
}
