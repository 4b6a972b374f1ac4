using System.Runtime.CompilerServices;

namespace DaaMimo.Files;

/// <summary>What the rows of a file cost once they are read into a list.</summary>
internal static class ListMemory
{
    /// <summary>The buffers that it outgrew add up to as much again as its last.</summary>
    public static double Bytes<T>(List<T> list) => 2.0 * list.Capacity * Unsafe.SizeOf<T>();
}
