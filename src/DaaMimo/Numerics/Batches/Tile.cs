using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>A 2 × 2 block of Aᵀ·conj B. Its eight sums and six operands fit in 16 registers.</summary>
internal unsafe struct Tile<T>
    where T : unmanaged, IArithmetic<T>
{
    public ComplexLanes<T> C00, C01, C10, C11;

    /// <summary>From two columns of each, <paramref name="depth"/> entries long. At an edge, a column may be given twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<T> Of(
        ComplexLanes<T>* a0, ComplexLanes<T>* a1, nint aStep, ComplexLanes<T>* b0, ComplexLanes<T>* b1, nint bStep, nint depth)
    {
        Tile<T> tile = default;
        for (; depth > 0; depth--, a0 += aStep, a1 += aStep, b0 += bStep, b1 += bStep)
        {
            ComplexLanes<T> first = *a0, second = *a1, b = *b0;
            tile.C00.AddTimesConjugate(first, b);
            tile.C10.AddTimesConjugate(second, b);
            b = *b1;
            tile.C01.AddTimesConjugate(first, b);
            tile.C11.AddTimesConjugate(second, b);
        }

        return tile;
    }
}
