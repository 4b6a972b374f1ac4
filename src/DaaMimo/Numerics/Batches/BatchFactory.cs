namespace DaaMimo.Numerics.Batches;

/// <summary>Makes zeroed batches and sums of one precision in an arena.</summary>
internal sealed unsafe class BatchFactory(Arena arena, Precision precision = default)
{
    private readonly List<BatchSums> _sums = [];

    public Precision Precision => precision;

    public static double BytesOfSum => sizeof(double) * Batch.Size;

    public static double BytesOfEntry => 2 * BytesOfSum;

    public Batch NewBatch(int rows, int columns)
    {
        // Columns lie an odd number of entries apart, so that a row does not crowd into one set of the cache.
        var columnStride = rows | 1;
        return new(Registers(2L * columnStride * columns), rows, columns, 1, columnStride, precision);
    }

    /// <summary>The number 1 in every lane.</summary>
    public Batch NewOne()
    {
        var one = NewBatch(1, 1);
        one.WriteToAll(0, 0, 1);
        return one;
    }

    public BatchSums NewSums(int count)
    {
        _sums.Add(new(Registers(count), new double[count], precision));
        return _sums[^1];
    }

    public void* NewBytes(long count) => Registers((count / (sizeof(double) * Batch.Size)) + 1);

    public void SettleSums() => _sums.ForEach(sums => sums.Settle());

    private double* Registers(long count) => arena.AlignedZeros(checked((int)(count * Batch.Size)));
}
