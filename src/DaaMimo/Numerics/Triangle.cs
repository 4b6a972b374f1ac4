namespace DaaMimo.Numerics;

/// <summary>A symmetric matrix stored as its upper triangle, row by row.</summary>
internal static class Triangle
{
    public static int Count(int size) => checked(size * (size + 1) / 2);

    /// <param name="offDiagonalFactor">With 2, the dot product with any packed S is tr(matrix·S).</param>
    public static void Pack(Matrix matrix, Span<double> packed, double offDiagonalFactor = 1)
    {
        for (int p = 0, next = 0; p < matrix.Rows; next += matrix.Rows - p, p++)
        {
            Vectors.Scale(packed.Slice(next, matrix.Rows - p), offDiagonalFactor, matrix.Row(p)[p..]);
            packed[next] = matrix[p, p];
        }
    }

    public static Matrix Unpack(ReadOnlySpan<double> packed, int size)
    {
        var matrix = new Matrix(size, size);
        for (int p = 0, next = 0; p < size; p++)
        {
            for (var q = p; q < size; q++)
            {
                matrix[p, q] = matrix[q, p] = packed[next++];
            }
        }

        return matrix;
    }
}
