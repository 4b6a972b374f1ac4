using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Real sums over many batches. Each lane keeps its own until <see cref="Total"/> joins them.</summary>
internal readonly unsafe struct BatchSums(double* data, int count)
{
    public int Count => count;

    public double Total(int index) => (uint)index < count
        ? Vectors.Sum(new(data + ((nint)index * Batch.Size), Batch.Size))
        : throw new ArgumentOutOfRangeException(nameof(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal T* Start<T>()
        where T : unmanaged, ILanes<T> => (T*)data;
}
