using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>
/// Maximum ratio precoding in closed form, array by array. With Φ = E[ĥ·ĥᴴ] and ℓ_u the part of the mean that lines of
/// sight give, χ = tr Φ, E[h_uᴴ·ĥ] = ℓ_u + tr(A·R_u) on the pilot, and Var(h_uᴴ·ĥ) = tr((R_u + μ_u·μ_uᴴ)·Φ) − |ℓ_u|².
/// That difference would cancel at a large K-factor, so the variance is summed from its positive terms.
/// </summary>
internal sealed class ClosedForm(Plan plan, Covariances channels, PrecodedBeams to)
{
    // Bounds the scratch space where one array has thousands of links.
    private const int LinksAtOnce = 64;

    private readonly Network _network = plan.Network;

    public static PrecodedBeams Compute(Plan plan, Workers workers, Arena home)
    {
        var network = plan.Network;
        var beams = new PrecodedBeams(network, spanClusters: false, home);
        var linksOfArray = network.Links.ByArray();
        double size = CovarianceModel.BlockSize(network.Channel, network.Equipment.Antennas.Max());
        var operationsPerUser = (5 * size * (size + 20) * network.Arrays) + (10 * size * network.Links.Count);
        workers.For(network.Arrays, operationsPerUser * network.Users, array =>
        {
            if (linksOfArray.Contains(array))
            {
                using var arena = new Arena();
                var atArray = new ClosedForm(plan, plan.Covariances.At(array, arena), beams);
                foreach (var links in linksOfArray[array].Chunk(LinksAtOnce))
                {
                    atArray.Compute(links, workers);
                }
            }
        });
        return beams;
    }

    private RawMoments Workspace() => new([0], 0, new Complex[_network.Users], new double[_network.Users]);

    private void Compute(int[] links, Workers workers)
    {
        using var arena = new Arena();
        var users = Array.ConvertAll(links, link => _network.Links.UserOf[link]);
        var copilotUsers = _network.Links.CopilotUsers;
        if (_network.Channel.Estimator == Estimator.Mmse
            && channels.MmseMoments(users, copilotUsers, plan.TakesLevinson(channels, users), arena, workers) is { } all)
        {
            var raw = Workspace();
            for (var i = 0; i < links.Length; i++)
            {
                Store(links[i], all, i, raw);
            }

            return;
        }

        double size = channels.BlockSize;
        workers.For(links.Length, links.Length * size * size * size, i =>
        {
            using var own = new Arena();
            var pilot = new PilotEstimator(channels, [users[i], .. copilotUsers[users[i]]], _network.Channel, own);
            Store(links[i], pilot.Moments(users[i]), row: 0, Workspace());
        });
    }

    private void Store(int link, EstimateMoments moments, int row, RawMoments raw)
    {
        var user = _network.Links.UserOf[link];
        Array.Clear(raw.Means);
        raw.Means[user] = moments.Trace(row, user);
        foreach (var other in _network.Links.CopilotUsers[user])
        {
            raw.Means[other] = moments.Trace(row, other);
        }

        // Where a precoder has a null, rounding can leave a trace just below zero.
        Span<double> variances = raw.Variances, traces = moments.ViaCovariances.Row(row), scales = channels.Scales;
        for (var receiver = 0; receiver < variances.Length; receiver++)
        {
            variances[receiver] = traces[receiver] > 0 ? scales[receiver] * traces[receiver] : 0;
        }

        if (moments.Terms is { } terms)
        {
            AddLinesOfSight(raw, moments.ViaMeans.Row(row), terms[row]);
        }

        raw.Spent[0] = moments.Powers[row];
        to.Set(link, raw with { EstimatePower = moments.Powers[row] });
    }

    /// <summary>A term μ_uᴴ·b_k is a mean if u has its phase, and otherwise adds its square to the variance.</summary>
    private void AddLinesOfSight(RawMoments raw, Span<double> viaMeans, MeanTerms terms)
    {
        double[] withReal = new double[2 * _network.Users], withImaginary = new double[2 * _network.Users];
        for (var k = 0; k < terms.Users.Length; k++)
        {
            channels.LinesOfSight!.Value.Multiply(terms.Vectors.Row(2 * k), withReal);
            channels.LinesOfSight.Value.Multiply(terms.Vectors.Row((2 * k) + 1), withImaginary);
            for (var u = 0; u < raw.Means.Length; u++)
            {
                var real = channels.TraceFactor * (withReal[2 * u] + withImaginary[(2 * u) + 1]);
                var imaginary = channels.TraceFactor * (withImaginary[2 * u] - withReal[(2 * u) + 1]);
                var isInPhase = _network.Channel.MeanGains.ReachEverybody || terms.Users[k] == u;
                raw.Means[u] += isInPhase ? new Complex(real, imaginary) : 0;
                raw.Variances[u] += isInPhase ? 0 : (real * real) + (imaginary * imaginary);
            }
        }

        for (var u = 0; u < raw.Means.Length; u++)
        {
            raw.Variances[u] += Math.Max(0, viaMeans[u]);
        }
    }
}
