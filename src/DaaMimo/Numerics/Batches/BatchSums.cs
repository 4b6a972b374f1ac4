using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>Real sums over many batches. Each lane keeps its own until <see cref="Settle"/> moves them into doubles.</summary>
internal readonly unsafe struct BatchSums(void* data, double[] totals, Precision precision)
{
    public int Count => totals.Length;

    /// <summary>Of all that has been settled.</summary>
    public double Total(int index) => totals[index];

    public void Settle() => precision.Run(new Settling(data, totals));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal T* Start<T>()
        where T : unmanaged, IArithmetic<T> => (T*)data;

    private readonly struct Settling(void* data, double[] totals) : IBatchKernel
    {
        [MethodImpl(Lanes.Kernel)]
        public void Run<T>()
            where T : unmanaged, IArithmetic<T>
        {
            var sums = (T*)data;
            for (var i = 0; i < totals.Length; i++)
            {
                totals[i] += T.Sum(sums[i]);
                sums[i] = default;
            }
        }
    }
}
