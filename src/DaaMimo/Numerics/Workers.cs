namespace DaaMimo.Numerics;

/// <summary>
/// A fixed allowance of threads for nested loops. An inner loop borrows only what the outer ones leave idle, so many
/// small drops and one large drop both fill the cores. Results never depend on who ran what.
/// </summary>
internal sealed class Workers(int threads, CancellationToken cancellation = default)
{
    /// <summary>How many results may wait for their turn, for each that is computed at once.</summary>
    public const int Backlog = 8;

    // Below this many operations, waking a thread costs more than it saves.
    private const double WorthSharing = 1e6;

    private int _idle = threads - 1;
    private volatile bool _isAbandoned;

    public static Workers Single { get; } = new(1);

    public int Threads { get; } = threads;

    /// <summary>Every loop here calls this. So must any other that may run for long.</summary>
    public void ThrowIfCancelled()
    {
        if (_isAbandoned || cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
    }

    /// <summary>Calls <paramref name="body"/> for 0 to <paramref name="count"/> − 1, in any order.</summary>
    public void For(int count, double operations, Action<int> body) =>
        For(count, operations, () => body, static (index, action) => action(index));

    /// <summary>The same, with a workspace made once for each thread that takes part.</summary>
    public void For<TWorkspace>(
        int count, double operations, Func<TWorkspace> makeWorkspace, Action<int, TWorkspace> body)
        where TWorkspace : class
    {
        var taken = -1;
        List<Task>? helpers = null;
        try
        {
            Drain(recruit: operations >= WorthSharing);
        }
        finally
        {
            taken = count;

            // Even after a failure, nobody may still be writing once the caller's arena goes back to the pool.
            (helpers is null ? Task.CompletedTask : Task.WhenAll(helpers)).GetAwaiter().GetResult();
        }

        void Drain(bool recruit)
        {
            TWorkspace? workspace = null;
            for (int index; (index = Interlocked.Increment(ref taken)) < count;)
            {
                ThrowIfCancelled();
                while (recruit && index + 1 + (helpers?.Count ?? 0) < count && TryBorrow())
                {
                    (helpers ??= []).Add(Lend(() => Drain(recruit: false)));
                }

                body(index, workspace ??= makeWorkspace());
            }
        }
    }

    /// <summary>Computes ahead on all threads, and yields in order. Only a few results wait at any time.</summary>
    public IEnumerable<T> InOrder<T>(IEnumerable<int> items, int maxAtOnce, Func<int, T> compute)
    {
        if (Math.Min(Threads, maxAtOnce) == 1)
        {
            return items.Select(item =>
            {
                ThrowIfCancelled();
                return compute(item);
            });
        }

        return Pipeline(items, Math.Min(Threads, maxAtOnce), compute);
    }

    private IEnumerable<T> Pipeline<T>(IEnumerable<int> items, int atOnce, Func<int, T> compute)
    {
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, atOnce).ConcurrentScheduler;
        var pending = new Queue<Task<T>>();
        var factory = new TaskFactory(scheduler);

        // This thread only waits, so its share of the allowance is free.
        Interlocked.Increment(ref _idle);
        try
        {
            foreach (var item in items)
            {
                pending.Enqueue(factory.StartNew(() => Occupy(item)));
                while (pending.Count > Backlog * atOnce || (pending.TryPeek(out var oldest) && oldest.IsCompleted))
                {
                    yield return pending.Dequeue().GetAwaiter().GetResult();
                }
            }

            while (pending.Count > 0)
            {
                yield return pending.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            // The reader has left, or an item has failed. Those under way stop at their next check.
            _isAbandoned = true;
            Task all = Task.WhenAll(pending);
            all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            _isAbandoned = false;
            Interlocked.Decrement(ref _idle);
        }

        T Occupy(int item)
        {
            Interlocked.Decrement(ref _idle);
            try
            {
                ThrowIfCancelled();
                return compute(item);
            }
            finally
            {
                Interlocked.Increment(ref _idle);
            }
        }
    }

    private bool TryBorrow() =>
        Volatile.Read(ref _idle) is > 0 and var idle && Interlocked.CompareExchange(ref _idle, idle - 1, idle) == idle;

    private Task Lend(Action work) => Task.Run(() =>
    {
        try
        {
            work();
        }
        finally
        {
            Interlocked.Increment(ref _idle);
        }
    });
}
