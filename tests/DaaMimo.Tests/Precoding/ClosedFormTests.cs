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
        var drop = Prepare(Yaml(snrDb - first.Radio.PilotSnrDb - first.MaxGainDb));
        var (network, fast) = (drop.Network, drop.Precoded);
        var dense = new DenseModel(drop.Settings.Scenario, network);
        for (var link = 0; link < network.Links.Count; link++)
        {
            Close.Relative(dense.Chi[link], fast.Chi[link], 1e-8);
            foreach (var u in Enumerable.Range(0, network.Users).Except([network.Links.UserOf[link]]))
            {
                Close.Absolute(dense.Xi[link, u], fast.Xi(link, u).Real, 1e-7 * Math.Sqrt(Scale(link, u)));
            }

            for (var u = 0; u < network.Users; u++)
            {
                Close.Absolute(dense.Zeta[link, u], fast.Zeta(link, u), 1e-8 * Scale(link, u));
            }
        }

        CompareSinrs(drop, dense, Policy.Equal, 1e-7);
        CompareSinrs(drop, dense, Policy.MaxMin, 1e-7);

        double Scale(int link, int u) => dense.Chi[link] * Math.Pow(10, network.GainDb(network.Links.ArrayOf[link], u) / 10);
    }

    [Fact]
    public void MoreUsersThanOneBatchHoldsMatchTheDenseFormulas()
    {
        var drop = Prepare("""
            network: {cells: 1}
            arrays: {per_cell: 1, antennas: 3}
            users: {placement: random, per_cell: 131}
            pilots: {length: 7}
            channel: {ring_radius_m: 50}
            """);
        CompareSinrs(drop, new(drop.Settings.Scenario, drop.Network), Policy.Fractional, 1e-9);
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
        string[] lower = ["--set", "channel.gain_at_1m_db=-155.3", "--set", "radio.noise_power_dbm=-214"];
        var pairs = Run(Small, all).Rows.PairWith(Run(Small, [.. all, .. lower]).Rows);
        Assert.All(pairs, pair => Close.Relative(pair.First["se"], pair.Second["se"], 1e-8));
    }

    [Fact]
    public void ACovarianceThatCannotBeFactoredNamesThePair() => Run("""
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 1000, spacing_wavelengths: 3}
        users: {per_cell: 1, first_angle_deg: 40}
        channel: {angular_spread_deg: 0, path_loss_exponent: 0, gain_at_1m_db: 2.9}
        """).IsRefused("array 1 and user 1", "cannot be factored");

    private static void CompareSinrs(PreparedDrop drop, DenseModel dense, Policy policy, double tolerance)
    {
        var x = drop.Allocate(policy).Allocation.Amplitudes;
        double[] nu = [.. x.Select((amplitude, link) => drop.Precoded.Nu(link, amplitude))];
        Assert.All(drop.Beams.Receive(x).Sinrs().Index(), u => Close.Relative(dense.Sinr(u.Index, nu), u.Item, tolerance));
    }
}
