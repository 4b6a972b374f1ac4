using DaaMimo.Networks;
using DaaMimo.Numerics;

namespace DaaMimo.Channels;

/// <summary>
/// χ, ζ and ξ of one drop. Raw, they span tens of orders of magnitude, so they are kept for the amplitudes
/// x = ν·√χ and a noise power of 1: SINR_u = (a_u·x_u)² / (Σ_e B_eu·x_e² + Σ_v (C_vu·x_v)² + 1).
/// </summary>
internal sealed class SinrCoefficients(Links links, double noise)
{
    public Links Links => links;

    /// <summary>χ of each link.</summary>
    public double[] Chi { get; } = new double[links.Count];

    /// <summary>a = √(χ/σ²), for each link.</summary>
    public double[] Signal { get; } = new double[links.Count];

    /// <summary>B = ζ/(χ·σ²), by link and receiving user.</summary>
    public Matrix Noncoherent { get; } = new(links.Count, links.Users);

    /// <summary>For each user, C = ξ/√(χ·σ²), by its link and the receiver among its <see cref="Links.Sharers"/>.</summary>
    public Matrix[] Coherent { get; } = Allocate(links);

    public double Nu(int link, double amplitude) => amplitude / Math.Sqrt(Chi[link]);

    public double Zeta(int link, int receiver) => Noncoherent[link, receiver] * Chi[link] * noise;

    public double Xi(int link, int sharer) => Coherent[links.UserOf[link]][link - links.First(links.UserOf[link]), sharer] * Math.Sqrt(Chi[link] * noise);

    /// <summary>The rows of B for one user's links.</summary>
    public Matrix NoncoherentFrom(int user) => Noncoherent.RowRange(links.First(user), links.CountOf(user));

    /// <summary>C_vu·x_v: the amplitude of a user's signal at each other user on its pilot.</summary>
    public double[] Leakage(int user, double[] amplitudes)
    {
        var leakage = new double[Coherent[user].Columns];
        Coherent[user].AddWeightedRows(amplitudes.AsSpan(links.Of(user)), leakage);
        return leakage;
    }

    public ReceivedPowers Receive(double[] amplitudes)
    {
        var received = new ReceivedPowers(new double[links.Users], new double[links.Users], new double[links.Users]);
        var powers = new double[amplitudes.Length];
        Vectors.AddProducts(powers, 1, amplitudes, amplitudes);
        Noncoherent.AddWeightedRows(powers, received.Noncoherent);
        for (var user = 0; user < links.Users; user++)
        {
            var wanted = Vectors.Dot(Signal.AsSpan(links.Of(user)), amplitudes.AsSpan(links.Of(user)));
            received.Signal[user] = wanted * wanted;
            AddCoherent(user, amplitudes, received.Coherent);
        }

        return received;
    }

    /// <summary>Adds to each receiver the coherent interference from one user's links.</summary>
    public void AddCoherent(int user, double[] amplitudes, Span<double> receivers)
    {
        var (leakage, sharers) = (Leakage(user, amplitudes), links.Sharers[user]);
        for (var k = 0; k < sharers.Length; k++)
        {
            receivers[sharers[k]] += leakage[k] * leakage[k];
        }
    }

    private static Matrix[] Allocate(Links links)
    {
        var blocks = new Matrix[links.Users];
        for (var user = 0; user < blocks.Length; user++)
        {
            blocks[user] = new(links.CountOf(user), links.Sharers[user].Length);
        }

        return blocks;
    }
}

/// <summary>What each user receives, over the noise.</summary>
internal sealed record ReceivedPowers(double[] Signal, double[] Noncoherent, double[] Coherent)
{
    /// <summary>The SINR's denominator.</summary>
    public double Disturbance(int user) => Noncoherent[user] + Coherent[user] + 1;

    public double Sinr(int user) => Signal[user] / Disturbance(user);

    public double[] Sinrs() => Vectors.From(Signal.Length, Sinr);
}
