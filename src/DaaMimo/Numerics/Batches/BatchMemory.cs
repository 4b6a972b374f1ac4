using System.Runtime.InteropServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Hands out zeroed batches and sums, which live until this is disposed. .NET's arrays cannot be aligned for the kernels.</summary>
internal sealed unsafe class BatchMemory : IDisposable
{
    private const int CacheLine = 64;

    private readonly List<nint> _allocated = [];

    public static double BytesOfSum => sizeof(double) * Batch.Size;

    public static double BytesOfEntry => 2 * BytesOfSum;

    /// <summary>Stored by columns, an odd number of entries apart, so that a row does not crowd into one set of the cache.</summary>
    public Batch NewBatch(int rows, int columns) => new(Allocate(2L * (rows | 1) * columns), rows, columns, 1, rows | 1);

    public BatchSums NewSums(int count) => new(Allocate(count), count);

    public void Dispose()
    {
        _allocated.ForEach(block => NativeMemory.AlignedFree((void*)block));
        _allocated.Clear();
    }

    private double* Allocate(long registers)
    {
        var bytes = (nuint)(registers * Batch.Size * sizeof(double));
        var block = NativeMemory.AlignedAlloc(bytes, CacheLine);
        _allocated.Add((nint)block);
        NativeMemory.Clear(block, bytes);
        return (double*)block;
    }
}
