using System.Diagnostics;
using DaaMimo.Checks;
using DaaMimo.Studies.Checkpoints;

namespace DaaMimo.Studies;

/// <summary>One run of a study: takes drops from the checkpoint or the solver, and checks their results.</summary>
internal sealed class StudyRun(Study study, DropSolver solver) : IDisposable
{
    private readonly RunWarnings _warnings = new(study.Sweep, study.Diagnostics.Warnings);

    public Checkpoint? Checkpoint { get; init; }

    public bool NeedsLinks { get; init; }

    /// <summary>Called on a worker thread for each drop that the checkpoint did not have in full.</summary>
    public Action? OnComputed { get; set; }

    /// <summary>Likewise, but also within a long drop. A drop's shares add up to 1.</summary>
    public Action<double>? Advance { get; set; }

    /// <summary>The indices of the drops that need work.</summary>
    public IEnumerable<int> Missing(Shard? shard = null) => Enumerable.Range(0, study.DropCount)
        .Where(index => shard?.Has(index) != false && Checkpoint?.Count(study.IdOf(index)) != study.Policies.Length);

    /// <summary>A range of drops, in order. It must consist of whole points.</summary>
    public IEnumerable<DropResult> Results(int first, int count, Policy[] policies) =>
        Compute(Enumerable.Range(first, count), policies).Select(Check);

    /// <summary>Any drops, without warnings: a shard leaves those to the run that writes the result.</summary>
    public IEnumerable<DropResult> Compute(IEnumerable<int> indices, Policy[] policies) =>
        solver.Workers.InOrder(indices, study.DropsAtOnce(solver.Workers), i => Complete(study.IdOf(i), policies));

    public void Conclude() => _warnings.Uncertified.Report();

    public void Dispose() => Checkpoint?.Dispose();

    private DropResult Check(DropResult drop)
    {
        PolicyOutcome[] outcomes = [.. drop.Policies.Select(result => result.Outcome)];
        _warnings.Check(new(drop.Id.Point, drop.Id.Drop, drop.Layout.Unserved, drop.Layout.UnsteadyArray, outcomes));
        return drop;
    }

    private DropResult Complete(DropId id, Policy[] policies)
    {
        var stored = Array.ConvertAll(policies, policy => Checkpoint?.Find(id, policy));
        var results = Array.ConvertAll(stored, one => one is null ? null : new PolicyResult(one.Record, one.Caveat));
        Policy[] missing = [.. policies.Where((_, index) => stored[index] is null)];
        if (missing.Length == 0)
        {
            var (scenario, kept) = (study.Sweep.At(id.Point), stored[0]!.Layout);
            kept = solver.NeedsEquipment(scenario) ? kept.WithEquipment(scenario, study.NetworkOf(id)) : kept;
            return new(study.Sweep, id, kept, results!);
        }

        var done = 0.0;
        var withLinks = Checkpoint?.HasLinks ?? NeedsLinks;
        var (layout, solved) = solver.Solve(id, missing, withLinks, share => Reach(0.99 * share));
        Checkpoint?.Add(id, layout, solved.Select(result => result.Details));
        OnComputed?.Invoke();
        Reach(1);
        var next = 0;
        return new(study.Sweep, id, layout, Array.ConvertAll(results, result => result ?? solved[next++]));

        void Reach(double share)
        {
            if (share > done)
            {
                Advance?.Invoke(share - done);
                done = share;
            }
        }
    }
}

/// <summary>The time spent in each stage, summed over drops, in the order in which stages first ended.</summary>
internal sealed class Timings
{
    public OrderedDictionary<string, double> Seconds { get; } = [];

    public T Measure<T>(string name, Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var result = work();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        lock (Seconds)
        {
            Seconds[name] = Seconds.GetValueOrDefault(name) + seconds;
        }

        return result;
    }
}
