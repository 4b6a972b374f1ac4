using System.IO.Hashing;
using System.Text;
using DaaMimo.Checks;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>
/// With a drop's number, all that determines one result: a hash of the point's values and files, and one of the policy
/// and the keys that apply to it. Defaults are left out, so that a later release can add keys.
/// </summary>
internal readonly record struct ResultKey(UInt128 Point, ulong Policy)
{
    /// <summary>For each of the scenario's policies.</summary>
    /// <param name="upToRelease11">Whether to give the keys of those releases, which differ where they misread.</param>
    public static ResultKey[] Of(Scenario scenario, bool upToRelease11 = false)
    {
        var chosen = scenario.Settings.Keys
            .Where(key => key != Keys.Drops && key != Keys.PowerPolicies)
            .Where(key => Show(scenario.Value(key)) != Show(scenario.DefaultOf(key)))
            .OrderBy(key => key.Name, StringComparer.Ordinal).ToList();

        // Giving a key its default value can still change where the sizes and the positions come from.
        var origin = !scenario.SizesFromTable ? "" : scenario.HasPositions ? "sizes from the gains" : "only gains";
        var point = XxHash128.HashToUInt128(Lines(origin, chosen.Where(key => key.OnlyFor is [])));
        return Array.ConvertAll(scenario.Get(Keys.PowerPolicies), policy => new ResultKey(point, HashOf(policy)));

        ulong HashOf(Policy policy)
        {
            // Which rows of a power file apply may depend on any key, and on the name of a swept file.
            var rows = policy == Scenarios.Policy.Given ? scenario.Get(Keys.PowerFile)?.Choice(scenario) : "";
            var ownKeys = chosen.Where(key => key.OnlyFor.Contains(policy));
            var revision = !upToRelease11 && CheckpointWarnings.WasMisreadUpToRelease11(scenario, policy) ? " 2" : "";
            return XxHash3.HashToUInt64(Lines(Names.Of(policy) + revision + rows, ownKeys));
        }

        byte[] Lines(string first, IEnumerable<Key> keys) =>
            Encoding.UTF8.GetBytes(first + string.Concat(keys.Select(key => $"\n{key} = {Show(scenario.Value(key))}")));
    }

    /// <summary>A value as a checkpoint knows it. A file counts by its contents.</summary>
    public static string Show(object? value) =>
        value is DataFile file ? $"contents {file.ContentHash}{file.Selector}" : ValueKind.Format(value);
}

/// <summary>Where each result that a study needs is stored. Points and policies with one key share a slot.</summary>
internal sealed class ResultIndex
{
    private readonly int _drops, _policies;
    private readonly List<ResultKey> _keys = [];
    private readonly Dictionary<ResultKey, int> _slotOfKey = [];
    private readonly HashSet<UInt128> _points = [];
    private readonly HashSet<Warning> _discards = [];

    // The slots of results that earlier releases got wrong, by their keys then; and the places of those that are here.
    private readonly Dictionary<ResultKey, int> _slotOfOutdatedKey = [];
    private readonly List<int> _outdatedPlaces = [];

    // By point and policy.
    private readonly int[] _slots;

    // By slot and drop.
    private readonly (Segment? Segment, long Offset)[] _places;

    public ResultIndex(Sweep sweep)
    {
        _drops = sweep.Drops;
        _policies = sweep.Unswept.Get(Keys.PowerPolicies).Length;
        _slots = [.. sweep.Points.SelectMany(SlotsOf)];
        _places = new (Segment?, long)[_keys.Count * _drops];
    }

    /// <summary>Whether any record belongs to one of the study's points, whatever its drop and policy.</summary>
    public bool HasSharedPoint { get; private set; }

    /// <summary>Why some stored results will be computed again.</summary>
    public IEnumerable<Warning> Discards => _outdatedPlaces.Exists(place => _places[place].Segment is null)
        ? _discards.Append(CheckpointWarnings.MisreadUpToRelease11)
        : _discards;

    /// <summary>The key for an outdated record. It matches no policy, but still shows the point to be shared.</summary>
    public ResultKey Discard(ResultKey key, Warning reason)
    {
        _discards.Add(reason);
        return key with { Policy = 0 };
    }

    public bool IsOfAPoint(ResultKey key) => _points.Contains(key.Point);

    public ResultKey KeyOf(int point, int policy) => _keys[SlotAt(point, policy)];

    public (Segment? Segment, long Offset) PlaceOf(DropId id, int policy) =>
        _places[(SlotAt(id.Point, policy) * _drops) + id.Drop];

    /// <summary>Results that this study does not need stay in their files, for a later one.</summary>
    public void Add(Segment segment) => segment.Scan((offset, record) =>
    {
        var (drop, keys) = segment.Format.Identify(record);
        foreach (var key in keys)
        {
            HasSharedPoint |= IsOfAPoint(key);
            if (drop < _drops && _slotOfKey.TryGetValue(key, out var slot))
            {
                _places[(slot * _drops) + drop] = (segment, offset);
            }
            else if (drop < _drops && _slotOfOutdatedKey.TryGetValue(key, out slot))
            {
                _outdatedPlaces.Add((slot * _drops) + drop);
            }
        }
    });

    private int SlotAt(int point, int policy) => _slots[(point * _policies) + policy];

    private int[] SlotsOf(Scenario scenario)
    {
        var slots = Array.ConvertAll(ResultKey.Of(scenario), SlotOf);
        foreach (var (index, policy) in scenario.Get(Keys.PowerPolicies).Index())
        {
            if (CheckpointWarnings.WasMisreadUpToRelease11(scenario, policy))
            {
                _slotOfOutdatedKey[ResultKey.Of(scenario, upToRelease11: true)[index]] = slots[index];
            }
        }

        return slots;
    }

    private int SlotOf(ResultKey key)
    {
        if (_slotOfKey.TryAdd(key, _keys.Count))
        {
            _keys.Add(key);
            _points.Add(key.Point);
        }

        return _slotOfKey[key];
    }
}
