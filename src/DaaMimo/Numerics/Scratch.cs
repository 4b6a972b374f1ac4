using System.Buffers;

namespace DaaMimo.Numerics;

/// <summary>
/// Hands out matrices of zeros that live until this is disposed. They come from a pool, which spares the collector, and
/// keeps a short run from touching fresh pages. Their <see cref="Matrix.Data"/> may be longer than they are.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<double[]> _rented = [];

    public Matrix Zeros(int rows, int columns)
    {
        var count = checked(rows * columns);
        _rented.Add(ArrayPool<double>.Shared.Rent(count));
        Array.Clear(_rented[^1], 0, count);
        return new(_rented[^1], rows, columns);
    }

    public void Dispose()
    {
        _rented.ForEach(array => ArrayPool<double>.Shared.Return(array));
        _rented.Clear();
    }
}
