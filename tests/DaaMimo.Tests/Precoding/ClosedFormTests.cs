using DaaMimo.Channels;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Studies;

namespace DaaMimo.Tests.Precoding;

public class ClosedFormTests : Sandbox
{
    // The last number is the highest pilot SNR per antenna, on both sides of the switch between the two routes.
    [Theory]
    [InlineData("model: one-ring", 1, 0.5, 20)]
    [InlineData("model: one-ring", 33, 0.5, -30)]
    [InlineData("angular_spread_deg: 0", 64, 0.5, 36)]
    [InlineData("angular_spread_deg: 0", 64, 0.5, 60)]
    [InlineData("angular_spread_deg: 0.1", 64, 0.5, 60)]
    [InlineData("angular_spread_deg: 2", 128, 0.5, 39)]
    [InlineData("angular_spread_deg: 180", 17, 0.1, 60)]
    [InlineData("angular_spread_deg: 20", 12, 10, 30)]
    [InlineData("ring_radius_m: 40", 24, 0.5, 45)]
    [InlineData("elevation_spread_deg: 0", 1, 0.5, 20)]
    [InlineData("elevation_spread_deg: 20, angular_spread_deg: 3", 35, 0.5, 30)]
    [InlineData("elevation_spread_deg: 4, ring_radius_m: 40", 6, 2, 50)]
    [InlineData("model: gaussian", 40, 0.5, 38)]
    [InlineData("model: gaussian", 7, 1.3, 60)]
    [InlineData("model: laplace", 16, 0.5, 10)]
    [InlineData("model: uncorrelated", 9, 0.5, 60)]
    public void FastCoefficientsMatchTheDenseFormulas(string channel, int antennas, double spacing, double snrDb)
    {
        string Yaml(double pilotDbm) => FormattableString.Invariant($$"""
            network: {cells: 2, cell_radius_m: 200}
            arrays: {per_cell: 2, radius_m: 70, antennas: {{antennas}}, spacing_wavelengths: {{spacing}}}
            users: {placement: random, per_cell: 3}
            pilots: {length: 2}
            channel: { {{channel}} }
            radio: {pilot_power_dbm: {{pilotDbm}}}
            """);
        var first = Build(Yaml(0));
        var (scenario, network, problem) = Prepare(Yaml(snrDb - first.Radio.PilotSnrDb - first.GainDb.Data.Max()));
        var (dense, fast) = (new DenseModel(scenario, network), new PaperTerms(network, problem.Beams));
        for (var link = 0; link < network.Links.Count; link++)
        {
            Close.Relative(dense.Chi[link], fast.Chi(link), 1e-8);
            double Gain(int user) => Math.Pow(10, network.GainDb[network.Links.ArrayOf[link], user] / 10);
            Assert.All(Enumerable.Range(0, network.Users), u => Close.Absolute(dense.Zeta[link, u], fast.Zeta(link, u), 1e-8 * dense.Chi[link] * Gain(u)));
            Assert.All(network.Links.CopilotUsers[network.Links.UserOf[link]].Index(), sharer =>
                Close.Absolute(dense.Xi[link, sharer.Item], fast.Xi(link, sharer.Item), 1e-7 * Math.Sqrt(dense.Chi[link] * Gain(sharer.Item))));
        }

        foreach (var x in new[] { EqualPower.Allocate(problem).Amplitudes, Policies.Allocate(DaaMimo.Scenarios.Policy.MaxMin, problem, Settings.ForPolicies(scenario)).Amplitudes })
        {
            double[] nu = [.. x.Select((amplitude, link) => fast.Nu(link, amplitude))];
            Assert.All(problem.Beams.Receive(x).Sinrs().Index(), sinr => Close.Relative(dense.Sinr(sinr.Index, nu), sinr.Item, 1e-7));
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
        Matrix waves = new Covariances(network).At(0), series = new(2 * antennas, network.Users);
        new AzimuthSeries(network, antennas).Add(series, Array.ConvertAll(network.AngleDeg.Row(0).ToArray(), double.DegreesToRadians), 0);

        // A phase of z radians is itself known only to z roundings.
        var tolerance = 1e-15 * (10 + (2 * Math.PI * spacing * antennas));
        Assert.All(series.Data.Zip(waves.Copy().Data), pair => Close.Absolute(pair.First, pair.Second, tolerance));
    }

    [Fact]
    public void MoreUsersThanOneBatchHoldsMatchTheDenseFormulas()
    {
        var (scenario, network, problem) = Prepare("{network: {cells: 1}, arrays: {per_cell: 1, antennas: 3}, users: {placement: random, per_cell: 131}, pilots: {length: 7}, channel: {ring_radius_m: 50}}");
        var (dense, x) = (new DenseModel(scenario, network), Fractional.Allocate(problem, 0.5).Amplitudes);
        double[] nu = [.. x.Select((amplitude, link) => new PaperTerms(network, problem.Beams).Nu(link, amplitude))];
        Assert.All(problem.Beams.Receive(x).Sinrs().Index(), sinr => Close.Relative(dense.Sinr(sinr.Index, nu), sinr.Item, 1e-9));
    }

    [Fact]
    public void AmplitudesFromTwoArraysAddAndNotPowers()
    {
        var rows = Run("""
            network: {cells: 1}
            arrays: {per_cell: 2, antennas: 8, radius_m: 100, height_m: 0}
            users: {per_cell: 1, radius_m: 0}
            channel: {model: uncorrelated, gain_at_1m_db: -60, path_loss_exponent: 2}
            radio: {pilot_power_dbm: 10, cell_power_dbm: 20, noise_power_dbm: -90}
            """, "--level", "users").Rows;

        // β = 1e-10 and ρ = 1e10, so χ = M·β/2. Each array has half the power, and σ² = 1e-11.
        const double Beta = 1e-10, Chi = 8 * Beta / 2;
        var sinr = Math.Pow(2 * Math.Sqrt(Chi / 2), 2) / (Beta + 1e-11);
        Assert.All(rows, row => Close.Relative(sinr, row["sinr"], 1e-9));
        Assert.All(rows, row => Close.Relative(199.0 / 200 * Math.Log2(1 + sinr), row["se"], 1e-9));
    }

    [Fact]
    public void ScalingEveryGainAndTheNoiseChangesNoSe()
    {
        string[] all = ["--level", "users", "--set", "power.policies=equal,equal-per-cell,fractional,max-min"];
        var scaled = Run(Small, [.. all, "--set", "channel.gain_at_1m_db=-155.3", "--set", "radio.noise_power_dbm=-214"]).Rows;
        Assert.All(Run(Small, all).Rows.Zip(scaled), pair => Close.Relative(pair.First["se"], pair.Second["se"], 1e-8));
    }

    [Fact]
    public void ACovarianceThatCannotBeFactoredNamesThePair() => Run("""
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 1000, spacing_wavelengths: 3}
        users: {per_cell: 1, first_angle_deg: 40}
        channel: {angular_spread_deg: 0, path_loss_exponent: 0, gain_at_1m_db: 2.9}
        """).IsRefused("array 1 and user 1", "cannot be factored");
}
