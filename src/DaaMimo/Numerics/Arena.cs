using System.Buffers;

namespace DaaMimo.Numerics;

/// <summary>
/// Hands out matrices of zeros that live until this is disposed. They come from a pool, which spares the collector, and
/// keeps a short run from touching fresh pages. Their <see cref="Matrix.Data"/> may be longer than they are.
/// </summary>
internal sealed class Arena : IDisposable
{
    // The pool rounds sizes up to a power of two and holds on to them, so it gets only what is small beside the memory.
    private static readonly long MaxPooled = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 500 / sizeof(double);

    // A chain and not a list, since most hold one array, for microseconds.
    private double[]? _latest;
    private Arena? _earlier;

    public Matrix Zeros(int rows, int columns)
    {
        var count = checked(rows * columns);
        if (count > MaxPooled)
        {
            return new(rows, columns);
        }

        _earlier = _latest is null ? null : new() { _latest = _latest, _earlier = _earlier };
        _latest = ArrayPool<double>.Shared.Rent(count);
        Array.Clear(_latest, 0, count);
        return new(_latest, rows, columns);
    }

    public void Dispose()
    {
        for (var link = this; link?._latest is { } array; link = link._earlier)
        {
            ArrayPool<double>.Shared.Return(array);
        }

        (_latest, _earlier) = (null, null);
    }
}
