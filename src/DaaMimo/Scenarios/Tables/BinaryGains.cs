using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A matrix from .npy or .mat, with any drops on a third axis: NumPy's first, or MATLAB's last.</summary>
internal sealed class BinaryGains : GainTable
{
    private readonly StoredNumbers _values;
    private readonly int _dropStride, _rowStride, _columnStride;

    public BinaryGains(ArrayFile file, ArrayVariable variable)
        : base(file.Place.Source)
    {
        var array = WhyNotReal(variable, file.IsMatlab) is { } cause
            ? throw new InputException(file.Place, cause)
            : variable.Read();
        if (array.Shape.Length is not (2 or 3) || array.Length == 0)
        {
            var withDrops = file.IsMatlab ? "arrays × users × drops" : "drops × arrays × users";
            var size = NumericArray.Describe(array.Shape);
            throw new InputException(
                file.Place, $"the array's size is ({size}). Reshape it to arrays × users, or to {withDrops}.");
        }

        var hasDrops = array.Shape.Length == 3;
        var (drop, row) = hasDrops && !file.IsMatlab ? (0, 1) : (2, 0);
        (Rows, _rowStride) = (array.Shape[row], array.Stride(row));
        (Columns, _columnStride) = (array.Shape[row + 1], array.Stride(row + 1));
        (Drops, _dropStride) = (hasDrops ? array.Shape[drop] : null, array.Stride(drop));
        _values = array.Real;
        IsColumnMajor = array.IsColumnMajor;
    }

    public override double this[GainCell cell] =>
        _values[(cell.Drop * _dropStride) + (cell.Row * _rowStride) + (cell.Column * _columnStride)];

    public override string Locate(GainCell cell) =>
        $"row {cell.Row + 1}, column {cell.Column + 1}{(Drops is null ? "" : $", drop {cell.Drop + 1}")}: ";

    private static string? WhyNotReal(ArrayVariable variable, bool isMatlab) => variable.Kind switch
    {
        VariableKind.Complex when isMatlab =>
            $"{variable} is not a full real array. Save one: for channels H, the mean of abs(H).^2.",
        VariableKind.Complex => "the values are complex. Save a real array: for channels h, the mean of abs(h)**2.",
        VariableKind.Sparse => $"{variable} is not a full real array. Save full() of it.",
        VariableKind.Logical => $"{(isMatlab ? variable : "this")} holds true and false, not gains. Save real numbers.",
        _ => null,
    };
}
