using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

internal static unsafe class Harmonics
{
    /// <summary>The columns that <see cref="Fill"/> needs for this many angles: whole registers of any width.</summary>
    public static int PaddedColumns(int angles) => (angles + 7) / 8 * 8;

    /// <summary>Row n of each matrix gets the cosine or the sine of nθ, with a column for each θ.</summary>
    public static void Fill(ReadOnlySpan<double> angles, Matrix cosines, Matrix sines)
    {
        Vectors.RequireEqual(cosines.Columns, PaddedColumns(angles.Length));
        Vectors.RequireEqual(cosines.Columns, sines.Columns);
        cosines.Row(0).Fill(1);
        sines.Row(0).Clear();
        for (var i = 0; i < cosines.Columns; i++)
        {
            (sines[1, i], cosines[1, i]) = Math.SinCos(i < angles.Length ? angles[i] : 0);
        }

        switch (Lanes.Widest)
        {
            case 8: Rotate<Lanes8>(cosines, sines); break;
            case 4: Rotate<Lanes4>(cosines, sines); break;
            case 2: Rotate<Lanes2>(cosines, sines); break;
            default: Rotate<Lanes1>(cosines, sines); break;
        }
    }

    // Rotation loses n roundings by row n, where Chebyshev's recurrence would lose n².
    [MethodImpl(Lanes.Kernel)]
    private static void Rotate<T>(in Matrix cosines, in Matrix sines)
        where T : unmanaged, ILanes<T>
    {
        fixed (double* cos1 = cosines.Row(1), sin1 = sines.Row(1))
        {
            double* cos = cos1, sin = sin1;
            nint columns = cosines.Columns, cosStride = cosines.RowStride, sinStride = sines.RowStride;
            for (var n = Math.Min(cosines.Rows, sines.Rows) - 2; n > 0; n--, cos += cosStride, sin += sinStride)
            {
                for (nint i = 0; i < columns; i += T.Count)
                {
                    var next = new ComplexLanes<T>(T.Load(cos + i), T.Load(sin + i)) * new ComplexLanes<T>(T.Load(cos1 + i), T.Load(sin1 + i));
                    T.Store(cos + cosStride + i, next.Real);
                    T.Store(sin + sinStride + i, next.Imaginary);
                }
            }
        }
    }
}
