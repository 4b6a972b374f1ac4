using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>
/// A view of several complex matrices of one shape, one in each vector lane. Kernels treat them alike, so a
/// 4 × 4 problem fills a register as well as a large one does.
/// </summary>
internal readonly unsafe struct Batch(
    double* data, int rows, int columns, nint rowStride, nint columnStride, Precision precision)
{
    /// <summary>How many matrices a batch of doubles holds.</summary>
    public static int Size => Lanes.Widest;

    public Precision Precision => precision;

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>In entries, each of which is a register of real parts and then one of imaginary parts.</summary>
    internal nint RowStride => rowStride;

    internal nint ColumnStride => columnStride;

    public Batch Transposed => new(data, columns, rows, columnStride, rowStride, precision);

    public Complex this[int row, int column, int lane] => (uint)lane < precision.Count
        ? new(Block(row, column, 1, 1).Number(lane), Block(row, column, 1, 1).Number(precision.Count + lane))
        : throw new ArgumentOutOfRangeException(nameof(lane));

    public void Write(int row, int column, int lane, Complex value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)lane, (uint)precision.Count);
        var entry = Block(row, column, 1, 1);
        entry.SetNumber(lane, value.Real);
        entry.SetNumber(precision.Count + lane, value.Imaginary);
    }

    public void WriteToAll(int row, int column, Complex value)
    {
        for (var lane = 0; lane < precision.Count; lane++)
        {
            Write(row, column, lane, value);
        }
    }

    /// <summary>Adds an entry's squared magnitude in each of the first lanes.</summary>
    public void AddSquares(int row, int column, Span<double> byLane)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(byLane.Length, precision.Count);
        var entry = Block(row, column, 1, 1);
        for (var lane = 0; lane < byLane.Length; lane++)
        {
            double real = entry.Number(lane), imaginary = entry.Number(precision.Count + lane);
            byLane[lane] += (real * real) + (imaginary * imaginary);
        }
    }

    public Batch Block(int row, int column, int blockRows, int blockColumns)
    {
        if ((row | column | blockRows | blockColumns) < 0 || row + blockRows > rows || column + blockColumns > columns)
        {
            throw new ArgumentException("The block lies outside the matrix.");
        }

        var entries = (row * rowStride) + (column * columnStride);
        return new(data + (2 * Size * entries), blockRows, blockColumns, rowStride, columnStride, precision);
    }

    public Batch RowRange(int first, int count) => Block(first, 0, count, columns);

    public Batch ColumnRange(int first, int count) => Block(0, first, rows, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ComplexLanes<T>* At<T>(nint row, nint column)
        where T : unmanaged, IArithmetic<T> => (ComplexLanes<T>*)data + (row * rowStride) + (column * columnStride);

    private double Number(int index) => precision.Read(data, index);

    private void SetNumber(int index, double value) => precision.Write(data, index, value);
}

/// <summary>Real sums over many batches. Each lane keeps its own until they are settled into doubles.</summary>
internal readonly unsafe struct BatchSums(void* data, double[] totals, Precision precision)
{
    public int Count => totals.Length;

    /// <summary>Of all that has been settled.</summary>
    public double Total(int index) => totals[index];

    public void Settle() => precision.Run(new Settling(data, totals));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal T* Start<T>()
        where T : unmanaged, IArithmetic<T> => (T*)data;

    private readonly struct Settling(void* data, double[] totals) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var sums = (T*)data;
            for (var i = 0; i < totals.Length; i++)
            {
                totals[i] += T.Sum(sums[i]);
                sums[i] = default;
            }
        }
    }
}
