using System.Runtime.CompilerServices;

namespace DaaMimo.Numerics.Batches;

/// <summary>A kernel with its arguments, to be run at any width and in either precision.</summary>
internal interface IBatchKernel
{
    void Run<T>()
        where T : unmanaged, IArithmetic<T>;
}

/// <summary>What a batch's registers hold. Singles fit twice as many, and so take half the time.</summary>
internal readonly unsafe record struct Precision(bool IsSingle)
{
    /// <summary>Singles, where the processor has vectors of them.</summary>
    public static Precision Fastest => new(Lanes.Widest == 8 || Singles.Count == 2 * Lanes.Widest && Lanes.Widest > 1);

    /// <summary>How many numbers a register holds, and so how many matrices a batch.</summary>
    public int Count => IsSingle ? 2 * Lanes.Widest : Lanes.Widest;

    public int Bytes => IsSingle ? sizeof(float) : sizeof(double);

    public double Read(void* numbers, nint index) => IsSingle ? ((float*)numbers)[index] : ((double*)numbers)[index];

    public void Write(void* numbers, nint index, double value)
    {
        if (IsSingle)
        {
            ((float*)numbers)[index] = (float)value;
        }
        else
        {
            ((double*)numbers)[index] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IBatchKernel
    {
        switch (Lanes.Widest)
        {
            case 8 when IsSingle: kernel.Run<Singles16>(); break;
            case 8: kernel.Run<Lanes8>(); break;
            case 4 or 2 when IsSingle: kernel.Run<Singles>(); break;
            case 4: kernel.Run<Lanes4>(); break;
            case 2: kernel.Run<Lanes2>(); break;
            default: kernel.Run<Lanes1>(); break;
        }
    }
}
