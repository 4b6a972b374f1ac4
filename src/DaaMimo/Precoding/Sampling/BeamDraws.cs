using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>Draws a group's estimates and forms its beams, a batch of coherence blocks at a time.</summary>
internal sealed class BeamDraws
{
    public BeamDraws(GroupChannels channels, BatchFactory batches, bool gainsOnly = false)
    {
        Channels = channels;
        Estimates = new(channels, batches);
        Beamformer = Beamformer.For(channels, Estimates.Estimates, batches, channels.IsForProof && !gainsOnly);
    }

    public GroupChannels Channels { get; }

    public EstimateDraws Estimates { get; }

    public Beamformer Beamformer { get; }

    public Batch Beams => Beamformer.Beams;

    public void Draw(int firstBlock)
    {
        Estimates.Draw(firstBlock);
        Beamformer.Form();
        if (Channels.Precoder.Normalization == Normalization.Instant)
        {
            BatchColumns.Normalise(Beams);
        }
    }
}
