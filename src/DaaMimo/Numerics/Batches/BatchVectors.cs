using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Complex vectors, the same in every lane, that are added to columns with a factor for each lane.</summary>
internal sealed unsafe class BatchVectors
{
    private readonly (int Column, int Factor)[] _places;
    private readonly int _rows;
    private readonly void* _entries;

    /// <param name="terms">Each vector, the column that it is added to, and the column that holds its factor.</param>
    public BatchVectors(IReadOnlyList<(Complex[] Vector, int Column, int Factor)> terms, BatchFactory batches)
    {
        _places = [.. terms.Select(term => (term.Column, term.Factor))];
        _rows = terms.Count == 0 ? 0 : terms[0].Vector.Length;
        _entries = batches.NewBytes(2L * terms.Count * _rows * batches.Precision.Bytes);
        nint next = 0;
        foreach (var entry in terms.SelectMany(term => term.Vector))
        {
            batches.Precision.Write(_entries, next++, entry.Real);
            batches.Precision.Write(_entries, next++, entry.Imaginary);
        }
    }

    /// <param name="factors">One row.</param>
    public void AddTo(Batch sum, Batch factors)
    {
        Vectors.RequireEqual(sum.Rows, _places.Length == 0 ? sum.Rows : _rows);
        Vectors.RequireEqual((int)sum.RowStride, 1);
        sum.Precision.Run(new Addition(sum, this, factors));
    }

    private readonly struct Addition(Batch sum, BatchVectors vectors, Batch factors) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var entries = vectors._entries;
            nint next = 0;
            foreach (var (column, source) in vectors._places)
            {
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)sum.Columns);
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)source, (uint)factors.Columns);
                var factor = *factors.At<T>(0, source);
                for (ComplexLanes<T>* y = sum.At<T>(0, column), end = y + sum.Rows; y < end; y++, next += 2)
                {
                    *y += new ComplexLanes<T>(T.Repeat(entries, next), T.Repeat(entries, next + 1)) * factor;
                }
            }
        }
    }
}
