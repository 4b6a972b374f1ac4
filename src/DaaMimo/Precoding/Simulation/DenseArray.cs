using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;
using DaaMimo.Numerics;
using MathNet.Numerics.LinearAlgebra.Complex;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace DaaMimo.Precoding.Simulation;

/// <summary>
/// One array in plain dense complex matrices, for the simulation: it draws channels and estimates them from noisy
/// pilots. Channels are scaled by √ρ, so that the pilot's noise has unit power.
/// </summary>
internal sealed class DenseArray
{
    private readonly Network _network;
    private readonly int _antennas;
    private readonly ComplexMatrix[] _roots;
    private readonly ComplexMatrix[] _estimators;

    public DenseArray(Network network, int array, int[] served)
    {
        (_network, _antennas, Index, Served) = (network, network.Equipment.Antennas[array], array, served);
        var (columns, snrs) = (new Covariances(network).At(array), network.PilotSnrs(array));
        _roots = [.. Enumerable.Range(0, network.Users).Select(user => Root(Covariance(user)))];

        // W = R·Q⁻¹, from Q·Wᴴ = R.
        _estimators = Array.ConvertAll(served, user =>
            OnPilotOf(user).Aggregate((ComplexMatrix)DenseMatrix.CreateIdentity(_antennas), (q, sender) => q + Covariance(sender)).Solve(Covariance(user)).ConjugateTranspose());

        ComplexMatrix Covariance(int user) => DenseMatrix.Create(_antennas, _antennas, (p, q) =>
            Math.Abs(p - q) is var lag && lag < columns.Rows / 2 ? snrs[user] * new Complex(columns[lag, user], Math.Sign(p - q) * columns[(columns.Rows / 2) + lag, user]) : 0);
    }

    public int Index { get; }

    /// <summary>The users with a link to this array.</summary>
    public int[] Served { get; }

    /// <summary>Every user's channel and every served user's estimate, with a column for each realization.</summary>
    public (ComplexMatrix[] Channels, ComplexMatrix[] Estimates) Draw(int batch, int realizations)
    {
        var random = _network.Deployment.Draws.ForChannels(Index, batch);
        var channels = Array.ConvertAll(_roots, root => root * Gaussian(root.ColumnCount));

        // Users on one pilot are heard in the same signal, noise included.
        var heard = Served.DistinctBy(user => _network.Pilots[user])
            .ToDictionary(user => _network.Pilots[user], user => OnPilotOf(user).Aggregate(Gaussian(_antennas), (sum, sender) => sum + channels[sender]));
        return (channels, [.. Served.Select((user, i) => _estimators[i] * heard[_network.Pilots[user]])]);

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

    /// <summary>A thin F with F·Fᴴ = R, by Cholesky's method with pivoting, which stops at the rank of a singular R.</summary>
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

    private IEnumerable<int> OnPilotOf(int user) => _network.Links.Sharers[user].Append(user);
}
