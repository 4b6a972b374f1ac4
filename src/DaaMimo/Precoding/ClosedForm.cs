using DaaMimo.Channels;
using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>
/// Maximum ratio, from χ, ζ and ξ, array by array. With unit covariances R̃ = R/β and Q̃ = ρ·Q = I + Σ ρβ·R̃, all three
/// are traces of R̃·Q̃⁻¹·R̃ or R̃·Q̃⁻¹ against some user's R̃, so no gain is too small to compute with.
/// </summary>
internal static class ClosedForm
{
    // Up to this pilot SNR per antenna (40 dB) the O(M²) route is as good as Cholesky's to about 1e-10.
    private const double LevinsonSnr = 1e4;

    // Bounds the arena where one array has thousands of links.
    private const int LinksAtOnce = 64;

    public static Beams Compute(Network network, Workers workers, Arena? home = null)
    {
        var beams = new Beams(network.Links, areJoint: false, home);
        var linksOfArray = network.Links.ByArray();
        var lags = (double)network.Scattering.Lags(network.Equipment.Antennas.Max());
        var operations = (5 * lags * (lags + 20) * network.Arrays * network.Users) + (10 * lags * network.Links.Count * network.Users);
        var covariances = new Covariances(network);
        workers.For(network.Arrays, operations, array =>
        {
            if (linksOfArray.Contains(array))
            {
                using var arena = new Arena();
                var pairs = new AtArray(array, covariances.At(array, arena), network.PilotSnrs(array));
                foreach (var links in linksOfArray[array].Chunk(LinksAtOnce))
                {
                    Compute(network, pairs, links, beams, workers);
                }
            }
        });
        return beams;
    }

    private static void Compute(Network network, AtArray pairs, int[] links, Beams beams, Workers workers)
    {
        using var arena = new Arena();
        var users = Array.ConvertAll(links, link => network.Links.UserOf[link]);
        var weights = TraceWeights(network, pairs, users, arena, workers);
        var traces = arena.Zeros(2 * links.Length, network.Users);
        MatrixProduct.Add(traces, 1, weights.Transposed, pairs.Covariances);
        Store(network, pairs, links, traces, weights.Row(0), beams);
    }

    /// <summary>A column for each user, with the Q̃ of its pilot. Users on one pilot get the same, bit for bit.</summary>
    private static Matrix PilotCovariances(Links links, AtArray pairs, int[] users, Arena arena)
    {
        Matrix receivedPilot = arena.Zeros(links.Users, users.Length), q = arena.Zeros(pairs.Covariances.Rows, users.Length);
        for (var i = 0; i < users.Length; i++)
        {
            receivedPilot[users[i], i] = pairs.PilotSnrs[users[i]];
            foreach (var sharer in links.CopilotUsers[users[i]])
            {
                receivedPilot[sharer, i] = pairs.PilotSnrs[sharer];
            }
        }

        q.Row(0).Fill(1);
        MatrixProduct.Add(q, 1, pairs.Covariances, receivedPilot);
        return q;
    }

    /// <summary>A column of weights for each user's R̃·Q̃⁻¹·R̃, then one for each user's R̃·Q̃⁻¹.</summary>
    private static Matrix TraceWeights(Network network, AtArray pairs, int[] users, Arena arena, Workers workers)
    {
        var rows = pairs.Covariances.Rows;
        var q = PilotCovariances(network.Links, pairs, users, arena);
        Matrix r = arena.Zeros(rows, users.Length), weights = arena.Zeros(rows, 2 * users.Length);
        for (var m = 0; m < rows; m++)
        {
            Span<double> everyone = pairs.Covariances.Row(m), own = r.Row(m);
            for (var i = 0; i < users.Length; i++)
            {
                own[i] = everyone[users[i]];
            }
        }

        Matrix quadratic = weights.ColumnRange(0, users.Length), linear = weights.ColumnRange(users.Length, users.Length);
        if (rows == 2 || Math.Max(Vectors.Max(q.Row(0)), Vectors.Max(pairs.PilotSnrs)) <= LevinsonSnr)
        {
            LevinsonTraces.Compute(q, r, quadratic, linear);
        }
        else if (CholeskyTraces.Compute(q, r, quadratic, linear, workers) is { } failed)
        {
            var onPilot = network.Links.CopilotUsers[users[failed]].Append(users[failed]).Order();
            throw new SingularPilotException(pairs.Array, onPilot.MaxBy(user => pairs.PilotSnrs[user]));
        }

        return weights;
    }

    private static void Store(Network network, AtArray pairs, int[] links, Matrix traces, ReadOnlySpan<double> ownTraces, Beams beams)
    {
        var copies = network.Equipment.Antennas[pairs.Array] / (pairs.Covariances.Rows / 2);
        var rho = Decibels.ToLinear(network.Radio.PilotSnrDb);
        var downlinkOverPilot = Decibels.ToLinear(network.DownlinkSnrDb - network.Radio.PilotSnrDb);
        var snr = pairs.PilotSnrs;
        for (var i = 0; i < links.Length; i++)
        {
            var (link, user, trace) = (links[i], network.Links.UserOf[links[i]], ownTraces[i]);
            (beams.Share[link], beams.Gain[link]) = (1, snr[user] / rho);
            beams.Chi[link] = snr[user] * snr[user] / rho * copies * trace;
            beams.Signal[link] = snr[user] * Math.Sqrt(downlinkOverPilot * copies * trace);

            // Where a precoder has a null, rounding can leave a trace just below zero.
            Span<double> noncoherent = beams.Noncoherent.Row(link), quadratic = traces.Row(i);
            var perTrace = downlinkOverPilot / trace;
            for (var receiver = 0; receiver < noncoherent.Length; receiver++)
            {
                noncoherent[receiver] = quadratic[receiver] > 0 ? perTrace * snr[receiver] * quadratic[receiver] : 0;
            }

            var sharers = network.Links.CopilotUsers[user];
            var coherent = beams.Coherent[user].Row(link - network.Links.First(user));
            var scale = Math.Sqrt(downlinkOverPilot * copies / trace);
            for (var k = 0; k < sharers.Length; k++)
            {
                coherent[k] = scale * snr[sharers[k]] * traces[links.Length + i, sharers[k]];
            }
        }
    }

    /// <summary>One array with every user.</summary>
    private sealed record AtArray(int Array, Matrix Covariances, double[] PilotSnrs);
}
