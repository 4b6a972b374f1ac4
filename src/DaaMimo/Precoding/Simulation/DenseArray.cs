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
    private readonly OrderedDictionary<int, ComplexMatrix> _estimators = [];

    /// <param name="estimated">The users whose estimates its beams need.</param>
    public DenseArray(Network network, int array, int[] estimated)
    {
        _network = network;
        _covariances = new CovarianceModel(network).At(array, Arena.Heap);
        _roots = [.. Enumerable.Range(0, network.Users).Select(user => Root(Covariance(user)))];
        foreach (var user in estimated)
        {
            // W = R·Q⁻¹, from Q·Wᴴ = R.
            ComplexMatrix noise = DenseMatrix.CreateIdentity(Antennas);
            var q = OnPilotOf(user).Aggregate(noise, (sum, sender) => sum + Covariance(sender));
            _estimators[user] = q.Solve(Covariance(user)).ConjugateTranspose();
        }
    }

    public int Index => _covariances.Array;

    public int Antennas => _covariances.Antennas;

    /// <summary>C = R − W·R.</summary>
    public ComplexMatrix ErrorCovariance(int user) => Covariance(user) - (_estimators[user] * Covariance(user));

    public DenseDraw Draw(int batch, int realizations)
    {
        var random = _network.Deployment.Random.ForChannels(Index, batch);
        var channels = Array.ConvertAll(_roots, root => root * Gaussian(root.ColumnCount));

        // Users on one pilot are received in the same signal, noise included.
        var receivedPilot = _estimators.Keys.DistinctBy(user => _network.Pilots[user]).ToDictionary(
            user => _network.Pilots[user],
            user => OnPilotOf(user).Aggregate(Gaussian(Antennas), (sum, sender) => sum + channels[sender]));
        var estimates = _estimators.ToDictionary(w => w.Key, w => w.Value * receivedPilot[_network.Pilots[w.Key]]);
        return new(channels, estimates);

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

    /// <summary>A thin F with F·Fᴴ = R, by pivoted Cholesky, which stops at the rank of a singular R.</summary>
    private static DenseMatrix Root(ComplexMatrix covariance)
    {
        var size = covariance.RowCount;
        var left = Vectors.From(size, i => covariance[i, i].Real);
        var negligible = 1e-12 * left[0];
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
        DenseMatrix.Create(Antennas, Antennas, (p, q) => _covariances.PilotSnrs[user] * _covariances.Entry(user, p, q));

    private IEnumerable<int> OnPilotOf(int user) => _network.Links.CopilotUsers[user].Append(user);
}
