using DaaMimo.Files.Csv;
using DaaMimo.Scenarios.Tables;
using static DaaMimo.Scenarios.Label;
using static DaaMimo.Scenarios.ValueKind;

namespace DaaMimo.Scenarios;

/// <summary>Every scenario key, declared once. Names and defaults are promised not to change.</summary>
internal static class Keys
{
    private const string PlacementRule = "ring; file if a file is given; none with only a gains file";
    private const string PairArray = "a matrix of arrays × users, or one for each drop";

    private static readonly List<Key> Declared = [];

    private static readonly ValueKind Length = Real(0, Limits.Magnitude);
    private static readonly ValueKind PositiveLength = Positive(Limits.Magnitude);
    private static readonly ValueKind Signed = Real(-Limits.Magnitude, Limits.Magnitude);
    private static readonly ValueKind Level = Real(-Limits.Decibels, Limits.Decibels);

    private static readonly Condition
        ArraysOnRing = new("arrays on a ring", s => s.Get(ArrayPlacement!) == Placement.Ring),
        UsersOnRing = new("users on a ring", s => s.Get(UserPlacement!) == Placement.Ring),
        Positions = new("sites that have positions", s => s.HasPositions),
        Angles = new("a correlated channel model or lines of sight", s => s.UsesAngles),
        ModelledChannels = new("modelled channels, and not a covariances file", s => !s.IsGiven(CovariancesFile!)),
        ModelledGains = new("modelled gains, and not a file", s => !s.IsGiven(GainsFile!) && ModelledChannels.Holds(s)),
        AssignedPilots = new("no pilots.file, and no pilot column in the users' file", s => s.ListedPilotCount is null);

    public static readonly Key<Layout> CellLayout = Declare<Layout>(
        "network.layout", OneOf<Layout>(), Layout.Hexagonal, Stage.Cells, new("cell shape", NoUnit, Noun: "cells"),
        "The cells are hexagons in rings around the origin, or squares in a grid.");

    public static readonly Key<int> Cells = Declare<int>(
        "network.cells", Count(1, Limits.Cells), null, Stage.Cells, new("number of cells", NoUnit),
        "The network has this many cells. A cell-free network is one cell with many arrays.",
        derived: new(
            "7 hexagonal, 4 square, those of arrays.file or an axis cell, or 1 with only a gains file",
            s => s.GainTable?.Cells ?? s.ListedArrays?.HighestCell ?? (s.SizesFromTable ? 1 : s.DefaultCells)));

    public static readonly Key<double> CellRadiusM = Declare<double>(
        "network.cell_radius_m", PositiveLength, 1000.0, Stage.Cells, new("cell radius", "m"),
        "A hexagonal cell measures this many metres from its centre to a corner.",
        needs: new("hexagonal cells", s => s.HasPositions && s.Get(CellLayout) == Layout.Hexagonal));

    public static readonly Key<double> CellSideM = Declare<double>(
        "network.cell_side_m", PositiveLength, 1000.0, Stage.Cells, new("cell side", "m"),
        "Each side of a square cell is this many metres long.",
        needs: new("square cells", s => s.HasPositions && s.Get(CellLayout) == Layout.Square));

    public static readonly Key<double> CentreXM = Declare<double>(
        "network.centre_x_m", Signed, 0.0, Stage.Cells, new("x of the centre", "m"),
        "The middle of the layout of cells has this x coordinate, in metres.", needs: Positions);

    public static readonly Key<double> CentreYM = Declare<double>(
        "network.centre_y_m", Signed, 0.0, Stage.Cells, new("y of the centre", "m"),
        "The middle of the layout of cells has this y coordinate, in metres.", needs: Positions);

    public static readonly Key<bool> WrapAround = Declare<bool>(
        "network.wrap_around", Switch, false, Stage.Distances, new("wrap-around", NoUnit),
        "Wrap-around removes edge effects: the network repeats, and each array sees each user's nearest image.",
        needs: Positions,
        alsoShapes: [(Stage.Sites, s => s.Get(MinDistanceM!) > 0)]);

    public static readonly Key<Placement> ArrayPlacement = Declare<Placement>(
        "arrays.placement", OneOf(Placement.Ring, Placement.Grid, Placement.Random, Placement.File), null,
        Stage.Sites, new("array placement", NoUnit),
        "Each cell's arrays (access points) stand on a ring, on a grid, uniformly at random, or as a file lists.",
        derived: new(PlacementRule, s => DefaultPlacement(s, ArraysFile!)));

    public static readonly Key<SiteFile?> ArraysFile = Declare<SiteFile?>(
        "arrays.file", File($"CSV: {SiteFile.ArrayForm}", SiteFile.ReadArrays), null,
        Stage.Sites, new("arrays", NoUnit),
        "This file lists the arrays (base stations or access points), one in each row.",
        needs: new("arrays.placement: file", s => s.Get(ArrayPlacement) == Placement.File));

    public static readonly Key<ColumnMap?> ArrayColumns = Declare<ColumnMap?>(
        "arrays.columns", Columns(SiteFile.ArrayForm), null, Stage.Sites, new("arrays' columns", NoUnit),
        "Each item reads a column of the arrays' file under one of our names, or sets a column aside.",
        needs: new("an arrays' file", s => s.ListedArrays is not null),
        isFileOption: true);

    public static readonly Key<int> ArraysPerCell = Declare<int>(
        "arrays.per_cell", Count(1, Limits.Arrays), 4, Stage.Sites, new("arrays per cell", NoUnit, Symbol: "N"),
        "Each cell has this many antenna arrays, N. One array is co-located massive MIMO.",
        derived: new("4, or as the gains file has", s => s.SizesFromTable ? s.GainTable!.Arrays / s.TableCells : null),
        needs: new("arrays that are not from a file", s => s.Get(ArrayPlacement) != Placement.File));

    public static readonly Key<int> Antennas = Declare<int>(
        "arrays.antennas", Count(1, Limits.Antennas), 60,
        Stage.Channels, new("antennas per array", NoUnit, Symbol: "M"),
        "Each array has this many antennas, M.",
        derived: new("60, or those of the covariances file", s => s.OwnChannels?.Antennas),
        needs: new("no antennas column in the arrays' file", s => s.ListedArrays?.Antennas is null));

    public static readonly Key<int> Rows = Declare<int>(
        "arrays.rows", Count(1, Limits.Antennas), 1, Stage.Channels, new("rows of antennas", NoUnit),
        "The antennas stand in this many rows: 1 for a uniform linear array (ULA), and more for a planar one (UPA).",
        needs: new(
            $"{Angles.Text}, and no {SiteFile.RowsColumn} column in the arrays' file",
            s => s.UsesAngles && s.ListedArrays?.Rows is null));

    public static readonly Key<double> ArrayRadiusM = Declare<double>(
        "arrays.radius_m", Length, 300.0, Stage.Sites, new("array ring radius", "m"),
        "The arrays stand this many metres from the centre of their cell.", needs: ArraysOnRing);

    public static readonly Key<int> Slots = Declare<int>(
        "arrays.slots", Count(1, int.MaxValue), null, Stage.Sites, new("places on the array ring", NoUnit),
        "The ring has this many evenly spaced positions, and the arrays take the first of them.",
        derived: new("arrays.per_cell", s => s.Get(ArraysPerCell)),
        needs: ArraysOnRing);

    public static readonly Key<double> ArrayFirstAngleDeg = Declare<double>(
        "arrays.first_angle_deg", Signed, 0.0, Stage.Sites, new("angle of the first array", Degrees),
        "A ring's first array stands at this angle, anticlockwise from the x axis. On a grid, all face this way.",
        needs: new("arrays on a ring or a grid", s => s.Get(ArrayPlacement) is Placement.Ring or Placement.Grid));

    public static readonly Key<double> SpacingWavelengths = Declare<double>(
        "arrays.spacing_wavelengths", Positive(10), 0.5, Stage.Channels, new("antenna spacing", "wavelengths"),
        "Neighbouring antennas of an array are this many wavelengths apart.", needs: Angles);

    public static readonly Key<double> HeightM = Declare<double>(
        "arrays.height_m", Signed, 10.0, Stage.Gains, new("array height", "m"),
        "The arrays are this many metres above the users, or below them if it is negative.",
        needs: new(
            "modelled gains, channels that depend on distance or elevation, and no height_m column in the arrays' file",
            s => (ModelledGains.Holds(s) || s.HeightShapesCovariances) && s.ListedArrays?.HeightsM is null),
        alsoShapes: [(Stage.Channels, s => s.HeightShapesCovariances)]);

    public static readonly Key<AntennaPattern> Pattern = Declare<AntennaPattern>(
        "arrays.pattern", OneOf<AntennaPattern>(), AntennaPattern.Isotropic,
        Stage.Gains, new("antenna pattern", NoUnit, Noun: "antennas"),
        "Each antenna is isotropic, or the sector element of 3GPP TR 38.901, with 8 dBi and a beamwidth of 65°.",
        needs: ModelledGains);

    public static readonly Key<double> DowntiltDeg = Declare<double>(
        "arrays.downtilt_deg", Real(-90, 90), 0.0, Stage.Gains, new("downtilt", Degrees),
        "The main lobe of the sector pattern points this far below the horizon.",
        needs: new(
            $"arrays.pattern: sector, and no {SiteFile.DowntiltColumn} column in the arrays' file",
            s => s.HasSectors && s.ListedArrays?.Values(SiteFile.DowntiltColumn) is null));

    public static readonly Key<double> PhaseErrorDeg = Declare<double>(
        "arrays.phase_error_deg", Real(0, 1000), 0.0, Stage.Precoding, new("phase error", Degrees),
        "In each coherence block, each array's signal has an unknown normal phase error with this standard deviation.",
        needs: new("coherent transmission", s => s.IsCoherent));

    public static readonly Key<Placement> UserPlacement = Declare<Placement>(
        "users.placement", OneOf(Placement.Ring, Placement.Random, Placement.File), null,
        Stage.Sites, new("user placement", NoUnit),
        "Each cell's users stand on a ring, uniformly at random, or as a file lists.",
        derived: new(PlacementRule, s => DefaultPlacement(s, UsersFile!)));

    public static readonly Key<SiteFile?> UsersFile = Declare<SiteFile?>(
        "users.file", File($"CSV: {SiteFile.UserForm}", SiteFile.ReadUsers), null, Stage.Sites, new("users", NoUnit),
        "This file lists the users, one in each row.",
        needs: new("users.placement: file", s => s.Get(UserPlacement) == Placement.File));

    public static readonly Key<ColumnMap?> UserColumns = Declare<ColumnMap?>(
        "users.columns", Columns(SiteFile.UserForm), null, Stage.Sites, new("users' columns", NoUnit),
        "Each item reads a column of the users' file under one of our names, or sets a column aside.",
        needs: new("a users' file", s => s.ListedUsers is not null),
        isFileOption: true);

    public static readonly Key<int> UsersPerCell = Declare<int>(
        "users.per_cell", Count(1, Limits.Users), 10, Stage.Sites, new("users per cell", NoUnit, Symbol: "K"),
        "Each cell has this many single-antenna users (UEs), K.",
        derived: new("10, or as the gains file has", s => s.SizesFromTable ? s.GainTable!.Users / s.TableCells : null),
        needs: new("users that are not from a file", s => s.Get(UserPlacement) != Placement.File));

    public static readonly Key<double> UserRadiusM = Declare<double>(
        "users.radius_m", Length, 700.0, Stage.Sites, new("user ring radius", "m"),
        "The users stand this many metres from the centre of their cell.", needs: UsersOnRing);

    public static readonly Key<double> UserFirstAngleDeg = Declare<double>(
        "users.first_angle_deg", Signed, 0.0, Stage.Sites, new("angle of the first user", Degrees),
        "A ring's first user stands at this angle, anticlockwise from the x axis.", needs: UsersOnRing);

    public static readonly Key<double> MinDistanceM = Declare<double>(
        "users.min_distance_m", Length, 0.0, Stage.Sites, new("least distance to an array", "m"),
        "A random user is redrawn until its horizontal distance to every array is at least this many metres.",
        needs: new("random users", s => s.Get(UserPlacement) == Placement.Random));

    public static readonly Key<AssociationRule> UserAssociation = Declare<AssociationRule>(
        "users.association", OneOf<AssociationRule>(), AssociationRule.Nearest,
        Stage.Assignment, new("association", NoUnit),
        "A user joins the cell of its nearest array, or of the array with the largest large-scale fading gain.",
        needs: new(
            "a users' file with no cell column, or generated users and the value strongest",
            s => s.ListsUsersWithoutCells
                || (s.ListedUsers?.Cells is null && s.Get(UserAssociation!) == AssociationRule.Strongest)));

    public static readonly Key<double?> MinGainDb = Declare<double?>(
        "users.min_gain_db", Level, null, Stage.Links, new("least gain to be served", "dB"),
        "A user is not served if its large-scale fading gain β to every array of its cell is below this.");

    public static readonly Key<double[]?> UserWeights = Declare<double[]?>(
        "users.weights", Weights, null, Stage.Sites, new("weights", NoUnit),
        "The policies weight each user's SE and target by these numbers, which repeat over each cell's users.",
        needs: new(
            $"a target SE or a policy that optimises, and no {SiteFile.WeightColumn} column in the users' file",
            s => s.ListedUsers?.Weights is null && (s.IsGiven(TargetSe!) || Tolerance!.OnlyFor.Any(s.Lists))));

    public static readonly Key<int?> PilotLength = Declare<int?>(
        "pilots.length", Count(1, int.MaxValue), null, Stage.Links, new("pilot length", "samples"),
        "There are this many orthogonal uplink pilots, τp. Users that share one cause pilot contamination.",
        derived: new("pilots.reuse × the most users in a cell, or the highest pilot in a file", _ => null));

    public static readonly Key<PilotAssignment> Assignment = Declare<PilotAssignment>(
        "pilots.assignment", OneOf<PilotAssignment>(), PilotAssignment.InOrder,
        Stage.Assignment, new("pilot assignment", NoUnit, Noun: "pilots"),
        "A cell's users take its pilots in order, at random, or greedily for the least pilot contamination.",
        needs: AssignedPilots);

    public static readonly Key<int> Reuse = Declare<int>(
        "pilots.reuse", Count(1, 7), 1, Stage.Assignment, new("pilot reuse factor", NoUnit),
        "The pilot reuse factor is 1, 3, 4 or 7 for hexagonal cells, and 1, 2 or 4 for square cells.",
        needs: AssignedPilots);

    public static readonly Key<ArraySource?> PilotsFile = Declare<ArraySource?>(
        "pilots.file", ArrayIn("a number for each user, or for each user and drop", ArraySpec.Pilots), null,
        Stage.Assignment, new("pilots", NoUnit),
        "This file gives each user's pilot, from 1, in place of the pilot assignment.");

    public static readonly Key<Estimator> ChannelEstimator = Declare<Estimator>(
        "pilots.estimator", OneOf<Estimator>(), Estimator.Mmse,
        Stage.Channels, new("channel estimator", NoUnit, Noun: "estimates"),
        "The estimator is MMSE, LMMSE (unaware of the phases), element-wise MMSE, least squares, or perfect CSI.");

    public static readonly Key<ClusterRule> Clustering = Declare<ClusterRule>(
        "clusters.rule", OneOf<ClusterRule>(), ClusterRule.WholeCell,
        Stage.Links, new("clustering", NoUnit, Noun: "clusters"),
        "A user is served by all arrays of its cell, or by a user-centric cluster that this rule picks from them.",
        needs: new("no clusters.file", s => !s.IsGiven(ClustersFile!)));

    public static readonly Key<int> ClusterSize = Declare<int>(
        "clusters.size", Count(1, Limits.Arrays), 4, Stage.Links, new("arrays per user", NoUnit),
        "Each user is served by this many arrays of its cell: those with the largest large-scale fading gains.",
        needs: new("clusters.rule: strongest", s => s.ClusterRule == ClusterRule.Strongest));

    public static readonly Key<ArraySource?> ClustersFile = Declare<ArraySource?>(
        "clusters.file", ArrayIn(PairArray, ArraySpec.Clusters), null, Stage.Links, new("clusters", NoUnit),
        "This file has a 1 where an array serves a user, and a 0 elsewhere, in place of the clustering rule.");

    public static readonly Key<ChannelModel> Model = Declare<ChannelModel>(
        "channel.model", OneOf<ChannelModel>(), ChannelModel.OneRing,
        Stage.Channels, new("channel model", NoUnit, Noun: "channel"),
        "The scattered part of a channel is uncorrelated, or spatially correlated with this angular distribution.",
        needs: ModelledChannels,
        derived: new(
            "one-ring, or uncorrelated with a gains file and no positions",
            s => s.SizesFromTable || !s.HasPositions ? ChannelModel.Uncorrelated : null));

    public static readonly Key<double> AngularSpreadDeg = Declare<double>(
        "channel.angular_spread_deg", Real(0, 180), 10.0, Stage.Channels, new("angular spread", Degrees),
        "The azimuth spread is the half-width for one-ring, and the standard deviation (ASD) for the other models.",
        needs: new(
            "a correlated channel model and no ring radius", s => s.IsCorrelated && s.ScatteringRadiusM is null));

    public static readonly Key<double?> RingRadiusM = Declare<double?>(
        "channel.ring_radius_m", Length, null, Stage.Channels, new("scatterer ring radius", "m"),
        "Scatterers surround each user at this radius r, so the angular spread at distance d is atan(r/d).",
        needs: new("the one-ring model", s => s.IsCorrelated && s.Get(Model) == ChannelModel.OneRing));

    public static readonly Key<double?> ElevationSpreadDeg = Declare<double?>(
        "channel.elevation_spread_deg", Real(0, 180), null, Stage.Channels, new("elevation spread", Degrees),
        "If this is given, even as 0, the spatial correlation includes the elevation angle, with this spread.",
        needs: Angles);

    public static readonly Key<double?> RicianKDb = Declare<double?>(
        "channel.rician_k_db", Level, null, Stage.Channels, new("Rician K-factor", "dB"),
        "Each channel has a line of sight with this K-factor at distance 0. Without it, the fading is Rayleigh.",
        needs: ModelledChannels);

    public static readonly Key<double> RicianKDbPerM = Declare<double>(
        "channel.rician_k_db_per_m", Real(-100, 100), 0.0, Stage.Channels, new("slope of the K-factor", "dB/m"),
        "The K-factor changes by this many dB with each metre of distance. The literature often has 13 and -0.03.",
        needs: new("channel.rician_k_db", s => s.HasKFactor));

    public static readonly Key<LineOfSightPhase> Phases = Declare<LineOfSightPhase>(
        "channel.line_of_sight_phase", OneOf<LineOfSightPhase>(), LineOfSightPhase.Random,
        Stage.Channels, new("line-of-sight phase", NoUnit, Noun: "phases"),
        "The phase of a line of sight is uniformly random in each coherence block, or never changes.",
        needs: new("lines of sight, from channel.rician_k_db or channel.means_file", s => s.HasLinesOfSight));

    public static readonly Key<double> GainAt1MDb = Declare<double>(
        "channel.gain_at_1m_db", Level, -35.3, Stage.Gains, new("channel gain at 1 m", "dB"),
        "The path-loss law has this gain at the reference distance of 1 m. A loss is a negative gain.",
        needs: ModelledGains);

    public static readonly Key<double> PathLossExponent = Declare<double>(
        "channel.path_loss_exponent", Real(0, 100), 3.76, Stage.Gains, new("path-loss exponent", NoUnit),
        "With the path-loss exponent α, the large-scale fading gain falls by 10·α dB per decade of distance.",
        needs: ModelledGains);

    public static readonly Key<double> FreeSpaceWithinM = Declare<double>(
        "channel.free_space_within_m", Length, 0.0, Stage.Gains, new("range of free-space loss", "m"),
        "Within this distance, d1 of the three-slope model, the path-loss exponent is 2 and there is no shadowing.",
        needs: ModelledGains);

    public static readonly Key<double> FlatWithinM = Declare<double>(
        "channel.flat_within_m", Length, 0.0, Stage.Gains, new("range of constant loss", "m"),
        "Within this distance, d0 of the three-slope model, the path loss is constant.", needs: ModelledGains);

    public static readonly Key<double> ShadowingDb = Declare<double>(
        "channel.shadowing_db", Real(0, 100), 0.0, Stage.Gains, new("shadowing deviation", "dB"),
        "The log-normal shadow fading has this standard deviation in dB.", needs: ModelledGains);

    public static readonly Key<ShadowingModel> Shadowing = Declare<ShadowingModel>(
        "channel.shadowing_model", OneOf<ShadowingModel>(), ShadowingModel.Independent,
        Stage.Gains, new("shadowing model", NoUnit, Noun: "shadowing"),
        "Shadow fading is independent, redrawn until each user's own cell is strongest, or spatially correlated.",
        needs: new("channel.shadowing_db above 0", s => s.HasShadowing));

    public static readonly Key<double> ShadowingDistanceM = Declare<double>(
        "channel.shadowing_distance_m", PositiveLength, null, Stage.Gains, new("decorrelation distance", "m"),
        "The correlation of the shadow fading falls to ½ at this decorrelation distance.",
        derived: new(
            "9 for correlated-users, 100 for two-component",
            s => s.Get(Shadowing) == ShadowingModel.TwoComponent ? 100.0 : 9.0),
        needs: new("correlated-users or two-component shadowing", s => s.HasCorrelatedShadowing));

    public static readonly Key<GainFile?> GainsFile = Declare<GainFile?>(
        "channel.gains_file", ArrayIn($"{PairArray}; or CSV: {LongGains.Form}", ReadGains), null,
        Stage.Gains, new("gains", NoUnit),
        "This file gives the large-scale fading β of each array and user, in place of path loss and shadowing.");

    public static readonly Key<GainUnit> GainsUnit = Declare<GainUnit>(
        "channel.gains_unit", OneOf<GainUnit>(), GainUnit.Db, Stage.Gains, new("unit of the gains", NoUnit),
        "The gains file holds gains in dB, losses in dB, linear gains, or gains over the noise power in mW.",
        needs: new(
            "a matrix of gains, a column named gain, or covariances with no gains file",
            s => s.Get(GainsFile)?.TakesAUnit ?? s.IsGiven(CovariancesFile!)));

    public static readonly Key<string?> GainsVariable = Declare<string?>(
        "channel.gains_variable", Identifier, null, Stage.Gains, new("gain matrix", NoUnit),
        "If the gains file holds several matrices, the variable with this name is read.",
        needs: new("a .mat or .npz file", s => s.Get(GainsFile) is { HasVariables: true }));

    public static readonly Key<double?> NoPathValue = Declare<double?>(
        "channel.no_path_value", NumberOrNaN, null, Stage.Gains, new("value for no path", NoUnit),
        "Where the gains file has this value, there is no path between the array and the user.",
        needs: new("a gains file", s => s.IsGiven(GainsFile)),
        isFileOption: true);

    public static readonly Key<CovarianceFile?> CovariancesFile = Declare<CovarianceFile?>(
        "channel.covariances_file", ArrayIn("a matrix for each array and user", file => new CovarianceFile(file)), null,
        Stage.Gains, new("covariances", NoUnit),
        "This file gives the spatial covariance matrix R of each array and user, in place of the channel model.");

    public static readonly Key<ArraySource?> MeansFile = Declare<ArraySource?>(
        "channel.means_file", ArrayIn("a vector for each array and user", CovarianceFile.MeansSpec), null,
        Stage.Gains, new("lines of sight", NoUnit),
        "This file gives the line of sight μ of each array and user, beside the covariances file.");

    public static readonly Key<Scheme> PrecodingScheme = Declare<Scheme>(
        "precoding.scheme", OneOf<Scheme>(), Scheme.Mr, Stage.Precoding, new("precoder", NoUnit),
        "The precoder is maximum ratio (conjugate beamforming), a local or centralised zero-forcing or MMSE one, "
        + "or the best linear one for max-min fairness.");

    public static readonly Key<Normalization> PrecodingNormalization = Declare<Normalization>(
        "precoding.normalization", OneOf<Normalization>(), Normalization.Average,
        Stage.Precoding, new("normalization", NoUnit, Noun: "normalization"),
        "A precoding vector has unit power on average (long-term), or in each coherence block (short-term).");

    public static readonly Key<Transmission> TransmissionMode = Declare<Transmission>(
        "precoding.transmission", OneOf<Transmission>(), Transmission.Coherent,
        Stage.Precoding, new("transmission", NoUnit, Noun: "transmission"),
        "A user's arrays send one data stream in phase, or each sends its own, and the user decodes them in turn.");

    public static readonly Key<int> Realizations = Declare<int>(
        "precoding.realizations", Count(100, 10_000_000), 1000, Stage.Precoding, new("channel realizations", NoUnit),
        "The expectations in the SINR are Monte Carlo averages over this many channel realizations in each drop.",
        needs: new("Monte Carlo sampling: any precoder but mr with average, or another SE bound", s => s.DrawsBlocks));

    public static readonly Key<double> PrecodingTolerance = Declare<double>(
        "precoding.tolerance", Real(1e-5, 0.1), 1e-3, Stage.Precoding, new("precoder's tolerance", NoUnit),
        "The search for the optimal precoder stops at this relative gap to the best of all linear precoders.",
        needs: new("the scheme optimal-local or optimal-joint", s => s.Precoder.IsOptimal));

    public static readonly Key<SeBound> Bound = Declare<SeBound>(
        "radio.se_bound", OneOf<SeBound>(), SeBound.Hardening, Stage.Power, new("SE bound", NoUnit, Noun: "SE bound"),
        "A user knows only its mean gain (the hardening bound), estimates it from the data, or knows it perfectly.");

    public static readonly Key<int> CoherenceSamples = Declare<int>(
        "radio.coherence_samples", Count(2, int.MaxValue), 200, Stage.Links, new("coherence block", "samples"),
        "A TDD coherence block has this many samples, τc, of which the pilots take τp.");

    public static readonly Key<double> DownlinkShare = Declare<double>(
        "radio.downlink_share", Positive(1), 1.0, Stage.Power, new("downlink share", NoUnit),
        "The downlink gets this fraction of the data samples, so the pre-log factor is this times 1 − τp/τc.");

    public static readonly Key<double> PilotPowerDbm = Declare<double>(
        "radio.pilot_power_dbm", Level, 23.0, Stage.Links, new("pilot power", "dBm"),
        "Each user transmits every sample of its uplink pilot with this power.");

    public static readonly Key<double> CellPowerDbm = Declare<double>(
        "radio.cell_power_dbm", Level, 46.0, Stage.Power, new("power per cell", "dBm"),
        "The arrays of a cell together have this maximum downlink transmit power.",
        needs: new("arrays that have no power of their own", s => !s.HasArrayPowers));

    public static readonly Key<double?> ArrayPowerDbm = Declare<double?>(
        "radio.array_power_dbm", Level, null, Stage.Power, new("power per array", "dBm"),
        "Each array has this maximum downlink transmit power. Give it in place of the cell's power.",
        needs: new("no power_dbm column in the arrays' file", s => s.ListedArrays?.PowersDbm is null));

    public static readonly Key<double> NoisePowerDbm = Declare<double>(
        "radio.noise_power_dbm", Level, -94.0, Stage.Links, new("noise power", "dBm"),
        "Every receiver, in the uplink and the downlink, has this noise power, including its noise figure.");

    public static readonly Key<double> BandwidthMhz = DeclareEnergy(
        "radio.bandwidth_mhz", Positive(1e9), 20, new("bandwidth", "MHz"),
        "A user's rate is its SE times this bandwidth, in the energy columns. It does not set the noise power.");

    public static readonly Key<Policy[]> PowerPolicies = Declare<Policy[]>(
        "power.policies", Policies(), new[] { Policy.Equal, Policy.MaxMin }, Stage.Power, new("policies", NoUnit),
        "These power control policies are compared, with the first as the baseline for the gain in sum SE. "
        + "The policy equal is the paper's: one coefficient ν for all links, so stronger links get more power. "
        + "For the same power on each beam, use uniform.",
        canBeSwept: false);

    public static readonly Key<PowerLimit> Limit = Declare<PowerLimit>(
        "power.limit", OneOf<PowerLimit>(), PowerLimit.PerCell, Stage.Power, new("power limit", NoUnit, Noun: "limit"),
        "The power constraint applies to the sum over each cell's arrays, or to each array separately.",
        derived: new(
            "per-cell, or per-array if arrays have powers of their own",
            s => s.HasArrayPowers ? PowerLimit.PerArray : null));

    public static readonly Key<Solver> MaxMinSolver = Declare<Solver>(
        "power.solver", OneOf<Solver>(), Solver.Newton, Stage.Power, new("solver", NoUnit, Noun: "solver"),
        "The optimum is found by Newton's method on the dual, or by bisection over convex programs, as in the paper.");

    public static readonly Key<double> Tolerance = Declare<double>(
        "power.tolerance", Real(1e-9, 0.1), 1e-6, Stage.Power, new("solver tolerance", NoUnit),
        "A solver stops at this relative optimality gap. For a local search, the gap measures stationarity.");

    public static readonly Key<double> FractionalExponent = Declare<double>(
        "power.fractional_exponent", Real(-2, 2), 0.5, Stage.Power, new("fractional exponent", NoUnit),
        "Fractional power control makes a beam's power proportional to its χ or β raised to this exponent.");

    public static readonly Key<FractionalBasis> Basis = Declare<FractionalBasis>(
        "power.fractional_basis", OneOf<FractionalBasis>(), FractionalBasis.Estimate,
        Stage.Power, new("fractional basis", NoUnit),
        "Fractional power control uses the channel estimate's mean power χ, or the large-scale fading gain β.");

    public static readonly Key<double?> PeakExponent = Declare<double?>(
        "power.fractional_peak_exponent", Real(-2, 2), null, Stage.Power, new("fractional peak exponent", NoUnit),
        "Fractional power control follows the cell-free textbook: it divides a joint beam's weight by the beam's "
        + "largest share at one array, raised to this exponent.",
        needs: new("the policy fractional and a joint scheme", s => s.Lists(Policy.Fractional) && s.Precoder.IsJoint));

    // It applies under any policy, since coverage is counted from the SEs.
    public static readonly Key<double?> TargetSe = Declare<double?>(
        "power.target_se", Positive(1000), null, Stage.Power, new("target SE", SeUnit),
        "Each user is to get this spectral efficiency in bit/s/Hz, times its weight. Coverage counts who does, "
        + "and min-power, min-consumption and energy-efficiency meet it.",
        appliesAlways: true);

    public static readonly Key<PowerFile?> PowerFile = Declare<PowerFile?>(
        "power.file",
        ArrayIn($"{PairArray}, in watts; or CSV: user,array and power_w or power_share", file => new PowerFile(file)),
        null, Stage.Power, new("powers", NoUnit),
        "This file gives your own power allocation, which the policy named given evaluates.");

    public static readonly Key<double> AmplifierEfficiency = DeclareEnergy(
        "energy.amplifier_efficiency", Positive(1), 0.4, new("amplifier efficiency", NoUnit),
        "The power amplifiers radiate this fraction of the power that they consume.");

    public static readonly Key<double> AntennaW = DeclareEnergy(
        "energy.antenna_w", Real(0, 1e9), 0.2, new("circuit power per antenna", "W"),
        "The circuits of each antenna consume this power while its array is active.");

    public static readonly Key<double> ArrayW = DeclareEnergy(
        "energy.array_w", Real(0, 1e9), 0.825, new("fixed power per array", "W"),
        "Each active array consumes this power for its fronthaul, whatever it carries.");

    public static readonly Key<double> FronthaulWPerGbps = DeclareEnergy(
        "energy.fronthaul_w_per_gbps", Real(0, 1e9), 0.25, new("fronthaul power", "W per Gbit/s"),
        "An array's fronthaul consumes this power for each Gbit/s of the rates of the users that the array serves.");

    public static readonly Key<int> Drops = Declare<int>(
        "drops", Count(1, Limits.PointsTimesDrops), 1, Stage.Drops, new("number of drops", NoUnit),
        "Each point of a sweep has this many Monte Carlo drops (setups) of the positions, shadowing and pilots.",
        derived: new("1, or those of the files", s => s.TablesByDrop.FirstOrDefault()?.Drops),
        canBeSwept: false);

    public static readonly Key<ulong> RandomSeed = Declare<ulong>(
        "seed", Seed, 1UL, Stage.Drops, new("seed", NoUnit),
        "All random numbers follow from this seed, so a run can be reproduced.",
        needs: new("random positions, shadowing or pilots, or Monte Carlo sampling", s => s.IsRandom || s.DrawsBlocks),
        alsoShapes: [(Stage.Sites, s => s.HasRandomPlacement), (Stage.Precoding, s => s.DrawsBlocks)]);

    public static IReadOnlyList<Key> All => Declared;

    /// <summary>The key that says the same thing in another way, so that only one of them may be given.</summary>
    public static Key? RivalOf(Key key) =>
        key == CellPowerDbm ? ArrayPowerDbm : key == ArrayPowerDbm ? CellPowerDbm : null;

    /// <summary>For the key of a site file, the placement that the file takes the place of.</summary>
    public static Key? PlacementOf(Key key) =>
        key == ArraysFile ? ArrayPlacement : key == UsersFile ? UserPlacement : null;

    public static Key? Find(string name) =>
        Declared.Find(key => key.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    private static Key<double> DeclareEnergy(string name, ValueKind kind, double value, Label label, string meaning) =>
        Declare<double>(name, kind, value, Stage.Power, label, meaning, appliesAlways: true, addsEnergyColumns: true);

    private static GainFile ReadGains(DataSource file) => new(file, file.Options.Get(NoPathValue));

    private static Placement DefaultPlacement(Scenario scenario, Key file) =>
        scenario.IsGiven(file) ? Placement.File : scenario.HasPositions ? Placement.Ring : Placement.None;

    /// <summary><see cref="Key"/> explains the parts.</summary>
    private static Key<T> Declare<T>(
        string name, ValueKind kind, object? constantDefault, Stage stage, Label label, string meaning,
        DerivedDefault? derived = null, Condition? needs = null, (Stage, Func<Scenario, bool>)[]? alsoShapes = null,
        bool appliesAlways = false, bool canBeSwept = true, bool isFileOption = false, bool addsEnergyColumns = false)
    {
        var key = new Key<T>
        {
            Name = name,
            Kind = kind,
            Default = constantDefault,
            Stage = stage,
            Label = label,
            Meaning = meaning,
            Derived = derived,
            Needs = needs,
            AlsoShapes = alsoShapes ?? [],
            AppliesAlways = appliesAlways,
            CanBeSwept = canBeSwept && !isFileOption,
            IsFileOption = isFileOption,
            AddsEnergyColumns = addsEnergyColumns,
        };
        Declared.Add(key);
        return key;
    }
}
