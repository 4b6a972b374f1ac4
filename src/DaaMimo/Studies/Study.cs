using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Studies;

/// <summary>A scenario that has been read and checked at every point of its sweep, and is ready to run.</summary>
public sealed class Study
{
    internal Study(ScenarioText text, IEnumerable<string> sets, IEnumerable<Override> sweeps, CheckOptions? options = null)
    {
        var forEnds = new CheckOptions { RunsElsewhere = options?.RunsElsewhere == true };
        Sweep = ScenarioReader.Read(text, sets, sweeps, Diagnostics, checkEnds: ends => _ = new Preflight(ends, new(), forEnds));
        RunRecord.WarnOfChanges(text, Sweep, Diagnostics);
        Preflight = new(Sweep, Diagnostics, options ?? new());
        (Drops, Policies) = (Sweep.Drops, Sweep.Unswept.Get(Keys.PowerPolicies));
    }

    /// <summary>What is valid but probably not meant, each with its place.</summary>
    public IReadOnlyList<string> Warnings => Diagnostics.Warnings.ConvertAll(warning => warning.Text);

    internal Diagnostics Diagnostics { get; } = new();

    internal Sweep Sweep { get; }

    internal Preflight Preflight { get; }

    internal Policy[] Policies { get; }

    /// <summary>At each point.</summary>
    internal int Drops { get; }

    /// <summary>Counting through all points.</summary>
    internal int DropCount => Sweep.PointCount * Drops;

    /// <summary>Reads a scenario file.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="overrides">Each is <c>KEY=VALUE</c>, as after <c>--set</c>.</param>
    /// <exception cref="InputException">The scenario, or a file that it names, cannot be used.</exception>
    public static Study Load(string path, params IEnumerable<string> overrides) => new(ScenarioText.FromFile(path), overrides, []);

    /// <summary>Computes the drops as they are enumerated, point by point. The results do not depend on the threads.</summary>
    /// <param name="threads">How many to use; by default, one for each processor.</param>
    /// <param name="cancellation">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">A random drop breaks a limit that the first did not.</exception>
    public IEnumerable<DropResult> Run(int? threads = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        var workers = new Workers(ThreadsThatFit(threads ?? Environment.ProcessorCount), cancellation);
        return Run(new DropSolver(this, workers), Enumerable.Range(0, DropCount), new(Policies));
    }

    /// <summary>Each thread of a sampler has scratch space of its own, even within one drop.</summary>
    internal int ThreadsThatFit(int threads) => HowManyFit(Preflight.ThreadBytes, threads);

    internal int DropsAtOnce(Workers workers) => HowManyFit(Preflight.DropBytes, workers.Threads);

    internal Network NetworkOf(DropId id) =>
        id is (0, 0) && Preflight.FirstNetwork is { } first ? first : GainErrors.BuildChecked(Sweep.At(id.Point), id.Drop);

    internal DropId IdOf(int index) => new(index / Drops, index % Drops);

    /// <summary>The drops with these indices, in order: from the checkpoint if they are there, and into it if not.</summary>
    internal IEnumerable<DropResult> Run(DropSolver solver, IEnumerable<int> indices, RunRequest wanted) =>
        solver.Workers.InOrder(indices, DropsAtOnce(solver.Workers), index => Complete(IdOf(index), solver, wanted));

    private int HowManyFit(double bytes, int most)
    {
        var roomBytes = MemoryEstimate.AvailableBytes - Preflight.SharedBytes;
        return roomBytes > 0 ? (int)Math.Clamp(roomBytes / MemoryEstimate.WithGarbage(bytes), 1, most) : 1;
    }

    private (DropLayout Layout, PolicyRecord PolicyRecord)? Find(Checkpoint? checkpoint, DropId id, Policy policy)
    {
        var found = checkpoint?.Find(id, Array.IndexOf(Policies, policy));
        return found is (var layout, { TotalPowerW: null } old) ? Format1Gaps.Fill(NetworkOf(id), layout, old) : found;
    }

    /// <summary>Computes those of a drop's policies that the checkpoint lacks.</summary>
    private DropResult Complete(DropId id, DropSolver solver, RunRequest wanted)
    {
        var (policies, checkpoint) = (wanted.Policies, wanted.Checkpoint);
        var kept = Array.ConvertAll(policies, policy => Find(checkpoint, id, policy));
        var results = Array.ConvertAll(kept, found => found is var (_, result) ? new PolicyResult(result) : null);
        Policy[] missing = [.. policies.Where((_, policy) => results[policy] is null)];
        if (missing.Length == 0)
        {
            return new(Sweep, id, kept[0]!.Value.Layout, results!);
        }

        var (layout, solved) = solver.Solve(id, missing, checkpoint?.HasLinks ?? wanted.HasLinks);
        checkpoint?.Add(id, layout, solved.Select(result => result.Details));
        wanted.Computed?.Invoke();
        return new(Sweep, id, layout, [.. results.Select((result, policy) => result ?? solved[Array.IndexOf(missing, policies[policy])])]);
    }
}

/// <summary>What a run is to give of each drop.</summary>
/// <param name="Computed">Told of each drop that was not whole in the checkpoint.</param>
internal sealed record RunRequest(Policy[] Policies, bool HasLinks = false, Checkpoint? Checkpoint = null, Action? Computed = null);
