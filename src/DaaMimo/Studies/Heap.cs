namespace DaaMimo.Studies;

/// <summary>
/// The collector keeps the pages of dead objects, reuses them only for ones that fit, and counts them against the
/// limit. So a larger drop, or a drop's next stage, could run out of memory with most of it unused.
/// </summary>
internal static class Heap
{
    /// <summary>Gives the unused pages back, if what is about to be allocated may not fit beside them.</summary>
    public static void MakeRoomFor(double bytes)
    {
        // At most: what was free after the last collection, and every object that is there now, dead or alive.
        var last = GC.GetGCMemoryInfo();
        var freeBytes = last.TotalCommittedBytes - last.HeapSizeBytes + last.FragmentedBytes;
        var heldBytes = freeBytes + GC.GetTotalMemory(forceFullCollection: false);
        if (heldBytes + MemoryEstimate.WithGarbage(bytes) > MemoryEstimate.AvailableBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        }
    }
}
