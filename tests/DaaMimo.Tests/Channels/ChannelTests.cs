using DaaMimo.Cli;
using DaaMimo.Tests.Precoding;

namespace DaaMimo.Tests.Channels;

/// <summary>Lines of sight, estimators, planar arrays and users' own covariances, through the command line.</summary>
public class ChannelTests : OwnDataSandbox
{
    private const string Yaml = """
        network: {cells: 2, cell_radius_m: 150}
        arrays: {placement: random, per_cell: 2, antennas: 6}
        users: {placement: random, per_cell: 3}
        pilots: {length: 2}
        power: {policies: [fractional, max-min], tolerance: 1e-9}

        """;

    private const string LoneUser = """
        network: {cells: 1}
        arrays: {per_cell: 1, antennas: 8, radius_m: 0, height_m: 0}
        users: {per_cell: 1, radius_m: 100, first_angle_deg: 25}
        channel: {gain_at_1m_db: -40, path_loss_exponent: 3}
        radio: {pilot_power_dbm: 10, cell_power_dbm: 30, noise_power_dbm: -90}
        power: {policies: [max-min]}

        """;

    public static IEnumerable<object[]> EstimatorsAndPhases =>
        from estimator in ValueKind.OneOf<Estimator>().Choices
        from phase in ValueKind.OneOf<LineOfSightPhase>().Choices
        select new object[] { $"pilots.estimator={estimator}", $"channel.line_of_sight_phase={phase}" };

    [Theory]
    [MemberData(nameof(EstimatorsAndPhases))]
    public void AVanishingLineOfSightGivesRayleighFading(string estimator, string phase) =>
        Same(Run(Yaml, Set(estimator)), Run(Yaml, Set(estimator, phase, "channel.rician_k_db=-300")));

    // β = 1e-10, so the downlink SNR is 100 per antenna and the pilot's is 1. ls adds noise of that size to h.
    [Theory]
    [InlineData("mmse", 800)]
    [InlineData("ew-mmse", 800)]
    [InlineData("perfect", 800)]
    [InlineData("ls", 100.0 * 8 / 2 / ((100.0 / 2) + 1))]
    [InlineData("lmmse", 100.0 * 64 / 9 / ((100.0 * 8 / 9) + 1))]
    public void APureLineOfSightGivesALoneUserTheSinrOfAHandCalculation(string estimator, double sinr)
    {
        var outcome = Run(LoneUser, Set("channel.rician_k_db=200", $"pilots.estimator={estimator}"));
        Close.Relative(sinr, outcome.Rows.Single()["sinr"], 1e-8);
    }

    // With ĥ = h, the gain ‖h‖² has the mean M·β and the variance M·β²·(2κ + 1)/(κ + 1)², far below the mean's square.
    [Theory]
    [InlineData(60)]
    [InlineData(150)]
    public void TheGainsVarianceDoesNotCancel(int kDb)
    {
        var k = Math.Pow(10, kDb / 10.0);
        var settings = Set($"channel.rician_k_db={kDb}", "pilots.estimator=perfect", "channel.model=uncorrelated");
        Close.Relative(100 * ((2 * k) + 1) / (k + 1) / (k + 1), Run(LoneUser, settings).Rows.Single()["noncoherent"], 1e-8);
    }

    [Theory]
    [InlineData("channel.model=one-ring")]
    [InlineData("channel.elevation_spread_deg=8")]
    public void OneRowIsALine(string setting) =>
        Assert.Equal(Run(Yaml, Set(setting)).Ok(), Run(Yaml, Set(setting, "arrays.rows=1")));

    // The user is on the horizon, 25° from the main lobe, and 10° above it once the array is tilted.
    [Fact]
    public void TheSectorPatternIsThatOfTheStandard()
    {
        double GainDb(params string[] settings) =>
            Run(LoneUser, [.. Set(["arrays.pattern=sector", .. settings]).Skip(2), "--level", "links"]).Rows.Single()["gain_db"];
        Close.Absolute(-100 + 8 - (12.0 * 625 / 4225), GainDb(), 1e-7);
        Close.Absolute(-100 + 8 - (12.0 * 725 / 4225), GainDb("arrays.downtilt_deg=10"), 1e-7);
        Close.Absolute(-100 + 8 - 30, GainDb("users.first_angle_deg=190"), 1e-7);
        Close.Absolute(GainDb(), GainDb("users.first_angle_deg=335"), 1e-7);
    }

    [Theory]
    [MemberData(nameof(EstimatorsAndPhases))]
    public void AModelsOwnMatricesGiveItsResult(string estimator, string phase)
    {
        string[] model = ["arrays.rows=2", "channel.rician_k_db=5", "channel.elevation_spread_deg=10"];
        var network = Build(Yaml.Replace("antennas: 6", "antennas: 6, rows: 2") + "channel: {rician_k_db: 5, elevation_spread_deg: 10}");
        var pairs = Enumerable.Range(0, 24).Select(pair => (Array: pair / 6, User: pair % 6)).ToList();
        var r = SaveNpy("r", [4, 6, 6, 6], pairs.SelectMany(at => DenseModel.Covariance(network, at.Array, at.User).ToRowMajorArray()));
        var mu = SaveNpy("mu", [4, 6, 6], pairs.SelectMany(at => DenseModel.LineOfSight(network, at.Array, at.User).Column(0)));
        string[] files =
        [
            $"channel.covariances_file={r}", $"channel.means_file={mu}", "channel.gains_unit=linear",
            "arrays.placement=ring", "users.placement=ring",
        ];
        Same(Run(Yaml, Set([estimator, phase, .. model])), Run(Yaml, Set([estimator, phase, .. files])));
    }

    [Theory]
    [MemberData(nameof(EstimatorsAndPhases))]
    public void VerifyPasses(string estimator, string phase)
    {
        string[] options = ["--sweep", "precoding.scheme=mr,s-mmse,p-mmse", "--set", "precoding.realizations=5000"];
        var rows = Verify(new(), [estimator, phase, "channel.rician_k_db=3", "arrays.rows=2"], options).Rows;
        Assert.All(rows, row => Assert.Equal("ok", row.Text("status")));
    }

    [Theory]
    [InlineData("mr")]
    [InlineData("rzf")]
    public void VerifyFailsWithoutTheImaginaryPartsOfTheMeans(string scheme)
    {
        string[] settings = ["channel.rician_k_db=10", "channel.line_of_sight_phase=fixed", $"precoding.scheme={scheme}"];
        var faults = new Faults
        {
            Corrupt = beams =>
            {
                for (var beam = 0; beam < beams.Count; beam++)
                {
                    var user = beams.UserOf[beam];
                    foreach (var term in beams.Receivers[user].Index().Where(t => beams.Receivers[user].IndexOf(t.Item) < t.Index))
                    {
                        beams.Coherent[user][beam - beams.First(user), term.Index] = 0;
                    }
                }
            },
        };
        Assert.Equal((0, 3), (Verify(new(), settings).Exit, Verify(faults, settings).Exit));
    }

    [Fact]
    public void TheBytesDoNotDependOnThreadsOrResumption()
    {
        string[] options =
        [
            .. Set("channel.rician_k_db=3", "pilots.estimator=ls", "drops=3"), "--sweep", "precoding.scheme=mr,p-mmse",
            "--sweep", "channel.line_of_sight_phase=random,fixed",
        ];
        var expected = Run(Yaml, [.. options, "--threads", "1"]).Ok().Output;
        string[] kept = [.. options, "--threads", "3", "--checkpoint", PathOf("kept")];
        Assert.All([1, 2], _ => Assert.Equal(expected, Run(Yaml, kept).Output));
    }

    [Theory]
    [InlineData(new[] { 1, 0.5, 0.2, 1 }, "not Hermitian")]
    [InlineData(new[] { 1.0, 2, 2, 1 }, "negative eigenvalue")]
    [InlineData(new[] { 1, double.NaN, 0, 1 }, "not finite")]
    public void AMatrixThatIsNoCovarianceIsRefused(double[] matrix, string cause) =>
        RunMatrices([1, 0, 0, 1, .. matrix]).IsRefused("array 1", "user 2", cause, "axes");

    [Fact]
    public void RoundingIsMendedInSilence()
    {
        var outcome = RunMatrices([1, 0, 0, 1, 1, 1 + 1e-11, 1 + 2e-11, 1]);
        Assert.Equal("", outcome.Messages);
        Same(RunMatrices([1, 0, 0, 1, 1, 1, 1, 1]), outcome);
    }

    [Fact]
    public void AGainsFileScalesTheMatrices() => Same(
        RunMatrices([10, 0, 0, 10, 0.1, 0.05, 0.05, 0.1]),
        RunMatrices([3, 0, 0, 3, 2, 1, 1, 2], $"channel.gains_file={Write("gains.csv", "1e-9,1e-11\n")}[array user]"));

    [Theory]
    [InlineData("arrays.antennas=3", "found 3 antennas")]
    [InlineData("channel.gains_unit=", "covariances need channel.gains_unit")]
    public void KeysThatDisagreeWithTheMatricesAreRefused(string setting, string cause) =>
        RunMatrices([1, 0, 0, 1, 1, 0, 0, 1], setting).IsRefused(cause);

    [Theory]
    [InlineData("channel.rician_k_db=3")]
    [InlineData("arrays.rows=2")]
    [InlineData("arrays.pattern=sector")]
    [InlineData("channel.angular_spread_deg=5")]
    public void KeysThatTheMatricesReplaceWarn(string setting)
    {
        var outcome = RunMatrices([1, 0, 0, 1, 2, 1, 1, 2], setting);
        outcome.Says("has no effect");
        Assert.Equal(RunMatrices([1, 0, 0, 1, 2, 1, 1, 2]).Output, outcome.Output);
    }

    [Fact]
    public void BadInputNamesTheWayOut()
    {
        Run(Yaml, Set("arrays.rows=4")).IsRefused("4 rows do not divide 6 antennas", "rows × columns");
        RunGains(SavedGains, "channel.rician_k_db=3").IsRefused("needs an angle", "site files");
        RunGains(SavedGains, "arrays.antennas=1", "channel.rician_k_db=3", "channel.rician_k_db_per_m=-0.03")
            .IsRefused("need distances", "positions");
        Run(Yaml, Set($"channel.means_file={Npz([4, 6, 6], new double[144])}")).IsRefused("needs channel.covariances_file");
        RunSites("x_m,y_m,downtilt_deg\n0,0,6\n", "x_m,y_m\n50,0\n").Ok().Says("'downtilt_deg' is ignored", "sector");
        RunSites("x_m,y_m,downtilt_deg\n0,0,n/a\n", "x_m,y_m\n50,0\n").Ok().Says("'downtilt_deg' is ignored");
        RunSites("x_m,y_m,downtilt_deg\n0,0,n/a\n", "x_m,y_m\n50,0\n", "--set=arrays.pattern=sector")
            .IsRefused("'downtilt_deg' must be a number from -90 to 90");
    }

    private static void Same(Outcome expected, Outcome actual) => Assert.All(
        expected.Rows.PairWith(actual.Rows), rows => Close.Relative(rows.First["sinr"], rows.Second["sinr"], 1e-7));

    private Outcome Verify(Faults faults, string[] settings, params string[] options) =>
        Command(["verify", Write("study.yaml", Yaml), "--realizations", "2000", .. Set(settings).Skip(2), .. options], "", faults);

    /// <summary>One array of two antennas, and two users.</summary>
    private Outcome RunMatrices(double[] entries, params string[] settings)
    {
        var file = Npz([1, 2, 2, 2], entries.Select(entry => 1e-10 * entry));
        string[] own = [$"channel.covariances_file={file}[array user antenna antenna]", "channel.gains_unit=linear"];
        return Run("{pilots: {length: 1}, power: {policies: [fractional]}}", Set([.. own, .. settings]));
    }
}
