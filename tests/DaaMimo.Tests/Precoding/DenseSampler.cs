using System.Numerics;
using DaaMimo.Networks;
using DaaMimo.Numerics.Batches;
using DaaMimo.Precoding.Sampling;
using MathNet.Numerics.LinearAlgebra;

namespace DaaMimo.Tests.Precoding;

/// <summary>
/// The moments of one beam from the definitions, block by block in dense complex matrices, on the sampler's own normals.
/// Channels are not scaled, and covariances come from quadrature.
/// </summary>
internal sealed class DenseSampler(Network network, string scheme, bool instant, int blocks)
{
    private readonly Dictionary<(int, int), Matrix<Complex>> _covariances = [];

    private double Rho => Math.Pow(10, network.Radio.PilotSnrDb / 10);

    private IEnumerable<int> Everybody => Enumerable.Range(0, network.Users);

    /// <summary>m and s by receiver, L by array, and χ.</summary>
    public (double[] Means, double[] Variances, double[] Shares, double Chi) Moments(int user, int[] arrays)
    {
        var served = Everybody.Where(u => arrays.Any(array => network.Links.Find(u, array) >= 0)).ToList();
        var against = scheme is "l-mmse" or "mmse" ? [.. Everybody] : served;
        var r = Everybody.Select(u => Blocks(arrays, array => Covariance(array, u))).ToList();
        var estimators = Everybody.Select(u => r[u] * Blocks(arrays, array => Q(array, u)).Inverse()).ToList();
        var errors = Everybody.Select(u => r[u] - (estimators[u] * r[u])).ToList();
        var regularizer = against.Where(_ => scheme.EndsWith("mmse", StringComparison.Ordinal))
            .Aggregate(CreateMatrix.DenseIdentity<Complex>(r[0].RowCount) * (network.Radio.PilotLength / Rho), (sum, u) => sum + errors[u]);
        var receivedPilot = Everybody.Select(u => arrays.Select(array => Heard(array, u)).Aggregate((top, next) => top.Stack(next))).ToList();

        double[] means = new double[network.Users], squares = new double[network.Users], spent = new double[r[0].RowCount];
        for (var block = 0; block < blocks; block++)
        {
            var estimates = Everybody.Select(u => estimators[u] * receivedPilot[u].Column(block)).ToList();
            var h = CreateMatrix.DenseOfColumnVectors(against.Select(u => estimates[u]));
            var w = scheme == "mr" ? estimates[user]
                : scheme == "zf" ? (h * (h.ConjugateTranspose() * h).Inverse()).Column(against.IndexOf(user))
                : ((h * h.ConjugateTranspose()) + regularizer).Solve(estimates[user]);
            w = instant ? w / w.L2Norm() : w;
            spent = [.. spent.Zip(w, (sum, entry) => sum + Math.Pow(entry.Magnitude, 2))];
            foreach (var u in Everybody)
            {
                // A user on a pilot that the array does not listen to is independent of the beam.
                var (gain, listens) = (estimates[u].ConjugateDotProduct(w), against.Exists(v => network.Pilots[v] == network.Pilots[u]));
                means[u] += network.Pilots[u] == network.Pilots[user] ? gain.Real : 0;
                squares[u] += (listens ? Math.Pow(gain.Magnitude, 2) : 0) + w.ConjugateDotProduct((listens ? errors[u] : r[u]) * w).Real;
            }
        }

        var arrayOfRow = arrays.SelectMany(array => Enumerable.Repeat(array, network.Equipment.Antennas[array])).ToList();
        means = Array.ConvertAll(means, mean => mean / Math.Sqrt(blocks * spent.Sum()));
        return (
            means,
            [.. squares.Select((square, u) => (square / spent.Sum()) - (means[u] * means[u]))],
            Array.ConvertAll(arrays, array => spent.Where((_, row) => arrayOfRow[row] == array).Sum() / spent.Sum()),
            (estimators[user] * r[user]).Trace().Real);
    }

    private static Matrix<Complex> Blocks(int[] arrays, Func<int, Matrix<Complex>> block) => arrays.Select(block).Aggregate((all, next) => all.DiagonalStack(next));

    private Matrix<Complex> Covariance(int array, int user) =>
        _covariances.GetValueOrDefault((array, user)) ?? (_covariances[(array, user)] = DenseModel.Covariance(network, array, user));

    private Matrix<Complex> Q(int array, int user) => Everybody.Where(u => network.Pilots[u] == network.Pilots[user])
        .Aggregate(CreateMatrix.DenseIdentity<Complex>(network.Equipment.Antennas[array]) / Rho, (sum, u) => sum + Covariance(array, u));

    // What the array hears of the user's pilot in each block: T·L·z, where T makes every covariance real and L·Lᵀ = Tᴴ·Q·T.
    private Matrix<Complex> Heard(int array, int user)
    {
        var size = network.Equipment.Antennas[array];
        var turn = CreateMatrix.Dense(size, size, (p, q) => new Complex(p == q ? 1 : 0, p + q == size - 1 ? 1 : 0) / Math.Sqrt(2));
        var real = turn.ConjugateTranspose() * Q(array, user) * turn;
        Assert.True(real.Imaginary().L1Norm() <= 1e-12 * real.L1Norm());

        using var arena = new Arena();
        var batches = new BatchFactory(arena);
        var keys = new ulong[size];
        EstimateDraws.WriteKeys(network, array, network.Pilots[user], keys);
        var (normals, batch) = (new BatchNormals(keys, size, batches), batches.NewBatch(size, 1));
        var z = CreateMatrix.Dense(size, blocks, (antenna, block) =>
        {
            normals.Fill(batch, block);
            return batch[antenna, 0, 0];
        });
        return turn * real.Real().Cholesky().Factor.ToComplex() * z;
    }
}
