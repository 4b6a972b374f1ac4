using DaaMimo.Files.Binary;

namespace DaaMimo.Scenarios.Tables;

/// <summary>A matrix from .npy or .mat, with any drops in a third dimension.</summary>
internal sealed class BinaryGains : GainTable
{
    private readonly NumericArray _array;
    private readonly Place _place;
    private readonly int _dropStride, _rowStride, _columnStride;

    public BinaryGains(NumericArray array, bool dropsComeFirst, Place place)
    {
        if (array.Shape.Length is not (2 or 3) || array.Bytes.IsEmpty)
        {
            var drops = dropsComeFirst ? "drops × arrays × users" : "arrays × users × drops";
            var size = NumericArray.Describe(array.Shape);
            throw new InputException(place, $"the array's size is ({size}). Reshape it to arrays × users, or to {drops}.");
        }

        var hasDrops = array.Shape.Length == 3;
        var (drop, row) = hasDrops && dropsComeFirst ? (0, 1) : (2, 0);
        (_array, _place) = (array, place);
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
        _array[(cell.Drop * _dropStride) + (cell.Row * _rowStride) + (cell.Column * _columnStride)];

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
            var (outer, inner) = _array.FirstIsFastest ? (Columns, Rows) : (Rows, Columns);
            for (var i = 0; i < outer; i++)
            {
                for (var j = 0; j < inner; j++)
                {
                    var cell = _array.FirstIsFastest ? new GainCell(drop, j, i) : new(drop, i, j);
                    visit(cell, this[cell]);
                }
            }
        }
    }
}
