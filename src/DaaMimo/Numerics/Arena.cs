using System.Buffers;

namespace DaaMimo.Numerics;

/// <summary>
/// Hands out zeroed memory that lives until this is disposed. It comes from a pool, which spares the garbage collector,
/// and keeps a short run from touching fresh pages. One arena serves one thread.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int CacheLineBytes = 64;

    // Small aligned pieces share blocks of this many doubles. Scattered, they can push each other out of the cache.
    private const int MinBlock = 16_000;

    // The pool rounds sizes up to a power of two and holds on to them, so it gets only what is small beside the memory.
    private static readonly long MaxPooled = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 500 / sizeof(double);

    // Left to itself, the collector lets unpooled pieces fill the memory, and then fails if two threads allocate.
    private static readonly long MaxDiscarded = 50 * MaxPooled;
    private static long _discarded;

    private Loan? _latest;
    private double* _next, _end;

    /// <summary>Leaves its matrices to the garbage collector, for results that outlive the call.</summary>
    public static Arena Heap { get; } = new();

    public Matrix Zeros(int rows, int columns)
    {
        var count = checked(rows * columns);
        if (this == Heap)
        {
            return new(rows, columns);
        }

        var loan = Borrow(count);
        Array.Clear(loan.Array, 0, loan.IsPooled ? count : 0);
        return new(loan.Array, rows, columns);
    }

    /// <summary>For a kernel: doubles that never move, from the start of a cache line.</summary>
    public double* AlignedZeros(int count)
    {
        if (count > _end - _next)
        {
            var length = checked(Math.Max(count, MinBlock) + (CacheLineBytes / sizeof(double)));
            var loan = Borrow(length);
            loan.Pin = loan.Array.AsMemory().Pin();
            _next = Aligned(loan.Pin.Pointer);
            _end = (double*)loan.Pin.Pointer + length;
        }

        var start = _next;
        new Span<double>(start, count).Clear();
        _next = Aligned(start + count);
        return start;
    }

    public void Dispose()
    {
        for (; _latest is not null; _latest = _latest.Earlier)
        {
            _latest.Pin.Dispose();
            if (_latest.IsPooled)
            {
                ArrayPool<double>.Shared.Return(_latest.Array);
            }
            else
            {
                Interlocked.Add(ref _discarded, _latest.Array.Length);
            }
        }

        _next = _end = null;
    }

    private static double* Aligned(void* address) =>
        (double*)(((nint)address + CacheLineBytes - 1) & ~(CacheLineBytes - 1));

    private Loan Borrow(int count)
    {
        if (count <= MaxPooled)
        {
            return _latest = new(ArrayPool<double>.Shared.Rent(count), IsPooled: true, _latest);
        }

        if (Volatile.Read(ref _discarded) > MaxDiscarded && Interlocked.Exchange(ref _discarded, 0) > MaxDiscarded)
        {
            GC.Collect();
        }

        return _latest = new(new double[count], IsPooled: false, _latest);
    }

    // A chain and not a list, since most arenas hold one array, for microseconds.
    private sealed record Loan(double[] Array, bool IsPooled, Loan? Earlier)
    {
        public MemoryHandle Pin;
    }
}
