using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// Sums a group's moments over coherence blocks. The blocks are cut into parts by the sizes alone, and the parts are
/// added in order, so threads change no bit.
/// </summary>
/// <param name="groupCount">How many groups share the threads.</param>
internal sealed class GroupSampler(int blocks, int groupCount, Workers workers)
{
    // Enough parts to fill a large machine even with one group, but each long enough to pay for setting it up.
    private const int WantedParts = 64;
    private const int MinBlocksPerPart = 128;

    // Parts start at multiples of the widest batch, so that only the last has idle lanes.
    private const int BlockAlignment = 16;

    // A sum in single precision stays accurate for this many terms.
    private const int BatchesBetweenSettling = 64;

    private readonly int _maxParts = Math.Max(1, Math.Min(WantedParts / groupCount, blocks / MinBlocksPerPart));

    /// <summary>See <see cref="Sample.ErrorFactor"/>.</summary>
    public double ErrorFactor => FirstBlock(1, parts: 2) is var half ? Math.Sqrt((double)half / (blocks - half)) : 0;

    /// <param name="half">If given, it gets the beams from the first half of the blocks.</param>
    /// <param name="gainsOnly">Whether nothing but the mean gains is wanted.</param>
    public GroupMoments Sum(GroupChannels channels, PrecodedBeams? half, bool gainsOnly = false)
    {
        var parts = new GroupMoments[half is null ? _maxParts : 2 * Math.Max(1, _maxParts / 2)];
        var precision = channels.Plan.PrecisionOf(channels);
        workers.For(parts.Length, double.MaxValue, part => parts[part] =
            Sum(channels, precision, gainsOnly, FirstBlock(part, parts.Length), FirstBlock(part + 1, parts.Length)));
        var total = parts[0];
        for (var part = 1; part < parts.Length; part++)
        {
            if (part == parts.Length / 2 && half is not null)
            {
                total.WriteTo(half, channels);
            }

            total.Add(parts[part]);
        }

        return total;
    }

    private GroupMoments Sum(GroupChannels channels, Precision precision, bool gainsOnly, int first, int end)
    {
        using var arena = new Arena();
        var batches = new BatchFactory(arena, precision);
        var atOnce = precision.Count;
        var draws = new BeamDraws(channels, batches, gainsOnly);
        var moments = new RunningMoments(channels, draws.Estimates.Means, draws.Beams, batches, gainsOnly);
        for (var block = first; block < end; block += atOnce)
        {
            workers.ThrowIfCancelled();
            draws.Draw(block);
            if (end - block < atOnce)
            {
                BatchColumns.ClearLanes(draws.Beams, firstLane: end - block);
            }

            moments.Add();
            var batchesDone = ((block - first) / atOnce) + 1;
            if (end - block <= atOnce || batchesDone % BatchesBetweenSettling == 0)
            {
                batches.SettleSums();
            }
        }

        var total = moments.Total(end - first);
        Vectors.From(total.Residuals.Length, draws.Beamformer.Residual).CopyTo(total.Residuals, 0);
        return total;
    }

    private int FirstBlock(int part, int parts) =>
        part == parts ? blocks : (int)((long)blocks * part / parts) / BlockAlignment * BlockAlignment;
}
