namespace DaaMimo.Precoding;

/// <summary>What each user receives, over the noise.</summary>
internal sealed record ReceivedPowers(double[] Signal, double[] Noncoherent, double[] Coherent)
{
    /// <summary>The SINR's denominator.</summary>
    public double Disturbance(int user) => Noncoherent[user] + Coherent[user] + 1;

    public double Sinr(int user) => Signal[user] / Disturbance(user);

    public double[] Sinrs() => Vectors.From(Signal.Length, Sinr);
}
