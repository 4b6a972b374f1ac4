using System.Numerics;
using DaaMimo.Networks;
using DaaMimo.PowerControl;

namespace DaaMimo.Precoding;

/// <summary>
/// A network's <see cref="PowerControl.Beams"/>, with the links that carry them. A beam is one link, or under a joint
/// scheme a user's whole cluster. Its mean gains are at the users on its pilot, or under fixed phases at all.
/// </summary>
internal sealed class PrecodedBeams
{
    private readonly Network _network;
    private readonly bool _areJoint;

    public PrecodedBeams(Network network, bool areJoint, Arena arena)
    {
        _network = network;
        _areJoint = areJoint;
        int[] counts = [.. Enumerable.Range(0, network.Users).Select(user => areJoint ? 1 : Links.CountOf(user))];
        var everybody = Enumerable.Range(0, network.Users);
        int[][] receivers = !network.Channel.HasComplexMeanGains ? Links.CopilotUsers : [.. everybody.Select(Twice)];
        Beams = new(counts, receivers, arena) { AddCoherently = network.Transmission.IsCoherent };
        Scales = new double[Beams.Count];
        Turns = new Complex[Beams.Count];
        Share = new double[Links.Count];
        Chi = new double[Beams.Count];
        Gain = new double[Beams.Count];

        int[] Twice(int user) => [.. network.CoherentlyReached(user).SelectMany(other => (int[])[other, other])];
    }

    public Beams Beams { get; }

    public Links Links => _network.Links;

    /// <summary>L, by link: the share of its beam's power that its array sends.</summary>
    public double[] Share { get; }

    /// <summary>χ = E‖ĥ‖², summed over each beam's links.</summary>
    public double[] Chi { get; }

    /// <summary>β, summed over each beam's links.</summary>
    public double[] Gain { get; }

    /// <summary>1/√E‖w‖² of each beam as its precoder forms it, from channels that are scaled by √ρ.</summary>
    public double[] Scales { get; }

    /// <summary>The phase factor of each beam, which makes its own user's mean gain real and positive.</summary>
    public Complex[] Turns { get; }

    public int[] Cells => Array.ConvertAll(Beams.UserOf, user => _network.Deployment.Users[user].Cell);

    /// <summary>Of the cells that serve anybody.</summary>
    public double PowerOfAllCells => Cells.Distinct().Sum(cell => _network.Equipment.CellPowers[cell]);

    /// <summary>The paper's σ²: noise power / reference power.</summary>
    public double Noise => Decibels.ToLinear(-_network.DownlinkSnrDb);

    public int BeamOf(int link) => _areJoint ? Links.UserOf[link] : link;

    /// <summary>Turns a beam, and stores the parts of its mean gains that are not known to be zero.</summary>
    /// <param name="meanAt">Takes the state and a receiver. The state saves a closure for each of many beams.</param>
    public void SetMeans<T>(int beam, T state, Func<T, int, Complex> meanAt)
    {
        var user = Beams.UserOf[beam];
        var parts = _network.Channel.HasComplexMeanGains ? 2 : 1;
        var own = parts == 2 ? meanAt(state, user) : meanAt(state, user).Real;
        Beams.Signal[beam] = own.Magnitude;
        Turns[beam] = own == 0 ? 1 : Complex.Conjugate(own) / own.Magnitude;
        var terms = Beams.Coherent[user].Row(beam - Beams.First(user));
        for (var k = 0; k < terms.Length; k += parts)
        {
            var mean = meanAt(state, Beams.Receivers[user][k]) * Turns[beam];
            terms[k + parts - 1] = mean.Imaginary;
            terms[k] = mean.Real;
        }
    }

    /// <summary>E[hᴴw] at any receiver, for w as its precoder forms it: neither scaled nor turned.</summary>
    public Complex FormedMean(int beam, int receiver) =>
        Beams.Mean(beam, receiver) * Complex.Conjugate(Turns[beam]) / Scales[beam];

    /// <summary>
    /// One beam for each user: the sum of its local beams as they were formed. The arrays' channels are independent, so
    /// the means and the variances add.
    /// </summary>
    public PrecodedBeams SumOverClusters()
    {
        var sums = new PrecodedBeams(_network, areJoint: true, Arena.Heap);
        for (var user = 0; user < Links.Users; user++)
        {
            int[] links = [.. Enumerable.Range(Links.First(user), Links.CountOf(user))];
            var scale = sums.Scales[user] = 1 / Math.Sqrt(links.Sum(link => 1 / (Scales[link] * Scales[link])));
            foreach (var link in links)
            {
                sums.Share[link] = Math.Pow(scale / Scales[link], 2);
                sums.Chi[user] += Chi[link];
                sums.Gain[user] += Gain[link];
                Vectors.AddScaled(sums.Beams.Noncoherent.Row(user), sums.Share[link], Beams.Noncoherent.Row(link));
            }

            sums.SetMeans(user, links, (own, receiver) =>
                scale * own.Aggregate(Complex.Zero, (sum, link) => sum + FormedMean(link, receiver)));
        }

        return sums;
    }

    /// <summary>Applies the phase error of a local beam's array: m becomes c·m, and s grows by (1 − c²)·|m|².</summary>
    public void AddPhaseError(int beam)
    {
        var (user, transmission) = (Beams.UserOf[beam], _network.Transmission);
        var means = Beams.Coherent[user].Row(beam - Beams.First(user));
        var variances = Beams.Noncoherent.Row(beam);
        variances[user] += transmission.Scatter * Beams.Signal[beam] * Beams.Signal[beam];
        for (var k = 0; k < means.Length; k++)
        {
            variances[Beams.Receivers[user][k]] += transmission.Scatter * means[k] * means[k];
        }

        Beams.Signal[beam] *= transmission.Coherence;
        Vectors.Scale(means, transmission.Coherence, means);
    }

    /// <summary>The paper's ν, under the closed form: ν²·χ is the link's share of its own cell's power.</summary>
    public double Nu(int link, double amplitude) => amplitude / Math.Sqrt(Chi[link] * _network.CellPowerOf(link));

    /// <summary>The paper's ζ, under the closed form.</summary>
    public double Zeta(int link, int receiver) => Beams.Noncoherent[link, receiver] * Chi[link] * Noise;

    /// <summary>The paper's ξ, under the closed form.</summary>
    public Complex Xi(int link, int receiver) => Beams.Mean(link, receiver) * Math.Sqrt(Chi[link] * Noise);

    /// <summary>A limit for each array or each cell that sends anything.</summary>
    public PowerLimits Limits(PowerLimit limit)
    {
        var perArray = limit == PowerLimit.PerArray;
        var groups = perArray
            ? Links.ArrayOf.Index().ToLookup(l => l.Item, l => new BeamShare(BeamOf(l.Index), Share[l.Index]))
            : Cells.Index().ToLookup(beam => beam.Item, beam => new BeamShare(beam.Index, 1));
        var powers = perArray ? _network.Equipment.ArrayPowers : _network.Equipment.CellPowers;
        return new(Beams.Count, [.. groups.Select(group => powers[group.Key])], [.. groups.Select(g => g.ToArray())]);
    }

    /// <summary>For each array, the number of its limit among <see cref="Limits"/>, or −1 if that has none.</summary>
    public int[] LimitOfEachArray(PowerLimit limit)
    {
        int Owner(int array) => limit == PowerLimit.PerArray ? array : _network.Deployment.Arrays[array].Cell;
        var numbers = Links.ArrayOf.Select(Owner).Distinct().Index().ToDictionary(own => own.Item, own => own.Index);
        return [.. Enumerable.Range(0, _network.Arrays).Select(array => numbers.GetValueOrDefault(Owner(array), -1))];
    }
}
