using System.Numerics;
using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.PowerControl.Forms;

namespace DaaMimo.Precoding;

/// <summary>Powers, and the beams that they are for.</summary>
internal sealed record PrecodedAllocation(PrecodedBeams Precoded, Allocation Allocation);

/// <summary>
/// A network's <see cref="PowerControl.Beams"/>, with the links that carry them. A beam is one link, or a user's whole
/// cluster.
/// </summary>
internal sealed class PrecodedBeams
{
    private readonly Network _network;
    private readonly double _rho, _downlinkOverPilot;

    public PrecodedBeams(Network network, bool spanClusters, Arena arena)
    {
        _network = network;
        _rho = Decibels.ToLinear(network.Radio.PilotSnrDb);
        _downlinkOverPilot = Decibels.ToLinear(network.DownlinkSnrDb - network.Radio.PilotSnrDb);
        SpanClusters = spanClusters;
        var everybody = Enumerable.Range(0, network.Users);
        int[] counts = [.. everybody.Select(user => spanClusters ? 1 : Links.CountOf(user))];
        int[][] receivers = network.Channel.MeanGains.AreComplex ? [.. everybody.Select(Twice)] : Links.CopilotUsers;
        var form = network.Transmission.IsCoherent ? SinrForm.Coherent : SinrForm.NonCoherent;
        Beams = new(counts, receivers, arena) { Form = form };
        Scales = new double[Beams.Count];
        Turns = new Complex[Beams.Count];
        Share = new double[Links.Count];
        Chi = new double[Beams.Count];

        int[] Twice(int user) => [.. network.CoherentlyReached(user).SelectMany(other => (int[])[other, other])];
    }

    public Beams Beams { get; }

    public bool SpanClusters { get; }

    public Links Links => _network.Links;

    /// <summary>Null under the closed form.</summary>
    public Sample? Sample { get; set; }

    /// <summary>What forms an optimal scheme's beams again.</summary>
    public PrecoderPrices? Prices { get; set; }

    /// <summary>L, by link: the share of its beam's power that its array sends.</summary>
    public double[] Share { get; }

    /// <summary>χ = E‖ĥ‖², summed over each beam's links.</summary>
    public double[] Chi { get; }

    /// <summary>β, summed over each beam's links.</summary>
    public double[] Gain => Vectors.From(Beams.Count, beam => LinksOf(beam).Sum(link =>
        _network.Radio.PilotSnr(_network.GainDb(Links.ArrayOf[link], Links.UserOf[link])) / _rho));

    /// <summary>The factor from each beam's raw gains to those at unit power, over the root of the noise.</summary>
    public double[] Scales { get; }

    /// <summary>The phase factor of each beam, which makes its own user's mean gain real and positive.</summary>
    public Complex[] Turns { get; }

    public int[] Cells => Array.ConvertAll(Beams.UserOf, user => _network.Deployment.Users[user].Cell);

    /// <summary>Of the cells that serve anybody.</summary>
    public double PowerOfAllCells => Cells.Distinct().Sum(cell => _network.Equipment.CellPowers[cell]);

    /// <summary>The paper's σ²: noise power / reference power.</summary>
    public double Noise => Decibels.ToLinear(-_network.DownlinkSnrDb);

    /// <summary>The network's number of each of <see cref="Limits"/>: the arrays or cells that send anything.</summary>
    public int[] LimitNumbers => field ??= [.. Links.ArrayOf.Select(_network.LimitOf).Distinct()];

    public PowerLimits Limits => field ??= ListLimits();

    public int BeamOf(int link) => SpanClusters ? Links.UserOf[link] : link;

    /// <summary>The one way from any source's moments to the SINR's coefficients: units, then phase errors.</summary>
    public void Set(int beam, RawMoments raw)
    {
        var (user, transmission) = (Beams.UserOf[beam], _network.Transmission);
        var spent = Vectors.Sum(raw.Spent);
        var firstLink = SpanClusters ? Links.First(user) : beam;
        for (var i = 0; i < raw.Spent.Length; i++)
        {
            Share[firstLink + i] = raw.Spent[i] / spent;
        }

        var toUnitPower = _downlinkOverPilot / spent;
        Chi[beam] = raw.EstimatePower / _rho;
        Scales[beam] = Math.Sqrt(toUnitPower);
        var variances = Beams.Noncoherent.Row(beam);
        Vectors.Scale(variances, toUnitPower, raw.Variances);
        if (transmission.HasPhaseErrors)
        {
            // They scale each product of two arrays' gains by c², and leave each array's own square.
            for (var u = 0; u < variances.Length; u++)
            {
                var excess = raw.PowersByArray?[u] - raw.Variances[u] ?? Math.Pow(raw.Means[u].Magnitude, 2);
                variances[u] += toUnitPower * transmission.Scatter * excess;
            }
        }

        SetMeans(beam, raw.Means, transmission.HasPhaseErrors ? Scales[beam] * transmission.Coherence : Scales[beam]);
    }

    /// <summary>A beam's <see cref="RawMoments.Means"/>, where there are no phase errors.</summary>
    public Complex RawMean(int beam, int receiver) =>
        Beams.Mean(beam, receiver) * Complex.Conjugate(Turns[beam]) / Scales[beam];

    /// <summary>
    /// One beam for each user: the sum of its local beams as they were formed. The arrays' channels are independent, so
    /// the means and the variances add.
    /// </summary>
    public PrecodedBeams SumOverClusters()
    {
        var sums = new PrecodedBeams(_network, spanClusters: true, Arena.Heap);
        for (var user = 0; user < Links.Users; user++)
        {
            int[] links = [.. sums.LinksOf(user)];
            var spent = Array.ConvertAll(links, link => _downlinkOverPilot / (Scales[link] * Scales[link]));
            var estimatePower = _rho * Vectors.Sum(Chi.AsSpan(Links.Of(user)));
            var raw = new RawMoments(spent, estimatePower, new Complex[Links.Users], new double[Links.Users]);
            foreach (var link in links)
            {
                Vectors.AddScaled(raw.Variances, 1 / (Scales[link] * Scales[link]), Beams.Noncoherent.Row(link));
                foreach (var receiver in _network.CoherentlyReached(user).Append(user))
                {
                    raw.Means[receiver] += RawMean(link, receiver);
                }
            }

            sums.Set(user, raw);
        }

        return sums;
    }

    /// <summary>The paper's ν, under the closed form: ν²·χ is the link's share of its own cell's power.</summary>
    public double Nu(int link, double amplitude) => amplitude / Math.Sqrt(Chi[link] * _network.CellPowerOf(link));

    /// <summary>The paper's ζ, under the closed form.</summary>
    public double Zeta(int link, int receiver) => Beams.Noncoherent[link, receiver] * Chi[link] * Noise;

    /// <summary>The paper's ξ, under the closed form.</summary>
    public Complex Xi(int link, int receiver) => Beams.Mean(link, receiver) * Math.Sqrt(Chi[link] * Noise);

    private IEnumerable<int> LinksOf(int beam) =>
        SpanClusters ? Enumerable.Range(Links.First(beam), Links.CountOf(beam)) : [beam];

    // Turns the beam, and stores the parts of its mean gains that are not known to be zero.
    private void SetMeans(int beam, Complex[] means, double scale)
    {
        var (user, parts) = (Beams.UserOf[beam], _network.Channel.MeanGains.Parts);
        var own = parts == 2 ? means[user] : means[user].Real;
        Beams.Signal[beam] = scale * own.Magnitude;
        Turns[beam] = own == 0 ? 1 : Complex.Conjugate(own) / own.Magnitude;
        var terms = Beams.Coherent[user].Row(beam - Beams.First(user));
        for (var k = 0; k < terms.Length; k += parts)
        {
            var mean = scale * means[Beams.Receivers[user][k]] * Turns[beam];
            terms[k + parts - 1] = mean.Imaginary;
            terms[k] = mean.Real;
        }
    }

    private PowerLimits ListLimits()
    {
        var groups = _network.Equipment.Limit == PowerLimit.PerArray
            ? Links.ArrayOf.Index().ToLookup(l => l.Item, l => new BeamShare(BeamOf(l.Index), Share[l.Index]))
            : Cells.Index().ToLookup(beam => beam.Item, beam => new BeamShare(beam.Index, 1));
        var budgets = Array.ConvertAll(LimitNumbers, limit => _network.Equipment.Limits[limit]);
        return new(Beams.Count, budgets, Array.ConvertAll(LimitNumbers, limit => groups[limit].ToArray()));
    }
}
