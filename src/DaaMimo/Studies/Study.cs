using DaaMimo.Checks;
using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Results;

namespace DaaMimo.Studies;

/// <summary>A scenario that has been read and checked at every point of its sweep, and is ready to run.</summary>
public sealed class Study
{
    internal Study(ScenarioText text, IEnumerable<string> sets, IEnumerable<Override> sweeps, CheckOptions options)
    {
        Diagnostics = new() { Warnings = options.Warnings };
        var forEnds = new CheckOptions { RunsElsewhere = options.RunsElsewhere };
        void CheckEnds(Sweep ends) => _ = new Preflight(ends, new(), forEnds);
        Sweep = ScenarioReader.Read(text, sets, sweeps, Diagnostics, CheckEnds);
        RunRecord.WarnOfChanges(text, Sweep, Diagnostics);
        Preflight = new(Sweep, Diagnostics, options);
        Policies = Sweep.Unswept.Get(Keys.PowerPolicies);
    }

    /// <summary>
    /// A snapshot of the warnings so far, as the command line prints them: first those about the input, then those
    /// about the results that <see cref="Run"/> has yielded. Each appears once, however often the study runs.
    /// Uncertified results are counted when an enumeration ends. Any thread may read this.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. Diagnostics.Warnings.ToArray().Select(warning => $"{warning}")];

    internal Diagnostics Diagnostics { get; }

    internal Sweep Sweep { get; }

    internal Preflight Preflight { get; }

    internal Policy[] Policies { get; }

    /// <summary>At each point.</summary>
    internal int Drops => Preflight.Drops;

    /// <summary>Counting through all points.</summary>
    internal int DropCount => Sweep.PointCount * Drops;

    /// <summary>Reads a scenario file.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="overrides">Each is <c>KEY=VALUE</c>, as after <c>--set</c>.</param>
    /// <exception cref="InputException">The scenario, or a file that it names, cannot be used.</exception>
    public static Study Load(string path, params IEnumerable<string> overrides) =>
        new(ScenarioText.FromFile(path), overrides, [], new());

    /// <summary>Computes the drops lazily, point by point. The results do not depend on the threads.</summary>
    /// <remarks>Leaving the loop early stops the drops that are under way, and waits for them.</remarks>
    /// <param name="threads">How many to use; by default, one for each processor.</param>
    /// <param name="cancellation">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">A random drop breaks a limit that the first did not.</exception>
    public IEnumerable<DropResult> Run(int? threads = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        return RunAll(ThreadsThatFit(threads ?? Environment.ProcessorCount), new(), cancellation);
    }

    /// <summary>Each thread of a sampler has scratch space of its own, even within one drop.</summary>
    internal int ThreadsThatFit(int threads) => HowManyFit(Preflight.ThreadBytes, threads);

    internal int DropsAtOnce(Workers workers, double resultBytes = 0) =>
        HowManyFit(Preflight.DropBytes + resultBytes, workers.Threads);

    internal Network NetworkOf(DropId id) =>
        (id is (0, 0) ? Preflight.FirstNetwork : null) ?? GainErrors.BuildChecked(Sweep.At(id.Point), id.Drop);

    internal DropId IdOf(int index) => new(index / Drops, index % Drops);

    internal IEnumerable<DropResult> RunAll(int threads, StepLimits stepLimits, CancellationToken cancellation)
    {
        var solver = new DropSolver(this, new(threads, cancellation)) { StepLimits = stepLimits };
        using var run = new StudyRun(this, solver, Quantities.At(Level.Drops, Sweep));
        try
        {
            foreach (var drop in run.Results(0, DropCount, Policies))
            {
                yield return drop;
            }
        }
        finally
        {
            // Also for a caller who stops early.
            run.Conclude();
        }
    }

    private int HowManyFit(double bytes, int max)
    {
        var roomBytes = MemoryEstimate.AvailableBytes - Preflight.SharedBytes;

        // Room is kept for one fallback at a time, unless there is none even for that.
        roomBytes -= Preflight.FallbackBytes < roomBytes ? Preflight.FallbackBytes : 0;
        return roomBytes > 0 ? (int)Math.Clamp(roomBytes / MemoryEstimate.WithGarbage(bytes), 1, max) : 1;
    }
}
