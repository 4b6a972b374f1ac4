using DaaMimo.Scenarios.Tables;
using static DaaMimo.Scenarios.ValueKind;

namespace DaaMimo.Scenarios;

/// <summary>Every scenario key, declared once. Names and defaults are promised not to change.</summary>
internal static class Keys
{
    private const string PlacementRule = "ring; file if a file is given; none with only a gains file";

    private static readonly List<Key> Declared = [];

    private static readonly ValueKind Length = Real(0, Limits.Magnitude);
    private static readonly ValueKind Angle = Real(-Limits.Magnitude, Limits.Magnitude);
    private static readonly ValueKind Level = Real(-Limits.Decibels, Limits.Decibels);

    private static readonly Condition ArraysOnRing = new("arrays on a ring", s => s.Get(ArrayPlacement!) == Placement.Ring);
    private static readonly Condition UsersOnRing = new("users on a ring", s => s.Get(UserPlacement!) == Placement.Ring);
    private static readonly Condition ModelledGains = new("no gains file", s => s.Get(GainsFile!) is null);
    private static readonly Condition AssignedPilots = new("no pilot column in the users' file", s => s.ListedUsers?.Pilots is null);

    public static readonly Key<Layout> CellLayout = Add<Layout>(
        new("network.layout", OneOf<Layout>(), Layout.Hexagonal, "the shape of the cells"));

    public static readonly Key<int> Cells = Add<int>(new("network.cells", Count(1, Limits.Cells), null, "how many cells")
    {
        Derived = new(
            "7 hexagonal, 4 square, the highest cell in arrays.file, or 1 with only a gains file",
            s => s.ListedArrays?.HighestCell ?? (s.SizesFromTable ? 1 : s.UsualCells)),
    });

    public static readonly Key<double> CellRadiusM = Add<double>(
        new("network.cell_radius_m", Positive(Limits.Magnitude), 1000.0, "from a hexagon's centre to a corner")
        {
            Needs = new("hexagonal cells", s => s.HasPositions && s.Get(CellLayout) == Layout.Hexagonal),
        });

    public static readonly Key<double> CellSideM = Add<double>(
        new("network.cell_side_m", Positive(Limits.Magnitude), 1000.0, "the side of a square cell")
        {
            Needs = new("square cells", s => s.HasPositions && s.Get(CellLayout) == Layout.Square),
        });

    public static readonly Key<bool> WrapAround = Add<bool>(
        new("network.wrap_around", Switch, false, "each array sees the nearest image of each user")
        {
            Needs = new("sites that have positions", s => s.HasPositions),
        });

    public static readonly Key<Placement> ArrayPlacement = Add<Placement>(
        new("arrays.placement", OneOf(Placement.Ring, Placement.Grid, Placement.Random, Placement.File), null,
            "where arrays stand")
        {
            Derived = new(PlacementRule, s => UsualPlacement(s, ArraysFile!)),
        });

    public static readonly Key<SiteFile?> ArraysFile = Add<SiteFile?>(
        new("arrays.file", File($"CSV: {SiteFile.ArrayForm}", SiteFile.ReadArrays), null, "one row for each array")
        {
            Needs = new("arrays.placement: file", s => s.Get(ArrayPlacement) == Placement.File),
        });

    public static readonly Key<int> ArraysPerCell = Add<int>(
        new("arrays.per_cell", Count(1, Limits.Arrays), 4, "N, the arrays in each cell")
        {
            Derived = new("4, or the gains' rows", s => s.SizesFromTable ? s.GainTable!.Rows : null),
            Needs = new("arrays that are not from a file", s => s.Get(ArrayPlacement) != Placement.File),
        });

    public static readonly Key<int> Antennas = Add<int>(
        new("arrays.antennas", Count(1, Limits.Antennas), 60, "M, the antennas in each array")
        {
            Needs = new("no antennas column in the arrays' file", s => s.ListedArrays?.Antennas is null),
            ShapesNetwork = false,
        });

    public static readonly Key<double> ArrayRadiusM = Add<double>(
        new("arrays.radius_m", Length, 300.0, "from the cell's centre") { Needs = ArraysOnRing });

    public static readonly Key<int> Slots = Add<int>(
        new("arrays.slots", Count(1, int.MaxValue), null, "places on the ring, of which the first are filled")
        {
            Derived = new("arrays.per_cell", s => s.Get(ArraysPerCell)),
            Needs = ArraysOnRing,
        });

    public static readonly Key<double> ArrayFirstAngleDeg = Add<double>(
        new("arrays.first_angle_deg", Angle, 0.0, "the first place on a ring, or the facing on a grid")
        {
            Needs = new("arrays on a ring or a grid", s => s.Get(ArrayPlacement) is Placement.Ring or Placement.Grid),
        });

    public static readonly Key<double> SpacingWavelengths = Add<double>(
        new("arrays.spacing_wavelengths", Positive(10), 0.5, "between neighbouring antennas")
        {
            Needs = new("a correlated channel model", s => s.IsCorrelated),
            ShapesNetwork = false,
        });

    public static readonly Key<double> HeightM = Add<double>(new("arrays.height_m", Length, 10.0, "above the users")
    {
        Needs = new(
            "modelled gains, a ring radius or elevation, and no height_m column in the arrays' file",
            s => (ModelledGains.Holds(s) || s.HeightShapesCovariances) && s.ListedArrays?.HeightsM is null),
    });

    public static readonly Key<Placement> UserPlacement = Add<Placement>(
        new("users.placement", OneOf(Placement.Ring, Placement.Random, Placement.File), null, "where users stand")
        {
            Derived = new(PlacementRule, s => UsualPlacement(s, UsersFile!)),
        });

    public static readonly Key<SiteFile?> UsersFile = Add<SiteFile?>(
        new("users.file", File($"CSV: {SiteFile.UserForm}", SiteFile.ReadUsers), null, "one row for each user")
        {
            Needs = new("users.placement: file", s => s.Get(UserPlacement) == Placement.File),
        });

    public static readonly Key<int> UsersPerCell = Add<int>(new("users.per_cell", Count(1, Limits.Users), 10, "K, the users in each cell")
    {
        Derived = new("10, or the gains' columns", s => s.SizesFromTable ? s.GainTable!.Columns : null),
        Needs = new("users that are not from a file", s => s.Get(UserPlacement) != Placement.File),
    });

    public static readonly Key<double> UserRadiusM = Add<double>(
        new("users.radius_m", Length, 700.0, "from the cell's centre") { Needs = UsersOnRing });

    public static readonly Key<double> UserFirstAngleDeg = Add<double>(
        new("users.first_angle_deg", Angle, 0.0, "the first place on the ring") { Needs = UsersOnRing });

    public static readonly Key<double> MinDistanceM = Add<double>(new("users.min_distance_m", Length, 0.0, "from every array, in the plane")
    {
        Needs = new("random users", s => s.Get(UserPlacement) == Placement.Random),
    });

    public static readonly Key<AssociationRule> UserAssociation = Add<AssociationRule>(
        new("users.association", OneOf<AssociationRule>(), AssociationRule.Nearest, "which array's cell a user joins")
        {
            Needs = new("a users' file that has no cell column", s => s.ListedUsers is { Cells: null }),
        });

    public static readonly Key<double?> MinGainDb = Add<double?>(
        new("users.min_gain_db", Level, null, "a user whose best β in its cell is below this is unserved"));

    public static readonly Key<int?> PilotLength = Add<int?>(
        new("pilots.length", Count(1, int.MaxValue), null, "τp, the number of orthogonal pilots")
        {
            Derived = new("pilots.reuse × the most users in a cell, or the highest pilot in users.file", _ => null),
        });

    public static readonly Key<PilotAssignment> Assignment = Add<PilotAssignment>(
        new("pilots.assignment", OneOf<PilotAssignment>(), PilotAssignment.InOrder, "how a cell's users get its pilots")
        {
            Needs = AssignedPilots,
        });

    public static readonly Key<int> Reuse = Add<int>(
        new("pilots.reuse", Count(1, 7), 1, "blocks of pilots: 1, 3, 4 or 7 for hexagons, and 1, 2 or 4 for squares")
        {
            Needs = AssignedPilots,
        });

    public static readonly Key<ClusterRule> Clustering = Add<ClusterRule>(
        new("clusters.rule", OneOf<ClusterRule>(), ClusterRule.WholeCell, "which arrays of its cell serve a user"));

    public static readonly Key<int> ClusterSize = Add<int>(
        new("clusters.size", Count(1, Limits.Arrays), 4, "the arrays that serve each user")
        {
            Needs = new("clusters.rule: strongest", s => s.Get(Clustering) == ClusterRule.Strongest),
        });

    public static readonly Key<ChannelModel> Model = Add<ChannelModel>(
        new("channel.model", OneOf<ChannelModel>(), ChannelModel.OneRing, "the distribution of the angles of arrival")
        {
            Derived = new("one-ring, or uncorrelated with only a gains file", s => s.SizesFromTable ? ChannelModel.Uncorrelated : null),
            ShapesNetwork = false,
        });

    public static readonly Key<double> AngularSpreadDeg = Add<double>(
        new("channel.angular_spread_deg", Real(0, 180), 10.0,
            "half the width for one-ring; the standard deviation for the others")
        {
            Needs = new("a correlated channel model and no ring radius", s => s.IsCorrelated && s.ScatteringRadiusM is null),
            ShapesNetwork = false,
        });

    public static readonly Key<double?> RingRadiusM = Add<double?>(
        new("channel.ring_radius_m", Length, null, "of the scatterers around a user, in place of the spread")
        {
            Needs = new("the one-ring model", s => s.Get(Model) == ChannelModel.OneRing),
            ShapesNetwork = false,
        });

    public static readonly Key<double?> ElevationSpreadDeg = Add<double?>(
        new("channel.elevation_spread_deg", Real(0, 180), null, "turns elevation on; 0 is valid")
        {
            Needs = new("a correlated channel model", s => s.IsCorrelated),
            ShapesNetwork = false,
        });

    public static readonly Key<double> GainAt1MDb = Add<double>(
        new("channel.gain_at_1m_db", Level, -35.3, "a gain, so a loss is negative") { Needs = ModelledGains });

    public static readonly Key<double> PathLossExponent = Add<double>(
        new("channel.path_loss_exponent", Real(0, 100), 3.76, "the gain falls by 10 times this in dB for each decade of distance")
        {
            Needs = ModelledGains,
        });

    public static readonly Key<double> FreeSpaceWithinM = Add<double>(
        new("channel.free_space_within_m", Length, 0.0, "nearer than this, the exponent is 2 and there is no shadowing")
        {
            Needs = ModelledGains,
        });

    public static readonly Key<double> FlatWithinM = Add<double>(
        new("channel.flat_within_m", Length, 0.0, "nearer than this, the gain is that at this distance") { Needs = ModelledGains });

    public static readonly Key<double> ShadowingDb = Add<double>(
        new("channel.shadowing_db", Real(0, 100), 0.0, "the standard deviation") { Needs = ModelledGains });

    public static readonly Key<ShadowingModel> Shadowing = Add<ShadowingModel>(
        new("channel.shadowing_model", OneOf<ShadowingModel>(), ShadowingModel.Independent, "how the pairs' shadowing hangs together")
        {
            Needs = new("channel.shadowing_db above 0", s => s.HasShadowing),
        });

    public static readonly Key<double> ShadowingDistanceM = Add<double>(
        new("channel.shadowing_distance_m", Positive(Limits.Magnitude), null, "at which the correlation is ½")
        {
            Derived = new(
                "9 for correlated-users, 100 for two-component",
                s => s.Get(Shadowing) == ShadowingModel.TwoComponent ? 100.0 : 9.0),
            Needs = new("correlated-users or two-component shadowing", s => s.HasCorrelatedShadowing),
        });

    public static readonly Key<GainFile?> GainsFile = Add<GainFile?>(
        new("channel.gains_file", File($"a matrix as text, .npy or .mat; or CSV: {LongGains.Form}", GainFile.Read), null,
            "β of each pair, in place of the model's"));

    public static readonly Key<GainUnit> GainsUnit = Add<GainUnit>(
        new("channel.gains_unit", OneOf<GainUnit>(), GainUnit.Db, "what the file's values are")
        {
            Needs = new("a matrix of gains, or a column named gain", s => s.Get(GainsFile) is { TakesAUnit: true }),
        });

    public static readonly Key<string?> GainsVariable = Add<string?>(
        new("channel.gains_variable", Identifier, null, "the gains, among several matrices")
        {
            Needs = new("a .mat file", s => s.Get(GainsFile) is { HasVariables: true }),
        });

    public static readonly Key<Scheme> PrecodingScheme = Add<Scheme>(
        new("precoding.scheme", OneOf<Scheme>(), Scheme.Mr, "how beams are formed from the estimates") { ShapesNetwork = false });

    public static readonly Key<Normalization> PrecodingNormalization = Add<Normalization>(
        new("precoding.normalization", OneOf<Normalization>(), Normalization.Average,
            "whether a beam has unit power on average or in each block")
        {
            ShapesNetwork = false,
        });

    public static readonly Key<int> Realizations = Add<int>(
        new("precoding.realizations", Count(100, 10_000_000), 1000, "coherence blocks drawn in each drop")
        {
            Needs = new("a sampled precoder: any but mr with average", s => s.IsSampled),
            ShapesNetwork = false,
        });

    public static readonly Key<int> CoherenceSamples = Add<int>(
        new("radio.coherence_samples", Count(2, int.MaxValue), 200, "τc, the samples in a coherence block"));

    public static readonly Key<double> DownlinkShare = Add<double>(
        new("radio.downlink_share", Positive(1), 1.0, "of the samples after the pilots") { ShapesNetwork = false });

    public static readonly Key<double> PilotPowerDbm = Add<double>(new("radio.pilot_power_dbm", Level, 23.0, "of each user"));

    public static readonly Key<double> CellPowerDbm = Add<double>(new("radio.cell_power_dbm", Level, 46.0, "of a cell's arrays together")
    {
        Needs = new("arrays that have no power of their own", s => !s.HasArrayPowers),
        ShapesNetwork = false,
    });

    public static readonly Key<double?> ArrayPowerDbm = Add<double?>(
        new("radio.array_power_dbm", Level, null, "of each array, in place of the cell's")
        {
            Needs = new("no power_dbm column in the arrays' file", s => s.ListedArrays?.PowersDbm is null),
            ShapesNetwork = false,
        });

    public static readonly Key<double> NoisePowerDbm = Add<double>(new("radio.noise_power_dbm", Level, -94.0, "uplink and downlink"));

    public static readonly Key<Policy[]> PowerPolicies = Add<Policy[]>(
        new("power.policies", Policies(), new[] { Policy.Equal, Policy.MaxMin },
            "the allocations to compare; the first is the reference for the gain")
        {
            CanBeSwept = false,
        });

    public static readonly Key<PowerLimit> Limit = Add<PowerLimit>(
        new("power.limit", OneOf<PowerLimit>(), PowerLimit.PerCell, "whether a cell's arrays pool their power")
        {
            Derived = new("per-cell, or per-array if arrays have powers of their own", s => s.HasArrayPowers ? PowerLimit.PerArray : null),
            ShapesNetwork = false,
        });

    public static readonly Key<Solver> MaxMinSolver = Add<Solver>(
        new("power.solver", OneOf<Solver>(), Solver.Newton, "bisection is the paper's algorithm, over cone programs")
        {
            OnlyFor = [Policy.MaxMin, Policy.MinPower],
        });

    public static readonly Key<double> Tolerance = Add<double>(new("power.tolerance", Real(1e-9, 0.1), 1e-6, "relative")
    {
        OnlyFor = [Policy.MaxMin, Policy.SumSe, Policy.ProportionalFair, Policy.MinPower],
    });

    public static readonly Key<double> FractionalExponent = Add<double>(
        new("power.fractional_exponent", Real(-2, 2), 0.5, "a beam's power goes with its basis to this power")
        {
            OnlyFor = [Policy.Fractional],
        });

    public static readonly Key<FractionalBasis> Basis = Add<FractionalBasis>(
        new("power.fractional_basis", OneOf<FractionalBasis>(), FractionalBasis.Estimate, "the estimate's power χ, or the gain β")
        {
            OnlyFor = [Policy.Fractional],
        });

    public static readonly Key<double?> TargetSe = Add<double?>(
        new("power.target_se", Positive(1000), null, "in bit/s/Hz: what min-power gives each user, and what coverage counts")
        {
            OnlyFor = [Policy.MinPower],
            Needs = null,
        });

    public static readonly Key<PowerFile?> PowerFile = Add<PowerFile?>(
        new("power.file", File("CSV: user,array and power_w or power_share, optionally drop", Tables.PowerFile.Read), null,
            "your own powers")
        {
            OnlyFor = [Policy.Given],
        });

    public static readonly Key<int> Drops = Add<int>(
        new("drops", Count(1, Limits.PointsTimesDrops), 1, "random draws of the network at each point")
        {
            Derived = new("1, or those of the gains file", s => s.GainTable?.Drops),
            CanBeSwept = false,
        });

    public static readonly Key<ulong> RandomSeed = Add<ulong>(new("seed", Seed, 1UL, "of all random draws")
    {
        Needs = new("something random", s => s.IsRandom || s.IsSampled),
    });

    public static IReadOnlyList<Key> All => Declared;

    /// <summary>The key that says the same thing in another way, so that only one of them may be given.</summary>
    public static Key? RivalOf(Key key) => key == CellPowerDbm ? ArrayPowerDbm : key == ArrayPowerDbm ? CellPowerDbm : null;

    public static Key? Find(string name) => Declared.Find(key => key.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    private static Placement UsualPlacement(Scenario scenario, Key file) =>
        scenario.IsGiven(file) ? Placement.File : scenario.HasPositions ? Placement.Ring : Placement.None;

    private static Key<T> Add<T>(Key<T> key)
    {
        Declared.Add(key);
        return key;
    }
}
