namespace DaaMimo.Studies;

/// <summary>
/// The collector keeps the pages of dead objects, reuses them only for ones that fit, and counts them against the limit
/// even when it is about to fail. So a larger drop, or a drop's next stage, could run out of memory with most of it unused.
/// </summary>
internal static class Heap
{
    /// <summary>Gives the unused pages back, if they and what is about to be allocated are large beside the room that is left.</summary>
    public static void MakeRoomFor(double bytes)
    {
        // These figures are from the last collection, and a few drops may have died since: hence only a quarter of the room.
        var heap = GC.GetGCMemoryInfo();
        var unusedBytes = heap.TotalCommittedBytes - heap.HeapSizeBytes;
        var roomBytes = MemoryEstimate.AvailableBytes - heap.HeapSizeBytes;
        if (unusedBytes + bytes > roomBytes / 4)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        }
    }
}
