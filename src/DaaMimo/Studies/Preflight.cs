using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.Networks.Building;

namespace DaaMimo.Studies;

/// <summary>Every N-th drop of a study, counting through all points.</summary>
/// <param name="Index">The first, from 0.</param>
internal sealed record Shard(int Index, int Count)
{
    public bool Has(int drop) => drop % Count == Index;

    public bool Touches(int point, int drops) => (((Index - ((long)point * drops)) % Count) + Count) % Count < drops;
}

/// <summary>How a study is checked before it runs.</summary>
internal sealed record CheckOptions
{
    public WarningSink Warnings { get; init; } = new();

    /// <summary>If there is one, only its points are checked.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether the drops are computed on other machines, so that this one's memory is no limit.</summary>
    public bool RunsElsewhere { get; init; }

    /// <summary>Given the number of points to check.</summary>
    public Func<int, IProgressMeter>? StartProgress { get; init; }
}

internal interface IProgressMeter : IDisposable
{
    void Advance(double more);
}

/// <summary>Checks every point of a sweep before the first one runs, and notes what it learns on the way.</summary>
internal sealed class Preflight
{
    // An error that all points share would otherwise be found again at each, which can be slow.
    private const int MaxBadPoints = 20;

    private const int MaxRandomDrops = 10_000;

    private readonly Sweep _sweep;
    private readonly Diagnostics _diagnostics;
    private readonly CheckOptions _options;
    private readonly List<Key> _withoutEffect = [.. Keys.All];
    private readonly IProgressMeter? _progress;
    private (int Point, Deployment Sites)? _latest;

    public Preflight(Sweep sweep, Diagnostics diagnostics, CheckOptions options)
    {
        _sweep = sweep;
        _diagnostics = diagnostics;
        _options = options;

        // The first point gives the number of drops, and so which points are a shard's.
        ForEach([0], 0, (scenario, _) => ScenarioRules.Check(scenario));
        Drops = sweep.Drops;
        int[] points = [.. Enumerable.Range(0, sweep.PointCount).Where(i => options.Shard?.Touches(i, Drops) != false)];
        using var progress = _progress = options.StartProgress?.Invoke(points.Length);

        // The cheap checks first, so that a point past a limit is refused before any network is built.
        ForEach(points, workShare: 0.05, CheckRules);
        ForEach(points, workShare: 0.15, CheckSize);
        SharedBytes = MemoryEstimate.FixedBytes + sweep.Files.Distinct().Sum(file => file.HeldBytes);
        var seen = new HashSet<int>();
        ForEach(points, workShare: 0.8, (scenario, point) =>
            CheckNetwork(scenario, point, isNew: seen.Add(sweep.FirstWithNetworkOf(point))));
        if (points.Length == sweep.PointCount)
        {
            Warn(InputWarnings.IdleKeys(sweep, _withoutEffect));
        }
    }

    /// <summary>At each point.</summary>
    public int Drops { get; }

    /// <summary>The first drop's, kept for the run if it was checked and there is room.</summary>
    public Network? FirstNetwork { get; private set; }

    /// <summary>The point that needs the most memory.</summary>
    public int LargestPoint { get; private set; }

    public double DropBytes { get; private set; }

    /// <summary>What a drop also needs if Newton's method falls back on convex programs, which is rare.</summary>
    public double FallbackBytes { get; private set; }

    /// <summary>The part of that which a sampler needs again for each further thread.</summary>
    public double ThreadBytes { get; private set; }

    /// <summary>What all drops share: the runtime and the data files.</summary>
    public double SharedBytes { get; }

    /// <summary>Whether the key matters at any point.</summary>
    public bool HasEffect(Key key) => !_withoutEffect.Contains(key);

    private void ForEach(int[] points, double workShare, Action<Scenario, int> check)
    {
        for (int i = 0, bad = 0; i < points.Length && bad < MaxBadPoints; i++)
        {
            try
            {
                check(_sweep.At(points[i]), points[i]);
                _progress?.Advance(workShare);
            }
            catch (InputException failure)
            {
                bad++;
                failure.Errors.ToList().ForEach(error => _diagnostics.Error(error, _sweep.Context(points[i], drop: 0)));
            }
        }

        _diagnostics.ThrowIfErrors();
    }

    private void CheckRules(Scenario scenario, int point)
    {
        ScenarioRules.Check(scenario);
        OwnDataRules.CheckDrops(scenario, Drops, _sweep.PointCount);
        Warn(InputWarnings.In(scenario));
        _withoutEffect.RemoveAll(key => key.AppliesTo(scenario));
    }

    private void CheckSize(Scenario scenario, int point)
    {
        if (_latest is not { } latest || _sweep.FirstWithNetworkOf(latest.Point) != _sweep.FirstWithNetworkOf(point))
        {
            _latest = latest = (point, NetworkBuilder.Place(scenario, drop: 0));
        }

        var shortage = new Shortage(new(scenario.Source), "one drop", "Use fewer antennas, users or arrays.");
        NoteBytes(point, MemoryEstimate.DropBytes(latest.Sites, scenario), shortage);
    }

    private void CheckNetwork(Scenario scenario, int point, bool isNew)
    {
        if (!isNew && !scenario.DrawsBlocks && !scenario.Lists(Policy.Given))
        {
            return;
        }

        Heap.MakeRoomFor(DropBytes);
        var network = CheckDrop(scenario, drop: 0);
        if (scenario.Lists(Policy.Given))
        {
            GivenPowers.Check(scenario, network, Drops);
            Warn(GainWarnings.PowersOfOtherDrops(scenario, network));
        }

        if (scenario.DrawsBlocks && !network.IsOutage)
        {
            var (bytes, shortage) = PrecodingChecks.Memory(scenario, new(network.WithoutUnserved(), scenario.Precoder));
            ThreadBytes = Math.Max(ThreadBytes, bytes);
            NoteBytes(point, MemoryEstimate.DropBytes(network.Deployment, scenario, bytes), shortage);
        }

        CheckLaterDrops(scenario, isNew);
        var canKeepANetwork = SharedBytes + (2 * DropBytes) <= MemoryEstimate.AvailableBytes;
        FirstNetwork = !canKeepANetwork ? null : point == 0 ? network : FirstNetwork;
    }

    // Each drop of a file may have a mistake of its own, and random clusters may give any array too many users for zf.
    private void CheckLaterDrops(Scenario scenario, bool isNew)
    {
        var (areListed, isZf) = (scenario.TablesByDrop.Any(), scenario.Precoder.IsZeroForcing);
        var drops = _options.Shard is not null ? 1
            : areListed && (isNew || isZf) ? Drops
            : scenario.IsRandom && isZf ? Math.Min(Drops, MaxRandomDrops)
            : 1;
        for (var drop = 1; drop < drops; drop++)
        {
            try
            {
                var network = CheckDrop(scenario, drop);
                if (areListed && scenario.Lists(Policy.Given))
                {
                    _ = GivenPowers.ByLink(scenario, network, drop);
                }
            }
            catch (InputException error)
            {
                throw new InputException($"{error.Message} (In drop {drop + 1}.)");
            }
        }
    }

    private Network CheckDrop(Scenario scenario, int drop)
    {
        var network = GainErrors.BuildChecked(scenario, drop);
        if (drop == 0 || scenario.TablesByDrop.Any())
        {
            Warn(InputWarnings.In(scenario, network), drop == 0 ? "" : $" (In drop {drop + 1}.)");
        }

        PrecodingChecks.Require(scenario, network);
        return network;
    }

    // A drop that fits only without the fallback is not refused.
    private void NoteBytes(int point, (double Least, double Most) bytes, Shortage shortage)
    {
        if (!_options.RunsElsewhere)
        {
            MemoryEstimate.Require(bytes.Least, shortage);
        }

        (LargestPoint, DropBytes) = bytes.Least > DropBytes ? (point, bytes.Least) : (LargestPoint, DropBytes);
        FallbackBytes = Math.Max(FallbackBytes, bytes.Most - bytes.Least);
    }

    private void Warn(IEnumerable<Warning> warnings, string context = "")
    {
        foreach (var warning in warnings)
        {
            _diagnostics.Warnings.Add(warning with { Text = warning.Text + context });
        }
    }
}
