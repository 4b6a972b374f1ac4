using System.Numerics;
using DaaMimo.Networks;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace DaaMimo.Tests.Precoding;

/// <summary>The model as it is written down: covariances by quadrature, and dense complex matrices.</summary>
internal sealed class DenseModel
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 32);
    private readonly Network _network;

    public DenseModel(Scenario scenario, Network network)
    {
        _network = network;
        var links = network.Links;
        var rho = network.Radio.PilotLength * Math.Pow(10, (scenario.Get(Keys.PilotPowerDbm) - scenario.Get(Keys.NoisePowerDbm)) / 10);
        Noise = Math.Pow(10, (scenario.Get(Keys.NoisePowerDbm) - scenario.Get(Keys.CellPowerDbm)) / 10);
        (Chi, Zeta, Xi) = (new double[links.Count], new double[links.Count, network.Users], new double[links.Count, network.Users]);
        foreach (var onArray in Enumerable.Range(0, links.Count).GroupBy(link => links.ArrayOf[link]))
        {
            var r = Enumerable.Range(0, network.Users).Select(user => Covariance(network, onArray.Key, user)).ToList();
            foreach (var link in onArray)
            {
                var v = links.UserOf[link];
                var q = r.Where((_, u) => network.ByUser[u].Pilot == network.ByUser[v].Pilot).Aggregate(CreateMatrix.DenseIdentity<Complex>(r[0].RowCount) / rho, (sum, term) => sum + term);
                var w = q.Solve(r[v]).ConjugateTranspose();
                var estimate = w * q * w.ConjugateTranspose();
                Chi[link] = Trace(w, r[v]);
                for (var u = 0; u < network.Users; u++)
                {
                    Zeta[link, u] = Trace(estimate, r[u]);
                    Xi[link, u] = u != v && network.ByUser[u].Pilot == network.ByUser[v].Pilot ? Trace(w, r[u]) : 0;
                }
            }
        }
    }

    public double Noise { get; }

    public double[] Chi { get; }

    public double[,] Zeta { get; }

    public double[,] Xi { get; }

    public double Sinr(int user, double[] nu)
    {
        var byUser = Enumerable.Range(0, nu.Length).ToLookup(link => _network.Links.UserOf[link]);
        var interference = byUser.Sum(links => links.Sum(e => nu[e] * nu[e] * Zeta[e, user]) + Math.Pow(links.Sum(e => nu[e] * Xi[e, user]), 2));
        return Math.Pow(byUser[user].Sum(e => nu[e] * Chi[e]), 2) / (interference + Noise);
    }

    private static double Trace(Matrix<Complex> a, Matrix<Complex> b) => a.PointwiseMultiply(b.Transpose()).RowSums().Sum().Real;

    /// <summary>μ, as a column.</summary>
    public static Matrix<Complex> LineOfSight(Network network, int array, int user)
    {
        var (size, gain) = (network.Equipment.Antennas[array], Math.Pow(10, network.GainDb(array, user) / 10));
        var k = network.ByUser[user].KFactor?[array] ?? 0;
        var (azimuth, elevation) = (network.ByUser[user].AngleDeg[array] * Math.PI / 180, Elevation(network, array, user) ?? 0);
        return Math.Sqrt(gain) * (network.ByUser[user].OwnChannel?.Means is { } own
            ? CreateMatrix.DenseOfColumnMajor(size, 1, own.Row(array).AsComplex().ToArray())
            : Math.Sqrt(k / (1 + k)) * CreateMatrix.DenseOfColumnMajor(size, 1, Response(network, array, azimuth, elevation)));
    }

    public static Matrix<Complex> Covariance(Network network, int array, int user)
    {
        var (size, gain) = (network.Equipment.Antennas[array], Math.Pow(10, network.GainDb(array, user) / 10));
        return gain / (1 + (network.ByUser[user].KFactor?[array] ?? 0)) * (
            network.ByUser[user].OwnChannel is { } own ? CreateMatrix.Dense(size, size, (p, q) => own.Covariances.Row(array).AsComplex()[(p * size) + q])
            : network.Scattering.Model == ChannelModel.Uncorrelated ? CreateMatrix.DenseIdentity<Complex>(size)
            : LocalScattering(network, array, user));
    }

    private static double? Elevation(Network network, int array, int user) =>
        network.Equipment.Rows[array] == 1 && network.Scattering.ElevationSpreadDeg is null
            ? null
            : Math.Atan2(network.Equipment.HeightsM[array], network.Deployment.Offset(array, user).Length);

    private static Complex[] Response(Network network, int array, double azimuth, double elevation)
    {
        var columns = network.Equipment.Antennas[array] / network.Equipment.Rows[array];
        var (across, down) = (Math.Sin(azimuth) * Math.Cos(elevation), Math.Sin(elevation));
        var step = 2 * Math.PI * network.Scattering.SpacingWavelengths;
        var response = new Complex[network.Equipment.Antennas[array]];
        for (var p = 0; p < response.Length; p++)
        {
            response[p] = Complex.FromPolarCoordinates(1, step * ((p % columns * across) - (p / columns * down)));
        }

        return response;
    }

    private static Matrix<Complex> LocalScattering(Network network, int array, int user)
    {
        var (model, spreadDeg, ringRadiusM, elevationSpreadDeg, spacing) = network.Scattering;
        var size = network.Equipment.Antennas[array];
        var spread = ringRadiusM is { } radius
            ? Math.Atan(radius / double.Hypot(network.Deployment.Offset(array, user).Length, network.Equipment.HeightsM[array]))
            : spreadDeg * Math.PI / 180;

        // Each density is even, in units of the spread, and negligible past its reach.
        var (reach, density) = model switch
        {
            ChannelModel.Gaussian => (9, x => Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI)),
            ChannelModel.Laplace => (26, x => Math.Exp(-Math.Sqrt(2) * x) / Math.Sqrt(2)),
            _ => (1, new Func<double, double>(_ => 0.5)),
        };
        IEnumerable<(double Deviation, double Weight)> Nodes(double width)
        {
            var panels = reach + (int)(reach * width * spacing * size / 3);
            return from panel in Enumerable.Range(0, panels)
                   from node in Rule.Abscissas.Zip(Rule.Weights)
                   from sign in new[] { -1, 1 }
                   let x = (panel + node.First) * reach / panels
                   select (sign * x * width, node.Second * reach / panels * density(x));
        }

        var elevations = elevationSpreadDeg is { } deg ? Nodes(deg * Math.PI / 180).ToList() : [(0, 1)];
        var (azimuth, elevation) = (network.ByUser[user].AngleDeg[array] * Math.PI / 180, Elevation(network, array, user) ?? 0);

        // The first column gives all of a line's matrix.
        var isLine = network.Equipment.Rows[array] == 1;
        var sum = new Complex[size, isLine ? 1 : size];
        foreach (var (deviation, weight) in Nodes(spread))
        {
            foreach (var (tilt, share) in elevations)
            {
                var response = Response(network, array, azimuth + deviation, elevation + tilt);
                for (var i = 0; i < sum.Length; i++)
                {
                    sum[i % size, i / size] += weight * share * response[i % size] * Complex.Conjugate(response[i / size]);
                }
            }
        }

        return CreateMatrix.Dense(size, size, (p, q) => !isLine ? sum[p, q] : p >= q ? sum[p - q, 0] : Complex.Conjugate(sum[q - p, 0]));
    }
}
