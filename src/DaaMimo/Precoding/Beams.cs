using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>
/// All that power control knows of the radio. A beam is what it scales: a link, or under a joint scheme a user's whole
/// cluster. With x² a beam's power over the reference power, and a noise power of 1,
/// SINR_u = (a_u·x_u)² / (Σ_e B_eu·x_e² + Σ_v (C_vu·x_v)² + 1).
/// </summary>
internal sealed class Beams : Partition
{
    private readonly bool _areJoint;

    /// <summary>All coefficients start at zero. They live as long as the arena, if that is given.</summary>
    public Beams(Links links, bool areJoint, Arena? arena = null)
        : base([.. Enumerable.Range(0, links.Users).Select(user => areJoint ? 1 : links.CountOf(user))])
    {
        (Links, _areJoint, Share) = (links, areJoint, new double[links.Count]);
        (Chi, Gain, Signal) = (new double[Count], new double[Count], new double[Count]);
        Noncoherent = arena?.Zeros(Count, Users) ?? new(Count, Users);
        Coherent = [.. Enumerable.Range(0, Users).Select(user => new Matrix(CountOf(user), Sharers[user].Length))];
    }

    public Links Links { get; }

    public int Users => Parts;

    public int[] UserOf => PartOf;

    public int[][] Sharers => Links.CopilotUsers;

    /// <summary>L, by link: the share of its beam's power that its array sends.</summary>
    public double[] Share { get; }

    /// <summary>χ, summed over each beam's links.</summary>
    public double[] Chi { get; }

    /// <summary>β, summed over each beam's links.</summary>
    public double[] Gain { get; }

    /// <summary>a, by beam: its mean gain at its own user.</summary>
    public double[] Signal { get; }

    /// <summary>B, by beam and receiving user: the variance of the gain.</summary>
    public Matrix Noncoherent { get; }

    /// <summary>C, for each user by its beam and the receiver among its <see cref="Sharers"/>: the mean gain.</summary>
    public Matrix[] Coherent { get; }

    public int BeamOf(int link) => _areJoint ? Links.UserOf[link] : link;

    /// <summary>The mean gain of a beam at any receiver. It is zero unless that shares the pilot.</summary>
    public double Mean(int beam, int receiver)
    {
        var user = UserOf[beam];
        var sharer = Array.BinarySearch(Sharers[user], receiver);
        return receiver == user ? Signal[beam] : sharer < 0 ? 0 : Coherent[user][beam - First(user), sharer];
    }

    /// <summary>The rows of B for one user's beams.</summary>
    public Matrix NoncoherentFrom(int user) => Noncoherent.RowRange(First(user), CountOf(user));

    /// <summary>C_vu·x_v: the amplitude of a user's signal at each other user on its pilot.</summary>
    public double[] Leakage(int user, double[] amplitudes)
    {
        var leakage = new double[Coherent[user].Columns];
        Coherent[user].AddWeightedRows(amplitudes.AsSpan(Of(user)), leakage);
        return leakage;
    }

    public ReceivedPowers Receive(double[] amplitudes)
    {
        var received = new ReceivedPowers(new double[Users], new double[Users], new double[Users]);
        for (var user = 0; user < Users; user++)
        {
            var wanted = Vectors.Dot(Signal.AsSpan(Of(user)), amplitudes.AsSpan(Of(user)));
            received.Signal[user] = wanted * wanted;
            AddNoncoherent(user, amplitudes, received.Noncoherent);
            AddCoherent(user, amplitudes, received.Coherent);
        }

        return received;
    }

    /// <summary>Adds to each receiver the noncoherent interference from one user's beams.</summary>
    public void AddNoncoherent(int user, double[] amplitudes, Span<double> receivers)
    {
        var own = amplitudes.AsSpan(Of(user));
        Span<double> powers = stackalloc double[own.Length];
        Vectors.AddProducts(powers, 1, own, own);
        NoncoherentFrom(user).AddWeightedRows(powers, receivers);
    }

    /// <summary>Adds to each receiver the coherent interference from one user's beams.</summary>
    public void AddCoherent(int user, double[] amplitudes, Span<double> receivers)
    {
        var sharers = Sharers[user];
        Span<double> leakage = stackalloc double[sharers.Length];
        Coherent[user].AddWeightedRows(amplitudes.AsSpan(Of(user)), leakage);
        for (var k = 0; k < sharers.Length; k++)
        {
            receivers[sharers[k]] += leakage[k] * leakage[k];
        }
    }
}
