using System.Diagnostics;
using DaaMimo.Precoding;
using DaaMimo.Studies.Checkpoints;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies;

/// <summary>One run of a study: takes drops from the checkpoint or the solver, and checks their results.</summary>
/// <param name="wanted">What will be asked of the results.</param>
internal sealed class StudyRun(Study study, DropSolver solver, Quantity[] wanted) : IDisposable
{
    private readonly RunWarnings _warnings = new(study.Sweep, study.Diagnostics.Warnings);

    public Checkpoint? Checkpoint { get; init; }

    /// <summary>The arrays that each drop gives its slices of.</summary>
    public Variable<LiveDrop>[] Variables { get; init; } = [];

    /// <summary>Called on a worker thread for each drop that the checkpoint did not have in full.</summary>
    public Action? OnComputed { get; set; }

    /// <summary>Likewise, but also within a long drop. A drop's shares add up to 1.</summary>
    public Action<double>? Advance { get; set; }

    /// <summary>The indices of the drops that need work.</summary>
    public IEnumerable<int> Missing(Shard? shard = null) => Enumerable.Range(0, study.DropCount)
        .Where(index => shard?.Has(index) != false && Checkpoint?.Count(study.IdOf(index)) != study.Policies.Length);

    /// <summary>A range of drops, in order. It must consist of whole points.</summary>
    public IEnumerable<DropResult> Results(int first, int count, Policy[] policies) =>
        Compute(Enumerable.Range(first, count), policies)
            .Select(drop => policies is [] ? drop : _warnings.Check(drop));

    /// <summary>Any drops, without warnings: a shard leaves those to the run that writes the result.</summary>
    public IEnumerable<DropResult> Compute(IEnumerable<int> indices, Policy[] policies)
    {
        var sliceBytes = sizeof(double) * Variables.Sum(variable => variable.Form.SliceDoubles);
        var atOnce = study.DropsAtOnce(solver.Workers, Workers.Backlog * sliceBytes);
        return solver.Workers.InOrder(indices, atOnce, i => Complete(study.IdOf(i), policies));
    }

    public void Conclude() => _warnings.Uncertified.Report();

    public void Dispose() => Checkpoint?.Dispose();

    private DropResult Complete(DropId id, Policy[] policies)
    {
        var drop = solver.Begin(id);
        var results = Array.ConvertAll(policies, policy => Checkpoint?.Find(drop, policy));
        Policy[] missing = [.. policies.Where((_, index) => results[index] is null)];
        var done = 0.0;
        using var arena = new Arena();
        var prepared = new Lazy<PreparedDrop>(() => solver.Prepare(drop, arena, share => Reach(0.99 * share)));
        if (missing.Length > 0)
        {
            var withLinks = Checkpoint?.HasLinks ?? Quantities.NeedLinks(wanted);
            var solved = solver.Solve(drop, prepared.Value, missing, withLinks);
            Checkpoint?.Add(id, solved);
            OnComputed?.Invoke();
            results = [.. policies.Zip(results, (policy, stored) => stored ?? solved[missing.IndexOf(policy)])];
        }
        else if (Variables is not [])
        {
            solver.BuildNetwork(drop);
        }

        drop.Complete(results!, wanted, () => Array.ConvertAll(Variables, own => own.Of(new(drop, prepared))));
        Reach(missing.Length + Variables.Length > 0 ? 1 : 0);
        return drop;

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

    /// <summary>Those that any drop took.</summary>
    public SortedSet<Route> Routes { get; } = [];

    public void Note(IEnumerable<Route> taken)
    {
        lock (Routes)
        {
            Routes.UnionWith(taken);
        }
    }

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
