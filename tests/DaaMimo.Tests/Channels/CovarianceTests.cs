using DaaMimo.Channels;
using DaaMimo.Tests.Precoding;

namespace DaaMimo.Tests.Channels;

public class CovarianceTests : Sandbox
{
    [Theory]
    [InlineData("model: uncorrelated", 3)]
    [InlineData("model: one-ring", 1)]
    [InlineData("model: one-ring", 12)]
    [InlineData("model: gaussian", 5)]
    [InlineData("model: laplace", 6)]
    [InlineData("ring_radius_m: 40, elevation_spread_deg: 5", 4)]
    public void EachEntryIsThatOfQuadrature(string channel, int antennas)
    {
        var network = Build($"{{network: {{cells: 1}}, arrays: {{antennas: {antennas}}}, channel: {{{channel}}}}}");
        var covariances = new CovarianceModel(network).At(array: 1, Arena.Heap);
        for (var user = 0; user < network.Users; user++)
        {
            var expected = DenseModel.Covariance(network, array: 1, user) / Math.Pow(10, network.GainDb(1, user) / 10);
            foreach (var (p, q, entry) in expected.EnumerateIndexed())
            {
                Close.Absolute(0, (entry - covariances.Entry(user, p, q)).Magnitude, 1e-10);
            }
        }
    }

    [Theory]
    [InlineData(0, 9, 0.5)]
    [InlineData(0.01, 64, 0.5)]
    [InlineData(5, 10, 0.5)]
    [InlineData(5, 100, 0.5)]
    [InlineData(14, 256, 0.5)]
    [InlineData(3, 33, 7)]
    [InlineData(10, 2000, 0.5)]
    public void ANarrowRingsFewWavesGiveTheWholeSeries(double spreadDeg, int antennas, double spacing)
    {
        var network = Build(FormattableString.Invariant($$"""
            network: {cells: 1}
            arrays: {per_cell: 1, antennas: {{antennas}}, spacing_wavelengths: {{spacing}}}
            users: {placement: random, per_cell: 21}
            channel: {angular_spread_deg: {{spreadDeg}}}
            """));
        Assert.NotNull(NarrowRing.WavesFor(network.Scattering, antennas));
        var waves = new CovarianceModel(network).At(0, Arena.Heap);
        var series = new Matrix(2 * antennas, network.Users);
        var azimuths = Array.ConvertAll(network.AngleDeg.Row(0).ToArray(), double.DegreesToRadians);
        new AzimuthSeries(network, antennas).Add(series, new(1, antennas), azimuths, elevations: null, array: 0);

        // A phase of z radians is itself known only to z roundings.
        var tolerance = 1e-15 * (10 + (2 * Math.PI * spacing * antennas));
        for (var i = 0; i < antennas * network.Users; i++)
        {
            var (lag, user) = Math.DivRem(i, network.Users);
            Close.Absolute(series[lag, user], waves.Entry(user, lag, 0).Real, tolerance);
            Close.Absolute(series[antennas + lag, user], waves.Entry(user, lag, 0).Imaginary, tolerance);
        }
    }
}
