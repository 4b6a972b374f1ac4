using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>A value that the user gave. Null asks for the default.</summary>
internal sealed record Setting(object? Value, Place Place);

/// <summary>The value of every key at one point of a sweep.</summary>
internal sealed class Scenario(string source, IReadOnlyDictionary<Key, Setting> settings)
{
    private static readonly Key[] SizingKeys =
        [Keys.ArraysFile, Keys.UsersFile, Keys.Cells, Keys.ArraysPerCell, Keys.UsersPerCell];

    private bool? _sizesFromTable;

    public string Source => source;

    public IReadOnlyDictionary<Key, Setting> Settings => settings;

    /// <summary>From the gains file, or else from the covariances. Null if the file's variable is unclear.</summary>
    public PairTable? GainTable =>
        Get(Keys.GainsFile) is { } file ? file.Table(Get(Keys.GainsVariable)) : OwnChannels;

    public ChannelGains? OwnChannels => Get(Keys.CovariancesFile)?.GainsWith(Get(Keys.MeansFile));

    /// <summary>The arrays of all keys that take one and apply here, with the gains first.</summary>
    public IEnumerable<PairTable> Tables => settings
        .Where(setting => setting.Value.Value is ArraySource and not GainFile && setting.Key.AppliesTo(this))
        .Select(setting => ((ArraySource)setting.Value.Value!).Table()).Prepend(GainTable).OfType<PairTable>();

    public IEnumerable<PairTable> TablesByDrop => Tables.Where(table => table.Drops is not null);

    /// <summary>The cells among which the gains file divides its arrays and users.</summary>
    public int TableCells => GainTable?.Cells ?? 1;

    /// <summary>The highest pilot in any drop, if a file gives the pilots.</summary>
    public int? ListedPilotCount => (int?)Get(Keys.PilotsFile)?.Values!.Census.Max ?? (ListedUsers?.Pilots?.Max() + 1);

    /// <summary>Null if a file gives the clusters.</summary>
    public ClusterRule? ClusterRule => IsGiven(Keys.ClustersFile) ? null : Get(Keys.Clustering);

    public GainUnit GainUnit => Keys.GainsUnit.AppliesTo(this) ? Get(Keys.GainsUnit) : GainUnit.Db;

    public bool HasLinearGains => GainUnit is GainUnit.Linear or GainUnit.LinearOverNoise;

    public bool HasGainsOverNoise => GainUnit is GainUnit.DbOverNoise or GainUnit.LinearOverNoise;

    /// <summary>Whether the size of the network comes from the gains file alone.</summary>
    public bool SizesFromTable => _sizesFromTable ??= GainTable is { } table
        && !SizingKeys.Any(key => IsGiven(key) && Value(key) is not SiteFile { HasPositions: false })
        && (FileWithoutPositions is not null || !ListsTheDefaultNetwork(table));

    public bool HasPositions => FileWithoutPositions is null
        && (!SizesFromTable || IsGiven(Keys.ArrayPlacement) || IsGiven(Keys.UserPlacement));

    /// <summary>A site file that gives only cells, pilots and the like. Then no site has a position.</summary>
    public SiteFile? FileWithoutPositions =>
        Get(Keys.ArraysFile) is { HasPositions: false } && ListedArrays is { } arrays ? arrays
        : Get(Keys.UsersFile) is { HasPositions: false } ? ListedUsers
        : null;

    /// <summary>Whether the users come from a file, and neither a column nor an axis gives their cells.</summary>
    public bool ListsUsersWithoutCells => ListedUsers is { Cells: null } && GainTable?.Cells is null;

    /// <summary>With arrays and users both from files, the cells are only labels.</summary>
    public bool ListsAllSites => ListedArrays is not null && ListedUsers is not null;

    public int DefaultCells => Get(Keys.CellLayout) == Layout.Square ? 4 : 7;

    public bool IsCorrelated => Get(Keys.Model) != ChannelModel.Uncorrelated && !IsGiven(Keys.CovariancesFile);

    public bool HasKFactor => IsGiven(Keys.RicianKDb) && !IsGiven(Keys.CovariancesFile);

    public bool HasLinesOfSight => HasKFactor || IsGiven(Keys.MeansFile);

    public bool HasFixedPhases => HasLinesOfSight && Get(Keys.Phases) == LineOfSightPhase.Fixed;

    /// <summary>Whether the channels depend on the users' directions and on the arrays' geometry.</summary>
    public bool UsesAngles => IsCorrelated || (HasKFactor && MaxAntennas > 1);

    public bool IsPlanar => UsesAngles && (ListedArrays?.Rows?.Max() ?? Get(Keys.Rows)) > 1;

    public bool HasSectors => Keys.Pattern.AppliesTo(this) && Get(Keys.Pattern) == AntennaPattern.Sector;

    public int MaxAntennas => ListedArrays?.Antennas?.Max() ?? Get(Keys.Antennas);

    public IEnumerable<PolicyTraits> Policies => Get(Keys.PowerPolicies).Select(PolicyTraits.Of);

    public Precoder Precoder =>
        field ??= Precoder.Of(Get(Keys.PrecodingScheme), Get(Keys.PrecodingNormalization), Get(Keys.Realizations));

    public SiteFile? ListedArrays => Get(Keys.ArrayPlacement) == Placement.File ? Get(Keys.ArraysFile) : null;

    public SiteFile? ListedUsers => Get(Keys.UserPlacement) == Placement.File ? Get(Keys.UsersFile) : null;

    /// <summary>The site files and the gains file: those that may have named columns.</summary>
    public IEnumerable<DataFile> Files =>
        new DataFile?[] { ListedArrays, ListedUsers, Get(Keys.GainsFile) }.OfType<DataFile>();

    public double? ScatteringRadiusM => Keys.RingRadiusM.AppliesTo(this) ? Get(Keys.RingRadiusM) : null;

    public double? ElevationSpreadDeg => UsesAngles ? Get(Keys.ElevationSpreadDeg) : null;

    public bool HeightShapesCovariances => (ScatteringRadiusM ?? ElevationSpreadDeg) is not null
        || IsPlanar
        || (HasKFactor && Get(Keys.RicianKDbPerM) != 0);

    public bool HasShadowing => Keys.ShadowingDb.AppliesTo(this) && Get(Keys.ShadowingDb) > 0;

    public bool HasCorrelatedShadowing =>
        HasShadowing && Get(Keys.Shadowing) is ShadowingModel.CorrelatedUsers or ShadowingModel.TwoComponent;

    public bool HasRandomPlacement =>
        Get(Keys.ArrayPlacement) == Placement.Random || Get(Keys.UserPlacement) == Placement.Random;

    public bool HasRandomGains => HasRandomPlacement || HasShadowing;

    public bool HasArrayPowers => IsGiven(Keys.ArrayPowerDbm) || ListedArrays?.PowersDbm is not null;

    /// <summary>Whether any result is a Monte Carlo average: the SINR's expectations, or the SE itself.</summary>
    public bool DrawsBlocks => !Precoder.HasClosedForm || Get(Keys.Bound) != SeBound.Hardening;

    /// <summary>Weights that are all 1 are none.</summary>
    public bool HasWeights => (ListedUsers?.Weights ?? Get(Keys.UserWeights))?.Any(weight => weight != 1) == true;

    public bool IsCoherent => Get(Keys.TransmissionMode) == Transmission.Coherent;

    public double PhaseErrorDeg => IsCoherent ? Get(Keys.PhaseErrorDeg) : 0;

    /// <summary>Whether the seed shapes the network.</summary>
    public bool IsRandom =>
        HasRandomGains || (Keys.Assignment.AppliesTo(this) && Get(Keys.Assignment) == PilotAssignment.Random);

    public T Get<T>(Key<T> key) => (T)Value(key)!;

    public object? Value(Key key) => settings.GetValueOrDefault(key)?.Value ?? DefaultOf(key);

    /// <summary>What the key would be if it were not given.</summary>
    public object? DefaultOf(Key key) => key.Derived?.Value(this) ?? key.Default;

    public bool IsGiven(Key key) => settings.GetValueOrDefault(key)?.Value is not null;

    public bool Lists(Policy policy) => Array.IndexOf(Get(Keys.PowerPolicies), policy) >= 0;

    /// <summary>Where the first of these keys that is given was written; failing that, the scenario.</summary>
    public Place PlaceOf(params Key[] keys) => Array.Find(keys, IsGiven) is { } key ? settings[key].Place : new(source);

    // Such a file ran in release 1.0, on the default cells and rings, and keeps that meaning.
    private bool ListsTheDefaultNetwork(PairTable table) => table is LongGains { IsInDb: true }
        && table.Arrays == DefaultCells * (int)Keys.ArraysPerCell.Default!
        && table.Users == DefaultCells * (int)Keys.UsersPerCell.Default!;
}
