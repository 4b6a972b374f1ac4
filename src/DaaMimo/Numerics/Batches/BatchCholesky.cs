using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Solves A·X = B for a Hermitian positive definite A = UᴴU in each lane.</summary>
internal static unsafe class BatchCholesky
{
    // A pivot below this share of its diagonal entry is all rounding. It is raised, so the solution stays finite.
    private const double MinPivot = 1e-15, MinSinglePivot = 1e-7;

    /// <summary>Replaces B in the matrix [A B] by X. Only A's upper triangle is read, and it is overwritten.</summary>
    /// <returns>The least pivot in any lane, of A scaled to a unit diagonal.</returns>
    public static double Solve(Batch system)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(system.Columns, system.Rows);
        Vectors.RequireEqual((int)system.RowStride, 1);
        var minPivot = 1.0;
        system.Precision.Run(new Elimination(system, &minPivot));
        system.Precision.Run(new BackSubstitution(system));
        return minPivot;
    }

    /// <summary>[A B] becomes [U U⁻ᴴB], two rows at a time, with the inverses of U's diagonal in its place.</summary>
    private readonly struct Elimination(Batch u, double* minPivot) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var least = T.All(1);
            for (nint i = 0; i < u.Rows; i += 2)
            {
                var next = Math.Min(i + 1, u.Rows - 1);
                ComplexLanes<T>* first = u.At<T>(0, i), second = u.At<T>(0, next);
                T firstDiagonal = first[i].Real, secondDiagonal = second[next].Real;
                if (i > 0)
                {
                    SubtractEarlierRows(first, second, i, next);
                }

                least = T.Min(least, first[i].Real / firstDiagonal);
                ScaleRow(i, firstDiagonal);
                if (next > i)
                {
                    SubtractRow<T>(i);
                    least = T.Min(least, second[next].Real / secondDiagonal);
                    ScaleRow(next, secondDiagonal);
                }
            }

            var lanes = least;
            for (var lane = 0; lane < T.Count; lane++)
            {
                *minPivot = Math.Min(*minPivot, u.Precision.Read(&lanes, lane));
            }
        }

        [MethodImpl(Lanes.Kernel)]
        private void SubtractEarlierRows<T>(ComplexLanes<T>* first, ComplexLanes<T>* second, nint i, nint next)
            where T : unmanaged, IArithmetic<T>
        {
            for (var j = i; j < u.Columns; j += 2)
            {
                ComplexLanes<T>* left = u.At<T>(0, j), right = u.At<T>(0, Math.Min(j + 1, u.Columns - 1));
                var tile = Tile<T>.Of(left, right, 1, first, second, 1, depth: i);

                // All are read before any is written, since at an edge two of them are one.
                ComplexLanes<T> c00 = left[i] - tile.C00, c01 = left[next] - tile.C01;
                ComplexLanes<T> c10 = right[i] - tile.C10, c11 = right[next] - tile.C11;
                (left[i], left[next], right[i], right[next]) = (c00, c01, c10, c11);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void ScaleRow<T>(nint row, T diagonal)
            where T : unmanaged, IArithmetic<T>
        {
            var entry = u.At<T>(row, row);
            var floor = diagonal * T.All(u.Precision.IsSingle ? MinSinglePivot : MinPivot);
            var inverse = entry->Real = T.All(1) / T.Sqrt(T.Max(entry->Real, floor));
            for (var left = u.Columns - row - 1; left > 0; left--)
            {
                entry += u.ColumnStride;
                *entry *= inverse;
            }
        }

        // Takes row i out of row i + 1.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void SubtractRow<T>(nint i)
            where T : unmanaged, IArithmetic<T>
        {
            var entry = u.At<T>(i, i + 1);
            var factor = *entry * T.All(-1);
            for (var left = u.Columns - i - 1; left > 0; left--, entry += u.ColumnStride)
            {
                var below = entry[1];
                below.AddTimesConjugate(entry[0], factor);
                entry[1] = below;
            }
        }
    }

    private readonly struct BackSubstitution(Batch u) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            // Two unknowns at a time, so that each entry above them is read and written half as often.
            for (nint k = u.Rows - 1; k >= 0; k -= 2)
            {
                ComplexLanes<T>* last = u.At<T>(0, k), previous = u.At<T>(0, Math.Max(k - 1, 0));
                for (nint j = u.Rows; j < u.Columns; j++)
                {
                    var x = u.At<T>(0, j);
                    var lastFactor = (x[k] *= last[k].Real).Conjugate * T.All(-1);
                    if (k == 0)
                    {
                        continue;
                    }

                    x[k - 1] = (x[k - 1] + last[k - 1].TimesConjugate(lastFactor)) * previous[k - 1].Real;
                    var previousFactor = x[k - 1].Conjugate * T.All(-1);
                    for (nint i = 0; i < k - 1; i++)
                    {
                        var entry = x[i];
                        entry.AddTimesConjugate(last[i], lastFactor);
                        entry.AddTimesConjugate(previous[i], previousFactor);
                        x[i] = entry;
                    }
                }
            }
        }
    }
}
