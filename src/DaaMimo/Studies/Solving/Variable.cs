using System.Numerics;
using DaaMimo.Files.Binary;

namespace DaaMimo.Studies.Solving;

/// <summary>One named array of a user's problem: a matrix, or one for each problem. A vector is one row.</summary>
/// <param name="Problems">Null if all problems share the one matrix.</param>
/// <param name="At">The entry at a row and a column, in a problem.</param>
internal sealed record Variable(string Name, int Rows, int Columns, int? Problems, Func<int, int, int, Complex> At)
{
    public string Shape => $"{Rows} × {Columns}";

    public bool IsVector => Problems is null && (Rows == 1 || Columns == 1);

    public int Length => Rows * Columns;

    /// <summary>An entry of a vector. A single value stands for all.</summary>
    public Complex this[int index] => Length == 1 ? At(0, 0, 0) : Rows == 1 ? At(0, index, 0) : At(index, 0, 0);

    /// <summary>Null if there is no such variable. The problems' axis is MATLAB's last, and NumPy's first.</summary>
    public static Variable? Read(ArrayFile file, string name)
    {
        if (file.Find(name)?.Read() is not { } array)
        {
            return null;
        }

        var axes = array.Shape.Length;
        if (axes > 3 || array.Length == 0)
        {
            var cause = axes > 3 ? "it may have at most three axes" : "it must not be empty";
            throw new InputException(file.Place, $"'{name}' is {NumericArray.Describe(array.Shape)}, but {cause}.");
        }

        var (rowAxis, columnAxis, problemAxis) = file.IsMatlab ? (0, 1, 2) : (axes - 2, axes - 1, axes - 3);
        int rowStride = array.Stride(rowAxis), columnStride = array.Stride(columnAxis);
        var problemStride = array.Stride(problemAxis);
        return new(name, Size(rowAxis), Size(columnAxis), axes == 3 ? Size(problemAxis) : null, Entry);

        int Size(int axis) => axis < 0 || axis >= axes ? 1 : array.Shape[axis];

        Complex Entry(int row, int column, int problem)
        {
            var offset = (row * rowStride) + (column * columnStride) + (problem * problemStride);
            return new(array.Real[offset], array.Imaginary?[offset] ?? 0);
        }
    }

    public static Variable Of(string name, double[] values) =>
        new(name, 1, values.Length, null, (_, i, _) => values[i]);

    public static Variable Of(string name, double[,] values) =>
        new(name, values.GetLength(0), values.GetLength(1), null, (row, column, _) => values[row, column]);

    public static Variable Of(string name, Complex[,] values) =>
        new(name, values.GetLength(0), values.GetLength(1), null, (row, column, _) => values[row, column]);
}
