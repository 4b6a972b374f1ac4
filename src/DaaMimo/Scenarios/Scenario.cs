using DaaMimo.Files;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Scenarios;

/// <summary>A value that the user gave. Null asks for the default.</summary>
internal sealed record Setting(object? Value, Place Place);

/// <summary>The value of every key at one point of a sweep.</summary>
internal sealed class Scenario(string source, IReadOnlyDictionary<Key, Setting> settings)
{
    public string Source => source;

    public IReadOnlyDictionary<Key, Setting> Settings => settings;

    public SiteFile? ListedArrays => Get(Keys.ArrayPlacement) == Placement.File ? Get(Keys.ArraysFile) : null;

    public SiteFile? ListedUsers => Get(Keys.UserPlacement) == Placement.File ? Get(Keys.UsersFile) : null;

    public double? ScatteringRadiusM => Get(Keys.Model) == ChannelModel.OneRing ? Get(Keys.RingRadiusM) : null;

    public double? ElevationSpreadDeg => Get(Keys.Model) == ChannelModel.Uncorrelated ? null : Get(Keys.ElevationSpreadDeg);

    public bool HeightShapesCovariances => (ScatteringRadiusM ?? ElevationSpreadDeg) is not null;

    public bool HasShadowing => Keys.ShadowingDb.AppliesTo(this) && Get(Keys.ShadowingDb) > 0;

    public bool HasCorrelatedShadowing => HasShadowing && Get(Keys.Shadowing) is ShadowingModel.CorrelatedUsers or ShadowingModel.TwoComponent;

    public bool HasRandomPlacement => Get(Keys.ArrayPlacement) == Placement.Random || Get(Keys.UserPlacement) == Placement.Random;

    public bool HasArrayPowers => IsGiven(Keys.ArrayPowerDbm);

    /// <summary>Whether the beams are averages over drawn blocks, and not the closed form.</summary>
    public bool IsSampled => Get(Keys.PrecodingScheme) != Scheme.Mr || Get(Keys.PrecodingNormalization) != Normalization.Average;

    /// <summary>Whether the drops' networks differ.</summary>
    public bool IsRandom => HasRandomPlacement
        || HasShadowing
        || (Keys.Assignment.AppliesTo(this) && Get(Keys.Assignment) == PilotAssignment.Random);

    public T Get<T>(Key<T> key) => (T)Value(key)!;

    public object? Value(Key key) => settings.GetValueOrDefault(key)?.Value ?? DefaultOf(key);

    /// <summary>What the key would be if it were not given.</summary>
    public object? DefaultOf(Key key) => key.Derived?.Value(this) ?? key.Default;

    public bool IsGiven(Key key) => settings.GetValueOrDefault(key)?.Value is not null;

    public bool Lists(Policy policy) => Array.IndexOf(Get(Keys.PowerPolicies), policy) >= 0;

    /// <summary>Where the first of these keys that is given was written; failing that, the scenario.</summary>
    public Place PlaceOf(params Key[] keys) => Array.Find(keys, IsGiven) is { } key ? settings[key].Place : new(source);
}
