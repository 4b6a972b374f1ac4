using System.Numerics;
using DaaMimo.Channels;
using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>
/// Maximum ratio precoding in closed form, array by array. With Φ = E[ĥ·ĥᴴ] and ℓ_u the part of the mean that lines of
/// sight give, χ = tr Φ, E[h_uᴴ·ĥ] = ℓ_u + tr(A·R_u) on the pilot, and Var(h_uᴴ·ĥ) = tr((R_u + μ_u·μ_uᴴ)·Φ) − |ℓ_u|².
/// That difference would cancel at a large K-factor, so the variance is summed from its positive terms.
/// </summary>
internal sealed class ClosedForm(Network network, Covariances channels, PrecodedBeams to)
{
    // Bounds the scratch space where one array has thousands of links.
    private const int LinksAtOnce = 64;

    private readonly double _rho = Decibels.ToLinear(network.Radio.PilotSnrDb);
    private readonly double _downlinkOverPilot = Decibels.ToLinear(network.DownlinkSnrDb - network.Radio.PilotSnrDb);

    public static PrecodedBeams Compute(Network network, Workers workers, Arena home)
    {
        var beams = new PrecodedBeams(network, areJoint: false, home);
        var linksOfArray = network.Links.ByArray();
        double size = CovarianceModel.BlockSize(network.Channel, network.Equipment.Antennas.Max());
        var operationsPerUser = (5 * size * (size + 20) * network.Arrays) + (10 * size * network.Links.Count);
        var model = new CovarianceModel(network);
        workers.For(network.Arrays, operationsPerUser * network.Users, array =>
        {
            if (linksOfArray.Contains(array))
            {
                using var arena = new Arena();
                var atArray = new ClosedForm(network, model.At(array, arena), beams);
                foreach (var links in linksOfArray[array].Chunk(LinksAtOnce))
                {
                    atArray.Compute(links, workers);
                }
            }
        });
        for (var link = 0; link < network.Links.Count && network.Transmission.PhaseErrorRad > 0; link++)
        {
            beams.AddPhaseError(link);
        }

        return beams;
    }

    private void Compute(int[] links, Workers workers)
    {
        using var arena = new Arena();
        var users = Array.ConvertAll(links, link => network.Links.UserOf[link]);
        var copilotUsers = network.Links.CopilotUsers;
        var isMmse = network.Channel.Estimator == Estimator.Mmse;
        if (isMmse && channels.MmseMoments(users, copilotUsers, arena, workers) is { } all)
        {
            for (var i = 0; i < links.Length; i++)
            {
                Store(links[i], all, i);
            }

            return;
        }

        double size = channels.BlockSize;
        workers.For(links.Length, links.Length * size * size * size, i =>
        {
            using var own = new Arena();
            var pilot = new PilotEstimator(channels, [users[i], .. copilotUsers[users[i]]], network.Channel, own);
            Store(links[i], pilot.Moments(users[i]), row: 0);
        });
    }

    private void Store(int link, EstimateMoments moments, int row)
    {
        var user = network.Links.UserOf[link];
        var power = moments.Powers[row];
        to.Share[link] = 1;
        to.Gain[link] = channels.PilotSnrs[user] / _rho;
        to.Chi[link] = power / _rho;
        to.Scales[link] = 1 / Math.Sqrt(power);

        // Where a precoder has a null, rounding can leave a trace just below zero.
        Span<double> variances = to.Beams.Noncoherent.Row(link), traces = moments.ViaCovariances.Row(row);
        var toUnitPower = _downlinkOverPilot / power;
        var scales = channels.Scales;
        for (var receiver = 0; receiver < variances.Length; receiver++)
        {
            variances[receiver] = traces[receiver] > 0 ? toUnitPower * scales[receiver] * traces[receiver] : 0;
        }

        var viaMeans = moments.Terms is { } terms
            ? AddLinesOfSight(variances, toUnitPower, moments.ViaMeans.Row(row), terms[row])
            : null;
        var gains = new MeanGains(moments, row, network.Links.PilotOf, user, viaMeans, Math.Sqrt(toUnitPower));
        to.SetMeans(link, gains, static (own, receiver) => own.At(receiver));
    }

    /// <summary>A term μ_uᴴ·b_k is a mean if u has its phase, and otherwise adds its square to the variance.</summary>
    /// <returns>ℓ, by receiver.</returns>
    private Complex[] AddLinesOfSight(Span<double> variances, double factor, Span<double> viaMeans, MeanTerms terms)
    {
        var means = new Complex[network.Users];
        double[] withReal = new double[2 * network.Users], withImaginary = new double[2 * network.Users];
        for (var k = 0; k < terms.Users.Length; k++)
        {
            channels.LinesOfSight!.Value.Multiply(terms.Vectors.Row(2 * k), withReal);
            channels.LinesOfSight.Value.Multiply(terms.Vectors.Row((2 * k) + 1), withImaginary);
            for (var u = 0; u < means.Length; u++)
            {
                var real = channels.TraceFactor * (withReal[2 * u] + withImaginary[(2 * u) + 1]);
                var imaginary = channels.TraceFactor * (withImaginary[2 * u] - withReal[(2 * u) + 1]);
                var isInPhase = network.Channel.HasFixedPhases || terms.Users[k] == u;
                means[u] += isInPhase ? new Complex(real, imaginary) : 0;
                variances[u] += isInPhase ? 0 : factor * ((real * real) + (imaginary * imaginary));
            }
        }

        for (var u = 0; u < means.Length; u++)
        {
            variances[u] += factor * Math.Max(0, viaMeans[u]);
        }

        return means;
    }

    /// <summary>One beam's mean gain at unit power: tr(A·R_u) on its user's pilot, plus ℓ_u.</summary>
    private readonly record struct MeanGains(
        EstimateMoments Moments, int Row, int[] Pilots, int User, Complex[]? ViaMeans, double Scale)
    {
        public Complex At(int u) =>
            Scale * ((Pilots[u] == Pilots[User] ? Moments.Trace(Row, u) : 0) + (ViaMeans?[u] ?? 0));
    }
}
