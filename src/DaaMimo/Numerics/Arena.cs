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

    private Loan? _latest;
    private double* _next, _end;

    /// <summary>Leaves its matrices to the garbage collector, for results that outlive the call.</summary>
    public static Arena Heap { get; } = new();

    public Matrix Zeros(int rows, int columns)
    {
        var count = checked(rows * columns);
        if (this == Heap || count > MaxPooled)
        {
            return new(rows, columns);
        }

        _latest = new(ArrayPool<double>.Shared.Rent(count), _latest);
        Array.Clear(_latest.Array, 0, count);
        return new(_latest.Array, rows, columns);
    }

    /// <summary>For a kernel: doubles that never move, from the start of a cache line.</summary>
    public double* AlignedZeros(int count)
    {
        if (count > _end - _next)
        {
            var length = checked(Math.Max(count, MinBlock) + (CacheLineBytes / sizeof(double)));
            _latest = new(length > MaxPooled ? new double[length] : ArrayPool<double>.Shared.Rent(length), _latest);
            _latest.Pin = _latest.Array.AsMemory().Pin();
            _latest.IsPooled = length <= MaxPooled;
            _next = Aligned(_latest.Pin.Pointer);
            _end = (double*)_latest.Pin.Pointer + length;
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
        }

        _next = _end = null;
    }

    private static double* Aligned(void* address) =>
        (double*)(((nint)address + CacheLineBytes - 1) & ~(CacheLineBytes - 1));

    // A chain and not a list, since most arenas hold one array, for microseconds.
    private sealed record Loan(double[] Array, Loan? Earlier)
    {
        public MemoryHandle Pin;
        public bool IsPooled = true;
    }
}
