using System.Numerics;
using DaaMimo.PowerControl.Forms;

namespace DaaMimo.PowerControl;

/// <summary>
/// The coefficients of the SINR under the hardening bound: all that power control knows of the radio. Beams are
/// numbered user by user. With x_e² the power of beam e, and a noise power of 1,
/// SINR_u = (a_u·x_u)² / (Σ_e B_eu·x_e² + Σ over the coherent terms k that u receives of (C_vk·x_v)² + 1).
/// </summary>
internal sealed class Beams : Partition
{
    /// <summary>All coefficients start at zero.</summary>
    /// <param name="counts">Each user's number of beams.</param>
    /// <param name="receivers">See <see cref="Receivers"/>.</param>
    public Beams(int[] counts, int[][] receivers, Arena arena)
        : base(counts)
    {
        Receivers = receivers;
        Signal = new double[Count];
        Noncoherent = arena.Zeros(Count, Users);
        Coherent = [.. receivers.Select((own, user) => new Matrix(counts[user], own.Length))];
    }

    // Shares all but the signal with the original.
    private Beams(Beams original, double[] signal)
        : base([.. Enumerable.Range(0, original.Users).Select(original.CountOf)])
    {
        Signal = signal;
        Receivers = original.Receivers;
        Noncoherent = original.Noncoherent;
        Coherent = original.Coherent;
        Form = original.Form;
    }

    /// <summary>The formula above is coherent. In the other form, each (a·x)² or (C·x)² is a sum of squares.</summary>
    public SinrForm Form { get; init; } = SinrForm.Coherent;

    public int Users => Parts;

    public int[] UserOf => PartOf;

    /// <summary>a ≥ 0, by beam: its mean gain at its own user.</summary>
    public double[] Signal { get; }

    /// <summary>B, by beam and receiving user: the variance of the gain.</summary>
    public Matrix Noncoherent { get; }

    /// <summary>
    /// For each user, who receives each of its coherent terms. A receiver of complex mean gains stands twice: for their
    /// real parts, and then for their imaginary parts.
    /// </summary>
    public int[][] Receivers { get; }

    /// <summary>C, for each user by its beam and its coherent term: the mean gain at another user.</summary>
    public Matrix[] Coherent { get; }

    /// <summary>The mean gain of a beam at any receiver.</summary>
    public Complex Mean(int beam, int receiver)
    {
        var user = UserOf[beam];
        var terms = Coherent[user].Row(beam - First(user));
        int real = Array.IndexOf(Receivers[user], receiver), imaginary = Array.LastIndexOf(Receivers[user], receiver);
        return receiver == user ? Signal[beam]
            : real < 0 ? 0
            : new Complex(terms[real], imaginary > real ? terms[imaginary] : 0);
    }

    /// <summary>The beams under which each user's SINR is divided by its own target.</summary>
    public Beams Over(double[] sinrs) =>
        new(this, Vectors.From(Count, e => Signal[e] / Math.Sqrt(Math.Min(sinrs[UserOf[e]], Tolerances.MaxTarget))));

    /// <summary>Some of the beams, given in order. Every user must keep one.</summary>
    public Beams Only(int[] kept, Arena arena)
    {
        var counts = new int[Users];
        Array.ForEach(kept, beam => counts[UserOf[beam]]++);
        var fewer = new Beams(counts, Receivers, arena) { Form = Form };
        foreach (var (i, beam) in kept.Index())
        {
            var user = UserOf[beam];
            fewer.Signal[i] = Signal[beam];
            Noncoherent.Row(beam).CopyTo(fewer.Noncoherent.Row(i));
            Coherent[user].Row(beam - First(user)).CopyTo(fewer.Coherent[user].Row(i - fewer.First(user)));
        }

        return fewer;
    }

    /// <summary>The rows of B for one user's beams.</summary>
    public Matrix NoncoherentFrom(int user) => Noncoherent.RowRange(First(user), CountOf(user));

    public ReceivedPowers Receive(double[] amplitudes)
    {
        var received = new ReceivedPowers(new double[Users], new double[Users], new double[Users]);
        for (var user = 0; user < Users; user++)
        {
            received.Signal[user] = Form.Power(Signal.AsSpan(Of(user)), amplitudes.AsSpan(Of(user)));
            AddInterference(user, amplitudes, received.Noncoherent, received.Coherent);
        }

        return received;
    }

    /// <summary>Adds what one user's beams cause at each receiver. The two sums may be one.</summary>
    public void AddInterference(int user, double[] amplitudes, Span<double> noncoherent, Span<double> coherent)
    {
        var own = amplitudes.AsSpan(Of(user));
        Span<double> powers = stackalloc double[own.Length];
        Vectors.AddProducts(powers, 1, own, own);
        NoncoherentFrom(user).AddWeightedRows(powers, noncoherent);

        var receivers = Receivers[user];
        Span<double> leakage = stackalloc double[receivers.Length];
        Form.WritePowers(Coherent[user], own, leakage);
        for (var k = 0; k < receivers.Length; k++)
        {
            coherent[receivers[k]] += leakage[k];
        }
    }

    /// <summary>The interference at each user from one beam alone, at unit power.</summary>
    public void WriteInterference(int beam, Span<double> byUser)
    {
        var user = UserOf[beam];
        var means = Coherent[user].Row(beam - First(user));
        Noncoherent.Row(beam).CopyTo(byUser);
        for (var k = 0; k < means.Length; k++)
        {
            byUser[Receivers[user][k]] += means[k] * means[k];
        }
    }

    /// <summary>The cost of that interference, at a price for each user.</summary>
    public double InterferenceCost(int beam, double[] lambda) =>
        Vectors.Dot(Noncoherent.Row(beam), lambda) + CoherentCost(beam, lambda);

    /// <summary>The part of that which is due to mean gains.</summary>
    public double CoherentCost(int beam, double[] lambda)
    {
        var user = UserOf[beam];
        var means = Coherent[user].Row(beam - First(user));
        var cost = 0.0;
        for (var k = 0; k < means.Length; k++)
        {
            cost += lambda[Receivers[user][k]] * means[k] * means[k];
        }

        return cost;
    }
}

/// <summary>What each user receives, relative to the noise power.</summary>
internal sealed record ReceivedPowers(double[] Signal, double[] Noncoherent, double[] Coherent)
{
    public double InterferencePlusNoise(int user) => Noncoherent[user] + Coherent[user] + 1;

    public double Sinr(int user) => Signal[user] / InterferencePlusNoise(user);

    public double[] Sinrs() => Vectors.From(Signal.Length, Sinr);
}
