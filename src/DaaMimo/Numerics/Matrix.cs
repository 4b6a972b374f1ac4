using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

/// <summary>A view of a dense real matrix. Blocks and transposes share its entries.</summary>
internal readonly struct Matrix
{
    /// <summary>A new matrix of zeros, stored by rows.</summary>
    public Matrix(int rows, int columns)
        : this(new double[checked(rows * columns)], rows, columns)
    {
    }

    /// <summary>Part of an array, read by rows.</summary>
    public Matrix(double[] data, int rows, int columns, int offset = 0)
        : this(data, offset, rows, columns, columns, 1) =>
        ArgumentOutOfRangeException.ThrowIfLessThan(data.Length - offset, (long)rows * columns);

    private Matrix(double[] data, int offset, int rows, int columns, int rowStride, int columnStride)
    {
        (Storage, Offset) = (data, offset);
        (Rows, Columns) = (rows, columns);
        (RowStride, ColumnStride) = (rowStride, columnStride);
    }

    public int Rows { get; }

    public int Columns { get; }

    public Matrix Transposed => new(Storage, Offset, Columns, Rows, ColumnStride, RowStride);

    /// <summary>All entries by rows, and nothing else, of a matrix whose rows lie end to end.</summary>
    public Span<double> Entries
    {
        get
        {
            Vectors.RequireEqual(ColumnStride, 1);
            Vectors.RequireEqual(RowStride, Columns);
            return new(Storage, Offset, Rows * Columns);
        }
    }

    /// <summary>For the kernels alone: it may hold more than this matrix.</summary>
    internal double[] Storage { get; }

    internal int Offset { get; }

    internal int RowStride { get; }

    internal int ColumnStride { get; }

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Storage[Index(row, column)];
    }

    public static Matrix Identity(int size, Arena arena)
    {
        var identity = arena.Zeros(size, size);
        identity.AddToDiagonal(1);

        return identity;
    }

    /// <summary>The matrix whose entries are <paramref name="entry"/>(row, column).</summary>
    public static Matrix From(int rows, int columns, Func<int, int, double> entry) =>
        new Matrix(rows, columns).Fill(entry);

    /// <summary>Overwrites each entry with <paramref name="entry"/>(row, column), and returns this matrix.</summary>
    public Matrix Fill(Func<int, int, double> entry)
    {
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                this[row, column] = entry(row, column);
            }
        }

        return this;
    }

    /// <summary>One row of a matrix that is not a transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row)
    {
        Vectors.RequireEqual(ColumnStride, 1);
        return new(Storage, Offset + (row * RowStride), Columns);
    }

    public Matrix Block(int row, int column, int rows, int columns)
    {
        if ((row | column | rows | columns) < 0 || row + rows > Rows || column + columns > Columns)
        {
            throw new ArgumentException("The block lies outside the matrix.");
        }

        var offset = rows == 0 || columns == 0 ? 0 : Index(row, column);
        return new(Storage, offset, rows, columns, RowStride, ColumnStride);
    }

    public Matrix RowRange(int first, int count) => Block(first, 0, count, Columns);

    public Matrix ColumnRange(int first, int count) => Block(0, first, Rows, count);

    /// <summary>Rows first, first + 2, and so on.</summary>
    public Matrix AlternateRows(int first) =>
        new(Storage, Offset + (first * RowStride), (Rows - first + 1) / 2, Columns, 2 * RowStride, ColumnStride);

    /// <summary>One row, read as a square matrix by rows.</summary>
    public Matrix RowAsSquare(int row, int size)
    {
        Vectors.RequireEqual(Row(row).Length, size * size);
        return new(Storage, Offset + (row * RowStride), size, size, size, 1);
    }

    /// <summary>The inverse of <see cref="RowAsSquare"/>.</summary>
    public Matrix AsOneRow() => new(Storage, 1, Entries.Length, Offset);

    public void AddToDiagonal(double amount)
    {
        for (var i = 0; i < Rows; i++)
        {
            this[i, i] += amount;
        }
    }

    public void CopyTo(Matrix destination)
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).CopyTo(destination.Row(i));
        }
    }

    public void TransposeInto(Matrix destination)
    {
        // A band's rows stay in the cache while each of their columns is read.
        const int BandRows = 32;
        for (var first = 0; first < Rows; first += BandRows)
        {
            for (var j = 0; j < Columns; j++)
            {
                var part = destination.Row(j)[first..Math.Min(first + BandRows, Rows)];
                for (int i = 0, at = Index(first, j); i < part.Length; i++, at += RowStride)
                {
                    part[i] = Storage[at];
                }
            }
        }
    }

    public void Clear()
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).Clear();
        }
    }

    public void ClearBelowDiagonal()
    {
        for (var i = 1; i < Rows; i++)
        {
            Row(i)[..i].Clear();
        }
    }

    /// <summary>result = A·x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result) => MatrixVector.Multiply(this, x, result);

    /// <summary>sum += Aᵀ·weights.</summary>
    public void AddWeightedRows(ReadOnlySpan<double> weights, Span<double> sum) =>
        MatrixVector.AddWeightedRows(this, weights, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(int row, int column) => Offset + (row * RowStride) + (column * ColumnStride);
}
