using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics;

internal static unsafe class Harmonics
{
    /// <summary>A row for each order n and a column for each angle θ, holding a_n·cos nθ + b_n·sin nθ.</summary>
    public static Matrix Table(ReadOnlySpan<double> angles, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Arena arena)
    {
        Vectors.RequireEqual(a.Length, b.Length);
        var columns = Lanes.Padded(angles.Length);
        Matrix table = arena.Zeros(a.Length, columns), state = arena.Zeros(4, columns);
        state.Row(0).Fill(1);
        for (var i = 0; i < angles.Length; i++)
        {
            (state[3, i], state[2, i]) = Math.SinCos(angles[i]);
        }

        fixed (double* entries = table.Storage, turns = state.Storage, cosineWeights = a, sineWeights = b)
        {
            Lanes.Run(new Rotation(entries, table.Rows, columns, turns, cosineWeights, sineWeights));
        }

        return table.ColumnRange(0, angles.Length);
    }

    /// <summary>
    /// The state's rows are cos nθ, sin nθ, cos θ and sin θ. Rotation loses n roundings by row n, where Chebyshev's
    /// recurrence would lose n².
    /// </summary>
    private readonly struct Rotation(double* table, nint rows, nint columns, double* state, double* a, double* b)
        : IKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var width = columns;
            double* row = table, cos = state, sin = cos + width, cos1 = sin + width, sin1 = cos1 + width;
            for (nint n = 0; n < rows; n++, row += width)
            {
                T cosineWeight = T.All(a[n]), sineWeight = T.All(b[n]);
                for (nint i = 0; i < width; i += T.Count)
                {
                    var turn = new ComplexLanes<T>(T.Load(cos + i), T.Load(sin + i));
                    T.Store(row + i, T.MultiplyAdd(cosineWeight, turn.Real, sineWeight * turn.Imaginary));
                    turn *= new ComplexLanes<T>(T.Load(cos1 + i), T.Load(sin1 + i));
                    T.Store(cos + i, turn.Real);
                    T.Store(sin + i, turn.Imaginary);
                }
            }
        }
    }
}
