namespace DaaMimo.Tests.Cli;

/// <summary>Changes each key in turn. If its stage is declared wrongly, the export gives other results.</summary>
public class ExportedKeyTests : Sandbox
{
    private const string Yaml = """
        network: {cells: 7, cell_radius_m: 200}
        arrays: {per_cell: 2, antennas: 4, radius_m: 60}
        users: {per_cell: 2, radius_m: 130, first_angle_deg: 20}
        power: {policies: [fractional, max-min]}
        """;

    // With a ring of scatterers the covariances depend on the geometry, which the exported gains do not hold.
    private const string Geometric = "network.wrap_around=true channel.ring_radius_m=30";
    private const string Squares = "network.layout=square network.cells=4";
    private const string Shadowed = "channel.shadowing_db=6";
    private const string Sampled = "precoding.scheme=rzf precoding.realizations=100";
    private const string Optimal = "precoding.scheme=optimal-local precoding.realizations=100 power.policies=max-min power.limit=per-array";
    private const string Rician = "channel.rician_k_db=5";
    private const string Own = $"{OneCell} channel.covariances_file=@covariances.npy channel.gains_unit=linear";
    private const string OneCell = "network.cells=1 arrays.per_cell=3 users.per_cell=4";

    /// <summary>Each change, and the settings under which it matters. @ stands for the test's folder.</summary>
    private static readonly (string Change, string Context)[] Changes =
    [
        ("network.layout=square", $"{Geometric} network.cells=1 network.cell_side_m=200"),
        ("network.cells=19", $"{Geometric} arrays.file=@arrays.csv users.file=@users.csv"),
        ("network.cell_radius_m=150", Geometric),
        ("network.cell_side_m=300", $"{Geometric} {Squares}"),
        ("network.centre_x_m=40", $"{Geometric} network.cells=2 network.wrap_around= arrays.file=@arrays.csv"),
        ("network.centre_y_m=40", $"{Geometric} network.cells=1 users.file=@users.csv"),
        ("network.wrap_around=true", "channel.ring_radius_m=30"),
        ("arrays.placement=random", Geometric),
        ("arrays.file=@arrays.csv", "network.cells=2"),
        ("arrays.file=@equipped.csv", "network.cells=2 channel.elevation_spread_deg=5"),
        ("arrays.file=@switched.csv", "network.cells=2 arrays.file=@arrays.csv power.policies=equal,max-min"),
        ("arrays.columns=facing_deg=x_m,x_m=y_m,y_m=cell", "network.cells=1 arrays.file=@one.csv"),
        ("arrays.per_cell=3", ""),
        ("arrays.antennas=5", ""),
        ("arrays.rows=2", ""),
        ("arrays.file=@panels.csv", "network.cells=2 arrays.file=@arrays.csv arrays.pattern=sector"),
        ("arrays.pattern=sector", ""),
        ("arrays.downtilt_deg=20", "arrays.pattern=sector"),
        ("arrays.height_m=40", "arrays.rows=2"),
        ("arrays.height_m=40", $"{Rician} channel.rician_k_db_per_m=-0.03 channel.model=uncorrelated"),
        ("arrays.radius_m=80", ""),
        ("arrays.slots=3", ""),
        ("arrays.first_angle_deg=70", ""),
        ("arrays.spacing_wavelengths=0.3", ""),
        ("arrays.height_m=40", ""),
        ("arrays.height_m=-40", "channel.elevation_spread_deg=5"),
        ("arrays.height_m=40", Geometric),
        ("arrays.height_m=40", "channel.elevation_spread_deg=5"),
        ("users.placement=random", Geometric),
        ("users.file=@users.csv", ""),
        ("users.columns=x_m=y_m,y_m=x_m", "users.file=@users.csv"),
        ("users.per_cell=3", ""),
        ("users.radius_m=100", ""),
        ("users.first_angle_deg=50", ""),
        ("users.min_distance_m=80", "users.placement=random"),
        ("users.association=strongest", "users.file=@users.csv channel.shadowing_db=20"),
        ("users.association=strongest", "channel.shadowing_db=20"),
        ("users.min_gain_db=-110", "users.placement=random"),
        ("pilots.length=5", ""),
        ("pilots.assignment=random", ""),
        ("pilots.assignment=greedy", "users.placement=random"),
        ("pilots.reuse=3", ""),
        ("pilots.estimator=ls", ""),
        ("pilots.estimator=perfect", Sampled),
        ("pilots.file=@pilots.csv", OneCell),
        ("clusters.file=@clusters.csv", OneCell),
        ("clusters.file=@clusters.csv", $"{OneCell} precoding.scheme=p-mmse precoding.realizations=100"),
        ("clusters.rule=per-pilot", "pilots.length=1"),
        ("clusters.size=1", "clusters.rule=strongest"),
        ("channel.model=laplace", ""),
        ("channel.angular_spread_deg=25", ""),
        ("channel.ring_radius_m=30", ""),
        ("channel.elevation_spread_deg=5", ""),
        (Rician, "channel.model=uncorrelated"),
        ("channel.rician_k_db_per_m=-0.03", $"{Rician} network.wrap_around=true"),
        ("channel.line_of_sight_phase=fixed", Rician),
        ("channel.covariances_file=@covariances.npy", $"{OneCell} channel.gains_file=@gains.csv"),
        ("channel.covariances_file=@covariances.npy", $"{OneCell} channel.gains_unit=linear"),
        ("channel.means_file=@means.npy", Own),
        ("channel.line_of_sight_phase=fixed", $"{Own} channel.means_file=@means.npy"),
        ("channel.gain_at_1m_db=-45", ""),
        ("channel.path_loss_exponent=3", ""),
        ("channel.free_space_within_m=100", ""),
        ("channel.flat_within_m=100", ""),
        ("channel.shadowing_db=6", ""),
        ("channel.shadowing_model=two-component", Shadowed),
        ("channel.shadowing_distance_m=200", $"{Shadowed} channel.shadowing_model=correlated-users"),
        ("channel.gains_file=@gains.csv", OneCell),
        ("channel.gains_file=@gains.csv", "network.cells= arrays.per_cell= users.per_cell="),
        ("channel.gains_unit=db-over-noise", $"{OneCell} channel.gains_file=@gains.csv radio.noise_power_dbm=-10"),
        ("channel.gains_variable=whole", $"{OneCell} channel.gains_file=@several.mat channel.gains_variable=beta"),
        ("channel.no_path_value=-92", $"{OneCell} channel.gains_file=@gains.csv"),
        ("precoding.scheme=p-mmse", Sampled),
        ("precoding.scheme=optimal-joint", Optimal),
        ("precoding.tolerance=0.1", Optimal),
        ("precoding.normalization=instant", Sampled),
        ("precoding.realizations=200", Sampled),
        ("precoding.realizations=200", "radio.se_bound=perfect"),
        ("precoding.transmission=non-coherent", ""),
        ("arrays.phase_error_deg=20", ""),
        ("radio.se_bound=estimated", "precoding.realizations=100"),
        ("seed=2", "radio.se_bound=perfect precoding.realizations=100"),
        ("radio.coherence_samples=50", ""),
        ("radio.downlink_share=0.5", ""),
        ("radio.pilot_power_dbm=0", ""),
        ("radio.cell_power_dbm=20", ""),
        ("radio.array_power_dbm=20", ""),
        ("radio.noise_power_dbm=-80", ""),
        ("power.policies=equal", ""),
        ("power.limit=per-array", ""),
        ("power.limit=per-cell", "radio.array_power_dbm=20"),
        ("power.solver=bisection", "power.tolerance=0.01"),
        ("power.tolerance=0.1", ""),
        ("power.fractional_exponent=-0.5", ""),
        ("power.fractional_basis=gain", ""),
        ("power.fractional_peak_exponent=0.5", "precoding.scheme=p-mmse precoding.realizations=100 power.limit=per-array"),
        ("users.weights=1,2", ""),
        ("users.weights=1,2", "channel.shadowing_db=20 users.association=strongest"),
        ("users.file=@weighted.csv", "users.file=@users.csv"),
        ("radio.bandwidth_mhz=10", "energy.array_w=1"),
        ("energy.amplifier_efficiency=0.1", "power.policies=energy-efficiency"),
        ("energy.antenna_w=0.2", ""),
        ("energy.array_w=100", "power.policies=min-consumption power.target_se=0.01"),
        ("energy.fronthaul_w_per_gbps=9", "energy.array_w=1"),
        ("power.target_se=0.5", ""),
        ("power.target_se=0.5", "power.policies=min-power power.target_se=0.1"),
        ("power.file=@more.csv", "network.cells=1 power.policies=given power.file=@less.csv"),
        ("power.file=@watts.csv", $"{OneCell} power.policies=given power.file=@less.csv"),
        ("drops=2", Shadowed),
        ("seed=2", "users.placement=random"),
        ("seed=2", Sampled),
    ];

    public ExportedKeyTests()
    {
        Write("arrays.csv", "cell,x_m,y_m\n1,0,0\n1,50,20\n2,300,170\n");
        Write("equipped.csv", "cell,x_m,y_m,antennas,height_m,power_dbm\n1,0,0,3,25,30\n2,300,170,5,6,20\n");
        Write("panels.csv", "cell,x_m,y_m,antenna_rows,downtilt_deg\n1,0,0,2,10\n1,50,20,1,0\n2,300,170,4,-5\n");
        WriteOwnChannels(arrays: 3, users: 4, antennas: 4);
        Write("one.csv", "cell,x_m,y_m\n1,30,0\n1,50,20\n");
        Write("switched.csv", "cell,x_m,y_m,switched_on\n1,0,0,0\n1,50,20,1\n2,300,170,0\n");
        Write("users.csv", "x_m,y_m\n30,40\n170,100\n160,90\n-600,-300\n");
        Write("weighted.csv", "x_m,y_m,se_weight\n30,40,1\n170,100,2.5\n160,90,1\n-600,-300,0.5\n");
        Write("gains.csv", "-90,-100,-110,-95\n-105,-92,-99,-111\n-101,-108,-94,-97\n");
        Write("pilots.csv", "1,2\n2,1\n2,3\n1,1\n");
        Write("clusters.csv", "1,0,0,0\n1,1,0,0\n0,1,0,1\n");
        Write("watts.csv", "2,0,1,0\n1,4,0,0\n0,1,8,2\n");
        Write("less.csv", "user,array,power_w\n1,1,1\n2,2,1\n");
        Write("more.csv", "user,array,power_w\n1,1,4\n2,2,2\n");
        File.Copy(Repository.PathOf("tests/saved/refused/several.mat"), PathOf("several.mat"));
    }

    public static IEnumerable<object[]> Cases => Changes.Select(entry => new object[] { entry.Change, entry.Context });

    [Fact]
    public void EveryKeyHasACase() =>
        Assert.Empty(Keys.All.Select(key => key.Name).Except(Changes.Select(entry => entry.Change.Split('=')[0])));

    [Theory]
    [MemberData(nameof(Cases))]
    public void AnExportGivesTheResultsOfItsOriginal(string change, string context)
    {
        var study = Write("study.yaml", Yaml);
        var options = Options($"{context} {change}");
        var (drop, expected) = LastDrop(study, options);
        Assert.False(expected == LastDrop(study, Options(context)).Rows, "The change must alter the results.");

        Command(["export", study, "--to", PathOf("out"), "--drop", drop, .. options]).Ok();
        Assert.Equal(expected, LastDrop(PathOf("out/scenario.yaml"), []).Rows);
    }

    /// <summary>The last drop's number and results. Positions are left out, since gains alone give none.</summary>
    private static (string Drop, string Rows) LastDrop(string scenario, string[] options)
    {
        string[] levels = ["drops", "users", "links", "arrays"];
        var rows = levels.SelectMany(level => Command(["run", scenario, "--level", level, .. options]).Rows).ToList();
        var drop = rows[^1].Text("drop");

        // Own covariances are scaled to be exported, and the prices show the rounding of that.
        var hasCovariances = $"{File.ReadAllText(scenario)}{string.Concat(options)}".Contains("covariances_file");
        string[] ignored = ["drop", "x_m", "y_m", .. hasCovariances ? ["gap", "sensitivity"] : Array.Empty<string>()];
        var lines = rows.Where(row => row.Text("drop") == drop)
            .Select(row => string.Join(',', row.Columns.Except(ignored).Select(row.Text)));
        return (drop, string.Join('\n', lines));
    }

    private string[] Options(string settings) =>
    [
        .. settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(setting => new[] { "--set", setting.Replace("@", Folder + Path.DirectorySeparatorChar) }),
    ];
}
