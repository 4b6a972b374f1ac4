using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A matrix from .npy or .mat, with any drops in a third dimension.</summary>
internal sealed class BinaryGains : GainTable
{
    private readonly NumericArray _array;
    private readonly Place _place;
    private readonly int _dropStride, _rowStride, _columnStride;

    public BinaryGains(ArrayFile file, ArrayVariable variable)
    {
        if (WhyNotGains(variable, file.IsMatlab) is { } cause)
        {
            throw new InputException(file.Place, cause);
        }

        var array = variable.Read();
        var dropsComeFirst = !file.IsMatlab;
        if (array.Shape.Length is not (2 or 3) || array.Length == 0)
        {
            var drops = dropsComeFirst ? "drops × arrays × users" : "arrays × users × drops";
            var size = NumericArray.Describe(array.Shape);
            throw new InputException(file.Place, $"the array's size is ({size}). Reshape it to arrays × users, or to {drops}.");
        }

        var hasDrops = array.Shape.Length == 3;
        var (drop, row) = hasDrops && dropsComeFirst ? (0, 1) : (2, 0);
        (_array, _place) = (array, file.Place);
        (Rows, _rowStride) = (array.Shape[row], array.Stride(row));
        (Columns, _columnStride) = (array.Shape[row + 1], array.Stride(row + 1));
        if (hasDrops)
        {
            (Drops, _dropStride) = (array.Shape[drop], array.Stride(drop));
        }
    }

    public override int Rows { get; }

    public override int Columns { get; }

    public override int? Drops { get; }

    public override double this[GainCell cell] =>
        _array.Real[(cell.Drop * _dropStride) + (cell.Row * _rowStride) + (cell.Column * _columnStride)];

    public override Place PlaceOf(GainCell cell) => _place;

    public override string Locate(GainCell cell)
    {
        var drop = Drops is null ? "" : $", drop {cell.Drop + 1}";
        return $"row {cell.Row + 1}, column {cell.Column + 1}{drop}: ";
    }

    public override void ForEach(Action<GainCell, double> visit)
    {
        for (var drop = 0; drop < (Drops ?? 1); drop++)
        {
            var (outer, inner) = _array.IsColumnMajor ? (Columns, Rows) : (Rows, Columns);
            for (var i = 0; i < outer; i++)
            {
                for (var j = 0; j < inner; j++)
                {
                    var cell = _array.IsColumnMajor ? new GainCell(drop, j, i) : new(drop, i, j);
                    visit(cell, this[cell]);
                }
            }
        }
    }

    private static string? WhyNotGains(ArrayVariable variable, bool isMatlab) => (variable.Kind, isMatlab) switch
    {
        (VariableKind.Complex, false) => "the values are complex. Save a real array: for channels h, the mean of abs(h)**2.",
        (VariableKind.Logical, false) => "the values are true and false, not gains. Save an array of real numbers.",
        (VariableKind.Real, _) or (_, false) => null,
        _ => $"{variable} is not a full real array. " + variable.Kind switch
        {
            VariableKind.Complex => "Save one: for channels H, the mean of abs(H).^2.",
            VariableKind.Sparse => "Save full() of it.",
            _ => "Save the numbers as a variable of their own, of class double.",
        },
    };
}
