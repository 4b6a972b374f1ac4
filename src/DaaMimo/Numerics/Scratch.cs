using System.Buffers;

namespace DaaMimo.Numerics;

/// <summary>
/// Hands out matrices of zeros that live until this is disposed. They come from a pool, which spares the collector, and
/// keeps a short run from touching fresh pages. Their <see cref="Matrix.Data"/> may be longer than they are.
/// </summary>
internal sealed class Scratch : IDisposable
{
    // The pool rounds sizes up and holds on to them, which for the largest matrices would cost more memory than it saves.
    private const int MostPooled = 1 << 22;

    private readonly List<double[]> _rented = [];

    public Matrix Zeros(int rows, int columns)
    {
        var count = checked(rows * columns);
        if (count > MostPooled)
        {
            return new(rows, columns);
        }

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
