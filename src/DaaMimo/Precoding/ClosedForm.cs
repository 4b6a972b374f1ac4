using DaaMimo.Channels;
using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>
/// Maximum ratio precoding, from the paper's χ, ζ and ξ, array by array. All follow from <see cref="MmseTraces"/>,
/// which are of R/β, so no gain is too small to compute with.
/// </summary>
internal static class ClosedForm
{
    // Bounds the scratch space where one array has thousands of links.
    private const int LinksAtOnce = 64;

    public static PrecodedBeams Compute(Network network, Workers workers, Arena home)
    {
        var beams = new PrecodedBeams(network, areJoint: false, home);
        var linksOfArray = network.Links.ByArray();
        double size = CovarianceModel.BlockSize(network.Scattering, network.Equipment.Antennas.Max());
        var operationsPerUser = (5 * size * (size + 20) * network.Arrays) + (10 * size * network.Links.Count);
        var model = new CovarianceModel(network);
        workers.For(network.Arrays, operationsPerUser * network.Users, array =>
        {
            if (linksOfArray.Contains(array))
            {
                using var arena = new Arena();
                var covariances = model.At(array, arena);
                foreach (var links in linksOfArray[array].Chunk(LinksAtOnce))
                {
                    Compute(network, covariances, links, beams, workers);
                }
            }
        });
        return beams;
    }

    private static void Compute(Network network, Covariances atArray, int[] links, PrecodedBeams to, Workers workers)
    {
        using var arena = new Arena();
        var users = Array.ConvertAll(links, link => network.Links.UserOf[link]);
        var traces = atArray.Traces(users, network.Links.CopilotUsers, arena, workers);
        var rho = Decibels.ToLinear(network.Radio.PilotSnrDb);
        var downlinkOverPilot = Decibels.ToLinear(network.DownlinkSnrDb - network.Radio.PilotSnrDb);
        var snr = atArray.PilotSnrs;
        var beams = to.Beams;
        for (var i = 0; i < links.Length; i++)
        {
            int link = links[i], user = users[i];
            to.Share[link] = 1;
            to.Gain[link] = snr[user] / rho;
            to.Chi[link] = snr[user] * snr[user] / rho * traces.Own[i];
            beams.Signal[link] = snr[user] * Math.Sqrt(downlinkOverPilot * traces.Own[i]);

            // Where a precoder has a null, rounding can leave a trace just below zero.
            Span<double> noncoherent = beams.Noncoherent.Row(link), quadratic = traces.Quadratic.Row(i);
            var perTrace = downlinkOverPilot / traces.Own[i];
            for (var receiver = 0; receiver < noncoherent.Length; receiver++)
            {
                noncoherent[receiver] = quadratic[receiver] > 0 ? perTrace * snr[receiver] * quadratic[receiver] : 0;
            }

            var receivers = beams.Receivers[user];
            var coherent = beams.Coherent[user].Row(link - beams.First(user));
            var scale = Math.Sqrt(perTrace);
            for (var k = 0; k < receivers.Length; k++)
            {
                coherent[k] = scale * snr[receivers[k]] * traces.Linear[i, receivers[k]];
            }
        }
    }
}
