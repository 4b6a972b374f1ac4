using System.Numerics;
using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>
/// A view of <see cref="Size"/> complex matrices of one shape, one in each vector lane. Kernels treat them alike, so a
/// 4 × 4 problem fills a register as well as a large one does.
/// </summary>
internal readonly unsafe struct Batch(double* data, int rows, int columns, nint rowStride, nint columnStride)
{
    /// <summary>How many matrices a batch holds.</summary>
    public static int Size => Lanes.Widest;

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>In entries, each of which is a register of real parts and then one of imaginary parts.</summary>
    internal nint RowStride => rowStride;

    internal nint ColumnStride => columnStride;

    public Batch Transposed => new(data, columns, rows, columnStride, rowStride);

    public Complex this[int row, int column, int lane]
    {
        get => new(Address(row, column, lane)[0], Address(row, column, lane)[Size]);
        set => (Address(row, column, lane)[0], Address(row, column, lane)[Size]) = (value.Real, value.Imaginary);
    }

    public Batch Block(int row, int column, int blockRows, int blockColumns)
    {
        if ((row | column | blockRows | blockColumns) < 0 || row + blockRows > rows || column + blockColumns > columns)
        {
            throw new ArgumentException("The block lies outside the matrix.");
        }

        return new(data + (2 * Size * ((row * rowStride) + (column * columnStride))), blockRows, blockColumns, rowStride, columnStride);
    }

    public Batch RowRange(int first, int count) => Block(first, 0, count, columns);

    public Batch ColumnRange(int first, int count) => Block(0, first, rows, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ComplexLanes<T>* At<T>(nint row, nint column)
        where T : unmanaged, ILanes<T> => (ComplexLanes<T>*)data + (row * rowStride) + (column * columnStride);

    private double* Address(int row, int column, int lane) =>
        (uint)lane < Size ? (double*)Block(row, column, 1, 1).At<Lanes1>(0, 0) + lane : throw new ArgumentOutOfRangeException(nameof(lane));
}
