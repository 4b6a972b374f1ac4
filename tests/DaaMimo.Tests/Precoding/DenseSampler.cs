using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding;
using DaaMimo.Precoding.Sampling;
using MathNet.Numerics.LinearAlgebra;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace DaaMimo.Tests.Precoding;

/// <summary>
/// The moments of one beam from the definitions, block by block in dense complex matrices, on the sampler's own
/// normals. Channels are not scaled, and covariances come from quadrature.
/// </summary>
internal sealed class DenseSampler(Network network, string scheme, bool instant, int blocks)
{
    private readonly Dictionary<(int, int), Dense> _covariances = [];
    private readonly Dictionary<(int, int), Pair> _pairs = [];

    /// <summary>Those of an optimal scheme.</summary>
    public PrecoderPrices Prices { get; init; }

    /// <summary>From a beam and the estimates that it may use, by antenna and user, another beam.</summary>
    public Func<Column, Dense, Column> Change { get; set; } = (w, _) => w;

    private double Rho => Math.Pow(10, network.Radio.PilotSnrDb / 10);

    private bool IsFixed => network.Channel.HasFixedPhases;

    private bool IsPerfect => network.Channel.Estimator == Estimator.Perfect;

    private IEnumerable<int> Everybody => Enumerable.Range(0, network.Users);

    /// <summary>m and s by receiver, L by array, and χ.</summary>
    public (Complex[] Means, double[] Variances, double[] Shares, double Chi) Moments(int user, int[] arrays)
    {
        var served = Everybody.Where(u => arrays.Any(array => network.Links.Find(u, array) >= 0)).ToList();
        var against = scheme is "l-mmse" or "mmse" || Prices is not null ? [.. Everybody] : served;
        var pairs = Everybody.Select(u => arrays.Select(array => PairOf(array, u)).Aggregate(Pair.Stack)).ToList();
        var size = pairs[0].Error.RowCount;
        var regularizer = against.Where(_ => scheme.EndsWith("mmse", StringComparison.Ordinal)).Select(u => pairs[u].Error)
            .Concat(Everybody.Except(served).Where(_ => scheme == "s-mmse").Select(u => pairs[u].Whole))
            .Aggregate(Identity(size) * (network.Radio.PilotLength / Rho), (sum, term) => sum + term);

        var arrayOfRow = arrays.SelectMany(array => Enumerable.Repeat(array, network.Equipment.Antennas[array])).ToList();
        var means = new Complex[network.Users];
        double[] squares = new double[network.Users], spent = new double[size];
        for (var block = 0; block < blocks; block++)
        {
            var h = CreateMatrix.DenseOfColumnVectors(against.Select(u => pairs[u].Estimates.Column(block)));
            var own = pairs[user].Estimates.Column(block);
            var w = Prices is not null ? Change(Priced(h), h)
                : scheme == "mr" ? own
                : scheme == "zf" ? (h * (h.ConjugateTranspose() * h).Inverse()).Column(against.IndexOf(user))
                : ((h * h.ConjugateTranspose()) + regularizer).Solve(own);
            w = instant ? w / w.L2Norm() : w;
            spent = [.. spent.Zip(w, (sum, entry) => sum + Math.Pow(entry.Magnitude, 2))];
            foreach (var u in Everybody)
            {
                // A user on a pilot that the array does not listen to is independent of the beam.
                var (given, rest) = against.Exists(v => SharePilot(u, v))
                    ? (pairs[u].Expected.Column(block), pairs[u].Residual)
                    : (pairs[u].Constant.Column(0), pairs[u].Varying);
                var gain = given.ConjugateDotProduct(w);
                means[u] += !IsFixed && !SharePilot(u, user) ? 0 : network.Channel.MeanGains.AreComplex ? gain : gain.Real;
                squares[u] += Math.Pow(gain.Magnitude, 2) + w.ConjugateDotProduct(rest * w).Real;
            }
        }

        var turn = Complex.FromPolarCoordinates(1 / Math.Sqrt(blocks * spent.Sum()), -means[user].Phase);
        means = Array.ConvertAll(means, mean => mean * turn);
        return (
            means,
            [.. squares.Select((square, u) => (square / spent.Sum()) - Math.Pow(means[u].Magnitude, 2))],
            Array.ConvertAll(arrays, array => spent.Where((_, row) => arrayOfRow[row] == array).Sum() / spent.Sum()),
            pairs[user].Chi);

        Column Priced(Dense h)
        {
            var ridge = CreateMatrix.DenseDiagonal<Complex>(size, size, row => Prices.Mu[arrayOfRow[row]] / Rho);
            var z = ridge + Sum(Everybody.Select(u => Prices.Lambda[u] * (Outer(h.Column(u).ToColumnMatrix()) + pairs[u].Error)));
            var terms = Prices.WeightsOf(network.Links.Find(user, arrays[0]), user)
                .Select(entry => h.Column(entry.User) * entry.Weight * Math.Sqrt(Prices.Lambda[entry.User]));
            return z.Solve(terms.Aggregate((sum, term) => sum + term));
        }
    }

    private static Dense Identity(int size) => CreateMatrix.DenseIdentity<Complex>(size);

    private static Dense Outer(Dense x) => x * x.ConjugateTranspose();

    private static Dense Sum(IEnumerable<Dense> terms) => terms.Aggregate((sum, term) => sum + term);

    private bool SharePilot(int u, int v) => IsPerfect ? u == v : network.ByUser[u].Pilot == network.ByUser[v].Pilot;

    private Dense Covariance(int array, int user) => _covariances.GetValueOrDefault((array, user))
        ?? (_covariances[(array, user)] = DenseModel.Covariance(network, array, user));

    private Pair PairOf(int array, int user)
    {
        if (_pairs.TryGetValue((array, user), out var known))
        {
            return known;
        }

        var onPilot = Everybody.Where(u => SharePilot(u, user)).ToList();
        Dense Mu(int u) => DenseModel.LineOfSight(network, array, u);
        Dense r = Covariance(array, user), identity = Identity(r.RowCount);
        var q = Sum(onPilot.Select(u => Covariance(array, u))) + (identity * (IsPerfect ? 0 : 1 / Rho));
        var mmse = IsPerfect ? identity : r * q.Inverse();
        var a = network.Channel.Estimator switch
        {
            Estimator.EwMmse => CreateMatrix.DenseOfDiagonalVector(r.Diagonal().PointwiseDivide(q.Diagonal())),
            Estimator.Lmmse => (r + Outer(Mu(user))) * (q + Sum(onPilot.Select(u => Outer(Mu(u))))).Inverse(),
            Estimator.Ls => identity,
            _ => mmse,
        };
        Dense Own(int u) => Mu(u) * (u == user ? 1 : 0);
        Dense B(int u) => network.Channel.Estimator is Estimator.Lmmse or Estimator.Ls ? a * Mu(u) : Own(u);
        Dense SecondMoment(Func<int, Dense> term) =>
            IsFixed ? Outer(Sum(onPilot.Select(term))) : Sum(onPilot.Select(u => Outer(term(u))));

        var heard = Heard(array, user, q);
        var filtered = a * q * a.ConjugateTranspose();
        return _pairs[(array, user)] = new(
            Estimates: (a * heard) + Sum(onPilot.Select(u => B(u) * Phases(array, u))),
            Expected: (mmse * heard) + (Mu(user) * Phases(array, user)),
            Constant: Mu(user) * (IsFixed ? 1 : 0),
            Residual: r - (mmse * r),
            Varying: r + (Outer(Mu(user)) * (IsFixed ? 0 : 1)),
            Whole: r + Outer(Mu(user)),
            Error: r - (a * r) - (r * a.ConjugateTranspose()) + filtered + SecondMoment(u => Own(u) - B(u)),
            Chi: (filtered + SecondMoment(B)).Trace().Real);
    }

    private Dense Phases(int array, int user) =>
        Normals([EstimateDraws.PhaseKey(network, array, user)]).Map(z => IsFixed ? 1 : z / z.Magnitude);

    // The pilot less its lines of sight, in each block: T·L·z with L·Lᴴ = Tᴴ·Q·T. T makes a uniform array's Q real.
    private Dense Heard(int array, int user, Dense q)
    {
        var size = q.RowCount;
        var turn = CovarianceModel.IsDense(network.Channel)
            ? Identity(size)
            : CreateMatrix.Dense(size, size, (i, j) => new Complex(i == j ? 1 : 0, i + j == size - 1 ? 1 : 0) / Math.Sqrt(2));
        var turned = turn.ConjugateTranspose() * q * turn;
        var root = ((turned + turned.ConjugateTranspose()) / 2).Cholesky().Factor;
        return turn * root * Normals(EstimateDraws.PilotKeys(network, array, network.Links.PilotOf[user]));
    }

    private Dense Normals(ulong[] keys)
    {
        using var arena = new Arena();
        var batches = new BatchFactory(arena);
        var (normals, batch) = (new BatchNormals(keys, keys.Length, batches), batches.NewBatch(keys.Length, 1));
        return CreateMatrix.Dense(keys.Length, blocks, (row, block) =>
        {
            normals.Fill(batch, block);
            return batch[row, 0, 0];
        });
    }

    /// <summary>One user's channel at some arrays. The first two have a column for each block.</summary>
    /// <param name="Expected">The channel's mean, given the pilot and the phases. Residual is its covariance.</param>
    /// <param name="Constant">The channel's mean, given nothing. Varying is its covariance.</param>
    private sealed record Pair(
        Dense Estimates, Dense Expected, Dense Constant, Dense Residual, Dense Varying, Dense Whole, Dense Error, double Chi)
    {
        public static Pair Stack(Pair x, Pair y) => new(
            x.Estimates.Stack(y.Estimates),
            x.Expected.Stack(y.Expected),
            x.Constant.Stack(y.Constant),
            x.Residual.DiagonalStack(y.Residual),
            x.Varying.DiagonalStack(y.Varying),
            x.Whole.DiagonalStack(y.Whole),
            x.Error.DiagonalStack(y.Error),
            x.Chi + y.Chi);
    }
}
