using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;
using MathNet.Numerics.LinearAlgebra.Complex;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace DaaMimo.Precoding.Simulation;

/// <summary>Every user's channel at one array, and some users' estimates, by antenna and realization.</summary>
internal sealed record DenseDraw(ComplexMatrix[] Channels, Dictionary<int, ComplexMatrix> Estimates);

/// <summary>
/// One array in plain dense complex matrices, for the simulation: it draws channels and estimates them from noisy
/// pilots. Channels are scaled by √ρ, so that the pilot's noise has unit power.
/// </summary>
internal sealed class DenseArray
{
    private readonly Network _network;
    private readonly Covariances _covariances;
    private readonly ComplexMatrix[] _roots;
    private readonly OrderedDictionary<int, ComplexMatrix> _filters = [];

    /// <param name="estimated">The users whose estimates its beams need.</param>
    public DenseArray(Network network, int array, int[] estimated)
    {
        _network = network;
        _covariances = new CovarianceModel(network).At(array, Arena.Heap);
        _roots = [.. Enumerable.Range(0, network.Users).Select(user => Root(Covariance(user)))];
        Array.ForEach(estimated, user => _filters[user] = Filter(user));
    }

    public int Index => _covariances.Array;

    public int Antennas => _covariances.Antennas;

    private DenseMatrix Identity => DenseMatrix.CreateIdentity(Antennas);

    private ChannelOptions Options => _network.Channel;

    // These estimators do not know the phases, so they take the pilot as it is received.
    private bool FiltersMeans => Options.Estimator is Estimator.Lmmse or Estimator.Ls;

    /// <summary>E[h·hᴴ].</summary>
    public ComplexMatrix SecondMoment(int user) => Covariance(user) + Outer(Mean(user));

    /// <summary>C = E[(h − ĥ)·(h − ĥ)ᴴ].</summary>
    public ComplexMatrix ErrorCovariance(int user)
    {
        if (Options.Estimator == Estimator.Perfect)
        {
            return new DenseMatrix(Antennas);
        }

        var a = _filters[user];
        var missed = Identity - a;
        var others = _network.Links.CopilotUsers[user];
        var disturbance = Sum(others.Select(Covariance)) + Identity;
        var passed = a * disturbance * a.ConjugateTranspose();
        var error = (missed * Covariance(user) * missed.ConjugateTranspose()) + passed;
        var leaked = others.Select(other => -(a * Mean(other)));
        ComplexMatrix[] means = FiltersMeans ? [missed * Mean(user), .. leaked] : [];
        var addCoherently = Options.HasFixedPhases && FiltersMeans;
        return error + Sum((addCoherently ? [means.Aggregate((x, y) => x + y)] : means).Select(Outer));
    }

    public DenseDraw Draw(int batch, int realizations)
    {
        var random = _network.Deployment.Random.ForChannels(Index, batch);
        var uplink = DrawUplink(random, realizations);
        if (_network.Transmission.PhaseErrorRad is not (> 0 and var deviation))
        {
            return uplink;
        }

        // The array does not know of its phase error, so the estimates are without it.
        var errors = DiagonalMatrix.Create(realizations, realizations, _ =>
            Complex.FromPolarCoordinates(1, deviation * random.Normal()));
        return uplink with { Channels = Array.ConvertAll(uplink.Channels, channel => channel * errors) };
    }

    private DenseDraw DrawUplink(RandomStream random, int realizations)
    {
        var scattered = Array.ConvertAll(_roots, root => root * Gaussian(root.ColumnCount));
        var rician = scattered.Select((h, user) => h + (Mean(user) * Phases()));
        var channels = Options.HasLinesOfSight ? [.. rician] : scattered;
        if (Options.Estimator == Estimator.Perfect)
        {
            return new(channels, _filters.Keys.ToDictionary(user => user, user => channels[user]));
        }

        // Users on one pilot are received in the same signal, noise included.
        var filtered = FiltersMeans ? channels : scattered;
        var receivedPilot = _filters.Keys.DistinctBy(user => _network.ByUser[user].Pilot).ToDictionary(
            user => _network.ByUser[user].Pilot,
            user => OnPilotOf(user).Aggregate(Gaussian(Antennas), (sum, sender) => sum + filtered[sender]));
        return new(channels, _filters.Keys.ToDictionary(user => user, user =>
            (_filters[user] * receivedPilot[_network.ByUser[user].Pilot]) + (channels[user] - filtered[user])));

        ComplexMatrix Phases() => DenseMatrix.Create(1, realizations, (_, _) =>
            Options.HasFixedPhases ? 1 : Complex.FromPolarCoordinates(1, Math.Tau * random.Uniform()));

        ComplexMatrix Gaussian(int rows)
        {
            var entries = new Complex[rows * realizations];
            for (var i = 0; i < entries.Length; i++)
            {
                entries[i] = random.ComplexNormal();
            }

            return new DenseMatrix(rows, realizations, entries);
        }
    }

    private static ComplexMatrix Outer(ComplexMatrix column) => column.ConjugateTransposeAndMultiply(column);

    /// <summary>A thin F with F·Fᴴ = R, by pivoted Cholesky, which stops at the rank of a singular R.</summary>
    private static DenseMatrix Root(ComplexMatrix covariance)
    {
        var size = covariance.RowCount;
        var left = Vectors.From(size, i => covariance[i, i].Real);
        var negligible = 1e-12 * left.Max();
        var columns = new List<Complex[]>();
        while (columns.Count < size && left.Max() is var pivot && pivot > negligible)
        {
            var row = Array.IndexOf(left, pivot);
            var column = covariance.Column(row).ToArray();
            for (var i = 0; i < size; i++)
            {
                foreach (var earlier in columns)
                {
                    column[i] -= earlier[i] * Complex.Conjugate(earlier[row]);
                }

                column[i] /= Math.Sqrt(pivot);
                left[i] -= (column[i] * Complex.Conjugate(column[i])).Real;
            }

            columns.Add(column);
        }

        return columns.Count == 0 ? new DenseMatrix(size, 1) : DenseMatrix.OfColumnArrays(columns);
    }

    private DenseMatrix Covariance(int user) =>
        DenseMatrix.Create(Antennas, Antennas, (p, q) => _covariances.Scales[user] * _covariances.Entry(user, p, q));

    private DenseMatrix Mean(int user) => DenseMatrix.Create(Antennas, 1, (p, _) => _covariances.LineOfSight(user, p));

    private ComplexMatrix Sum(IEnumerable<ComplexMatrix> terms) =>
        terms.Aggregate((ComplexMatrix)new DenseMatrix(Antennas), (sum, term) => sum + term);

    /// <summary>The A of the estimator's definition.</summary>
    private ComplexMatrix Filter(int user)
    {
        ComplexMatrix Known(int sender) =>
            Options.Estimator == Estimator.Lmmse ? SecondMoment(sender) : Covariance(sender);
        var q = Identity + Sum(OnPilotOf(user).Select(Known));
        return Options.Estimator switch
        {
            Estimator.Mmse or Estimator.Lmmse => q.Solve(Known(user)).ConjugateTranspose(),
            Estimator.EwMmse => DenseMatrix.OfDiagonalVector(Known(user).Diagonal().PointwiseDivide(q.Diagonal())),
            _ => Identity,
        };
    }

    private IEnumerable<int> OnPilotOf(int user) => _network.Links.CopilotUsers[user].Append(user);
}
