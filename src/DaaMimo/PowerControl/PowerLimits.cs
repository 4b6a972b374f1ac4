namespace DaaMimo.PowerControl;

/// <summary>A beam in a group, and the share L of its power that counts there.</summary>
internal readonly record struct BeamShare(int Beam, double Share);

/// <summary>
/// The power constraints Σ_e L_ge·x_e² ≤ P_g, one for each group g of beams, such as a cell's or an array's. A group's
/// load is its transmit power / its limit. Every beam is in at least one group.
/// </summary>
internal sealed class PowerLimits(int beams, double[] budget, BeamShare[][] members)
{
    public int Beams => beams;

    public int Count => Budget.Length;

    /// <summary>P, by group.</summary>
    public double[] Budget => budget;

    public BeamShare[][] Members => members;

    /// <summary>Whether any beam is in several groups.</summary>
    public bool Overlap { get; } = members.Sum(own => own.Length) > beams;

    /// <summary>For each beam, its groups and its share in each.</summary>
    public (int Group, double Share)[][] GroupsOf => field ??= ListGroups();

    /// <summary>No allocation within the limits has a higher total power.</summary>
    public double MaxTotalPower => GroupsOf.Sum(groups => groups.Min(own => budget[own.Group] / own.Share));

    public double[] Loads(double[] amplitudes)
    {
        var sums = new double[Count];
        for (var group = 0; group < sums.Length; group++)
        {
            var sum = 0.0;
            foreach (var (beam, share) in Members[group])
            {
                sum += share * amplitudes[beam] * amplitudes[beam];
            }

            sums[group] = sum / Budget[group];
        }

        return sums;
    }

    public double PeakLoad(double[] amplitudes) => Vectors.Max(Loads(amplitudes));

    /// <summary>For each beam, the highest load among its groups.</summary>
    public double[] WorstLoads(double[] amplitudes)
    {
        var loads = Loads(amplitudes);
        var worst = new double[beams];
        for (var group = 0; group < loads.Length; group++)
        {
            foreach (var (beam, _) in Members[group])
            {
                worst[beam] = Math.Max(worst[beam], loads[group]);
            }
        }

        return worst;
    }

    /// <summary>The base cost + Σ_g μ_g·L_ge: what a unit of each beam's power costs at these prices.</summary>
    public double[] BeamPrices(double[] mu, double baseCost = 0)
    {
        var prices = new double[beams];
        Array.Fill(prices, baseCost);
        for (var group = 0; group < mu.Length; group++)
        {
            foreach (var (beam, share) in Members[group])
            {
                prices[beam] += mu[group] * share;
            }
        }

        return prices;
    }

    /// <summary>The limits on some of the beams, given in order, and the original number of each limit.</summary>
    public (PowerLimits Limits, int[] Groups) Only(int[] kept)
    {
        var fewer = kept.Index()
            .SelectMany(beam => GroupsOf[beam.Item], (beam, own) => (own.Group, Member: new BeamShare(beam.Index, own.Share)))
            .GroupBy(pair => pair.Group, pair => pair.Member)
            .ToArray();
        var groups = Array.ConvertAll(fewer, group => group.Key);
        return (new(kept.Length, [.. groups.Select(g => budget[g])], [.. fewer.Select(own => own.ToArray())]), groups);
    }

    /// <summary>The multiple of these amplitudes whose peak load is 1.</summary>
    public double[] ScaleToLimit(double[] amplitudes) => Vectors.Times(1 / Math.Sqrt(PeakLoad(amplitudes)), amplitudes);

    /// <summary>The amplitudes, with those of every overloaded group scaled back.</summary>
    public double[] Relieve(double[] amplitudes)
    {
        var worst = WorstLoads(amplitudes);
        return Vectors.From(amplitudes.Length, beam => amplitudes[beam] / Math.Sqrt(Math.Max(1, worst[beam])));
    }

    private (int Group, double Share)[][] ListGroups()
    {
        (int, double)[][] groups = [.. Enumerable.Repeat<(int, double)[]>([], beams)];
        for (var group = 0; group < Count; group++)
        {
            foreach (var (beam, share) in members[group])
            {
                groups[beam] = [.. groups[beam], (group, share)];
            }
        }

        return groups;
    }
}
