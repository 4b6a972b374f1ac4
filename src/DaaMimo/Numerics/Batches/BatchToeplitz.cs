using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>
/// <see cref="BatchMaps"/> for the real forms (I − j·J)·T·(I + j·J)/2 of <see cref="Toeplitz"/> matrices T. Each T is a
/// corner of a circulant matrix, so a product takes one fast Fourier transform, and each source another.
/// </summary>
internal sealed unsafe class BatchToeplitz
{
    private readonly Fourier _fourier;
    private readonly int[] _positions;
    private readonly int _count;
    private readonly void* _spectra;
    private readonly Batch _transforms, _product;

    /// <param name="count">One for each column of a result.</param>
    /// <param name="entry">r, by the matrix's number and the lag.</param>
    /// <param name="sources">How many columns they are applied to.</param>
    public BatchToeplitz(Toeplitz shape, int count, Func<int, int, Complex> entry, int sources, BatchFactory batches)
    {
        (_fourier, _count) = (FourierOf(shape), count);
        var length = _fourier.Length;
        _positions = [.. Enumerable.Range(0, shape.Size).Select(shape.Position)];
        (_transforms, _product) = (batches.NewBatch(length, sources), batches.NewBatch(length, 1));
        _spectra = batches.NewBytes((nint)count * length * batches.Precision.Bytes);
        var circulant = new Complex[length];
        for (var matrix = 0; matrix < count; matrix++)
        {
            Array.Clear(circulant);
            for (var lag = 0; lag < shape.Lags; lag++)
            {
                circulant[lag] = entry(matrix, lag) * (0.5 / length);
                circulant[(length - lag) % length] = Complex.Conjugate(circulant[lag]);
            }

            fixed (Complex* start = circulant)
            {
                _fourier.Forward((ComplexLanes<Lanes1>*)start);
            }

            for (var k = 0; k < length; k++)
            {
                batches.Precision.Write(_spectra, ((nint)matrix * length) + k, circulant[k].Real);
            }
        }
    }

    /// <summary>Whether this clearly beats dense maps, even if each source must first pass through one.</summary>
    public static bool Pays(Toeplitz shape, int count, int sources)
    {
        double length = FourierOf(shape).Length, dense = (double)shape.Size * shape.Size;
        var transform = 1.5 * length * Math.Log2(length);
        return (sources * dense) + ((sources + count) * transform) < 0.75 * count * dense;
    }

    /// <inheritdoc cref="BatchMaps.Apply"/>
    public void Apply(Batch result, Batch from, int[] sources)
    {
        Vectors.RequireEqual(result.Rows, _positions.Length);
        Vectors.RequireEqual(from.Rows, _positions.Length);
        Vectors.RequireEqual(from.Columns, _transforms.Columns);
        Vectors.RequireEqual(result.Columns, _count);
        Vectors.RequireEqual(sources.Length, _count);
        Vectors.RequireEqual((int)(result.RowStride | from.RowStride), 1);
        result.Precision.Run(new Convolution(result, this, from, sources));
    }

    private static Fourier FourierOf(Toeplitz shape) => Fourier.OfAtLeast(shape.Frequencies);

    private readonly struct Convolution(Batch result, BatchToeplitz maps, Batch from, int[] sources) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var (fourier, positions) = (maps._fourier, maps._positions);
            nint length = fourier.Length, last = positions.Length - 1;
            for (var j = 0; j < from.Columns; j++)
            {
                ComplexLanes<T>* x = from.At<T>(0, j), transform = maps._transforms.At<T>(0, j);
                new Span<ComplexLanes<T>>(transform, (int)length).Clear();
                for (var p = 0; p < positions.Length; p++)
                {
                    transform[positions[p]] = x[p].PlusJ(x[last - p]);
                }

                fourier.Forward(transform);
            }

            var product = maps._product.At<T>(0, 0);
            var spectra = maps._spectra;
            for (var j = 0; j < sources.Length; j++)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)sources[j], (uint)from.Columns);
                ComplexLanes<T>* y = result.At<T>(0, j), transform = maps._transforms.At<T>(0, sources[j]);
                for (nint k = 0, first = j * length; k < length; k++)
                {
                    product[k] = transform[k] * T.Repeat(spectra, first + k);
                }

                fourier.Backward(product);
                for (var p = 0; p < positions.Length; p++)
                {
                    y[p] = product[positions[p]].MinusJ(product[positions[last] - positions[p]]);
                }
            }
        }
    }
}
