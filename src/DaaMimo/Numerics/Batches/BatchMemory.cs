using System.Buffers;

namespace DaaMimo.Numerics.Batches;

/// <summary>Hands out zeroed batches and sums, which live until this is disposed.</summary>
internal sealed unsafe class BatchMemory(Precision precision = default) : IDisposable
{
    private const int CacheLine = 64;

    // Small things lie side by side in blocks of this many doubles. Scattered, they can push each other out of the cache.
    private const int MinBlock = 16_000;

    private readonly Arena _arena = new();
    private readonly List<MemoryHandle> _pins = [];
    private readonly List<BatchSums> _sums = [];
    private double* _next, _end;

    public Precision Precision => precision;

    public static double BytesOfSum => sizeof(double) * Batch.Size;

    public static double BytesOfEntry => 2 * BytesOfSum;

    /// <summary>Stored by columns, an odd number of entries apart, so that a row does not crowd into one set of the cache.</summary>
    public Batch NewBatch(int rows, int columns) => new(Allocate(2L * (rows | 1) * columns), rows, columns, 1, rows | 1, precision);

    public BatchSums NewSums(int count)
    {
        _sums.Add(new(Allocate(count), new double[count], precision));
        return _sums[^1];
    }

    public void* NewBytes(long count) => Allocate((count / (sizeof(double) * Batch.Size)) + 1);

    public void SettleSums() => _sums.ForEach(sums => sums.Settle());

    public void Dispose()
    {
        _pins.ForEach(pin => pin.Dispose());
        _pins.Clear();
        _arena.Dispose();
    }

    private double* Allocate(long registers)
    {
        var count = checked((int)(registers * Batch.Size));
        if (count > _end - _next)
        {
            // .NET does not align its arrays for the kernels.
            var length = Math.Max(count, MinBlock);
            _pins.Add(_arena.Zeros(1, checked(length + (CacheLine / sizeof(double)))).Data.AsMemory().Pin());
            _next = Aligned(_pins[^1].Pointer);
            _end = _next + length;
        }

        var start = _next;
        _next = Aligned(start + count);
        return start;
    }

    private static double* Aligned(void* address) => (double*)(((nint)address + CacheLine - 1) & ~(CacheLine - 1));
}
