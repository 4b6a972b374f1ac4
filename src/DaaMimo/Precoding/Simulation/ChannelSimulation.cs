using System.Numerics;
using System.Runtime.InteropServices;
using DaaMimo.Networks;
using DaaMimo.Numerics;

namespace DaaMimo.Precoding.Simulation;

/// <summary>
/// Draws channels, estimates and precodes, and so samples g_uv = Σ ν_e·h_uaᴴ·ĥ_e over v's links, in units of the noise.
/// It knows ν, and nothing of χ, ζ or ξ.
/// </summary>
internal sealed class ChannelSimulation
{
    private const int Batch = 100;

    private readonly Network _network;
    private readonly double[][] _nu;

    // By allocation, then user and realization: Re g_uu, and Σ_v |g_uv|².
    private readonly Matrix[] _wanted, _total;

    /// <param name="network">The drop.</param>
    /// <param name="nu">For each allocation, ν of each link. All allocations meet the same channels.</param>
    /// <param name="realizations">How many times to draw the channels.</param>
    /// <param name="workers">The threads to use.</param>
    /// <param name="advance">Told each further share of the work that is done.</param>
    public ChannelSimulation(Network network, double[][] nu, int realizations, Workers workers, Action<double>? advance = null)
    {
        // The batches fill the cores, and MathNet's own threads would go past --threads.
        MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
        (_network, _nu) = (network, nu);
        _wanted = Array.ConvertAll(nu, _ => new Matrix(network.Users, realizations));
        _total = Array.ConvertAll(nu, _ => new Matrix(network.Users, realizations));

        var deployment = network.Deployment;
        var batches = (realizations + Batch - 1) / Batch;
        for (var cell = 0; cell < deployment.Cells.Count; cell++)
        {
            var (users, indices) = (deployment.UsersOfCell[cell], deployment.ArraysOfCell[cell]);
            var arrays = new DenseArray[users.Length == 0 ? 0 : indices.Length];
            workers.For(arrays.Length, double.MaxValue, i => arrays[i] = new(network, indices[i], Array.FindAll(users, user => network.Links.Find(user, indices[i]) >= 0)));
            workers.For(batches, double.MaxValue, batch =>
            {
                SampleCell(arrays, users.Length, batch, Math.Min(Batch, realizations - (batch * Batch)));
                advance?.Invoke(1.0 / batches / deployment.Cells.Count);
            });
        }
    }

    public static double EstimateBytes(Deployment deployment, double antennas, double policies, int realizations, int threads)
    {
        double users = deployment.Users.Length;
        double cellArrays = deployment.ArraysOfCell.Max(arrays => arrays.Length), cellUsers = deployment.UsersOfCell.Max(members => members.Length);
        return 16 * ((policies * users * realizations) + (cellArrays * (users + cellUsers) * antennas * antennas) + (threads * Batch * users * ((2 * antennas) + (policies * cellUsers))));
    }

    public SimulatedSinr Estimate(int allocation, int user) => SimulatedSinr.From(_wanted[allocation].Row(user).ToArray(), _total[allocation].Row(user).ToArray());

    private void SampleCell(DenseArray[] arrays, int cellUsers, int batch, int count)
    {
        // g by allocation and the cell's user, then by receiver and realization.
        var g = Array.ConvertAll(_nu, _ => Enumerable.Range(0, cellUsers).Select(_ => new Complex[_network.Users * count]).ToArray());
        var toNoiseUnits = Decibels.ToLinear((_network.DownlinkSnrDb / 2) - _network.Radio.PilotSnrDb);
        var products = new Complex[_network.Users * count];
        foreach (var array in arrays)
        {
            var (channels, estimates) = array.Draw(batch, count);
            var channelEntries = Array.ConvertAll(channels, channel => channel.AsColumnMajorArray());
            foreach (var (user, estimate) in array.Served.Zip(estimates))
            {
                InnerProducts(channelEntries, estimate.AsColumnMajorArray(), count, products);
                for (var allocation = 0; allocation < _nu.Length; allocation++)
                {
                    var nu = _nu[allocation][_network.Links.Find(user, array.Index)];
                    Vectors.AddScaled(AsReals(g[allocation][_network.Deployment.Users[user].Slot]), nu * toNoiseUnits, AsReals(products));
                }
            }
        }

        foreach (var user in arrays.SelectMany(array => array.Served).Distinct())
        {
            for (var allocation = 0; allocation < _nu.Length; allocation++)
            {
                var gains = g[allocation][_network.Deployment.Users[user].Slot];
                for (var i = 0; i < gains.Length; i++)
                {
                    var (receiver, realization) = (i / count, (batch * Batch) + (i % count));
                    _total[allocation][receiver, realization] += (gains[i].Real * gains[i].Real) + (gains[i].Imaginary * gains[i].Imaginary);
                    _wanted[allocation][receiver, realization] += receiver == user ? gains[i].Real : 0;
                }
            }
        }
    }

    // hᴴ·ĥ for each receiver and realization. Its real part is h·ĥ read as real vectors, and its imaginary part h·(−j·ĥ).
    private static void InnerProducts(Complex[][] channels, Complex[] estimate, int count, Complex[] products)
    {
        var turned = Array.ConvertAll(estimate, entry => new Complex(entry.Imaginary, -entry.Real));
        var length = 2 * estimate.Length / count;
        for (var i = 0; i < products.Length; i++)
        {
            var column = (i % count * length)..((i % count * length) + length);
            var h = AsReals(channels[i / count])[column];
            products[i] = new(Vectors.Dot(h, AsReals(estimate)[column]), Vectors.Dot(h, AsReals(turned)[column]));
        }
    }

    private static Span<double> AsReals(Complex[] entries) => MemoryMarshal.Cast<Complex, double>(entries.AsSpan());
}
