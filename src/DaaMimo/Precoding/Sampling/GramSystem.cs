using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>w = Y·(ĤᴴY + ridge·I)⁻¹·e_v for each of the first users v, where ĤᴴY is Hermitian.</summary>
internal sealed class GramSystem
{
    private static readonly Matrix One = Matrix.Identity(1);

    private readonly Batch _system, _gram, _solution, _units;
    private readonly Matrix _ridge;

    public GramSystem(int users, int beams, double ridge, BatchMemory memory)
    {
        (_system, _units) = (memory.NewBatch(users, users + beams), memory.NewBatch(users, beams));
        (_gram, _solution) = (_system.ColumnRange(0, users), _system.ColumnRange(users, beams));
        _ridge = Matrix.From(1, 1, (_, _) => ridge);
        BatchMaps.AddUpper(_units.RowRange(0, beams), One);
    }

    /// <returns>The least pivot of the matrix scaled to a unit diagonal.</returns>
    public double Solve(Batch beams, Batch estimates, Batch y)
    {
        // The product gives the Gram matrix's conjugate, and so the solution's, which is what the last product takes.
        BatchProduct.AssignUpper(_gram, y, estimates);
        BatchMaps.AddUpper(_gram, _ridge);
        BatchColumns.Scale(_solution, 1, _units);
        var minPivot = BatchCholesky.Solve(_system);
        BatchProduct.Assign(beams, y.Transposed, _solution);
        return minPivot;
    }
}
