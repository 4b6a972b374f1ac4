using System.Runtime.InteropServices;

namespace DaaMimo.Numerics;

/// <summary>Uncleared room for a kernel's doubles, from the start of a cache line.</summary>
internal readonly unsafe ref struct AlignedMemory(int count)
{
    public void* Start { get; } = NativeMemory.AlignedAlloc((nuint)count * sizeof(double), 64);

    public void Dispose() => NativeMemory.AlignedFree(Start);
}
