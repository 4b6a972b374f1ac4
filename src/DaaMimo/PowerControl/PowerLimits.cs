using DaaMimo.Networks;
using DaaMimo.Precoding;

namespace DaaMimo.PowerControl;

/// <summary>A beam that draws on a group, and the share L of its power that it spends there.</summary>
internal readonly record struct Draw(int Beam, double Share);

/// <summary>
/// The groups of links that have one limit: a cell's, or an array's. Group g spends Σ_e L_ge·x_e², in units of the
/// reference power.
/// </summary>
internal sealed class PowerLimits
{
    public PowerLimits(Network network, Beams beams, PowerLimit limit)
    {
        var (links, equipment, perArray) = (network.Links, network.Equipment, limit == PowerLimit.PerArray);
        var cellOfLink = Array.ConvertAll(links.ArrayOf, array => network.Deployment.Arrays[array].Cell);

        // A joint beam lies within one cell, and so draws on that once.
        var drawing = Enumerable.Range(0, links.Count).Where(link => perArray || link == 0 || beams.BeamOf(link) != beams.BeamOf(link - 1));
        var groups = drawing.ToLookup(link => perArray ? links.ArrayOf[link] : cellOfLink[link]).ToArray();
        Budget = Array.ConvertAll(groups, group => (perArray ? equipment.ArrayPowers : equipment.CellPowers)[group.Key]);
        Draws = Array.ConvertAll(groups, group => group.Select(DrawOf).ToArray());
        GroupOf = new int[beams.Count];
        for (var group = 0; group < Count; group++)
        {
            Array.ForEach(Draws[group], draw => GroupOf[draw.Beam] = group);
        }

        CellOf = Array.ConvertAll(beams.UserOf, user => cellOfLink[links.First(user)]);
        Overlap = Draws.Sum(draws => draws.Length) > beams.Count;
        PowerOfAllCells = CellOf.Distinct().Sum(cell => equipment.CellPowers[cell]);

        Draw DrawOf(int link) => new(beams.BeamOf(link), perArray ? beams.Share[link] : 1);
    }

    public int Count => Budget.Length;

    /// <summary>What each group may spend.</summary>
    public double[] Budget { get; }

    /// <summary>For each group, the beams that draw on it.</summary>
    public Draw[][] Draws { get; }

    /// <summary>Whether any beam draws on several groups.</summary>
    public bool Overlap { get; }

    /// <summary>Each beam's group, if they do not overlap.</summary>
    public int[] GroupOf { get; }

    /// <summary>Each beam's cell.</summary>
    public int[] CellOf { get; }

    /// <summary>Of the cells that have users.</summary>
    public double PowerOfAllCells { get; }

    /// <summary>Σ L·a·b over each group's beams, divided by its budget.</summary>
    public double[] PerBudget(double[] a, double[] b)
    {
        var sums = new double[Count];
        for (var group = 0; group < sums.Length; group++)
        {
            var sum = 0.0;
            foreach (var (beam, share) in Draws[group])
            {
                sum += share * a[beam] * b[beam];
            }

            sums[group] = sum / Budget[group];
        }

        return sums;
    }

    /// <summary>What each group spends over what it may.</summary>
    public double[] Loads(double[] amplitudes) => PerBudget(amplitudes, amplitudes);

    public double PeakLoad(double[] amplitudes) => Vectors.Max(Loads(amplitudes));

    /// <summary>For each beam, the highest load among the groups that it draws on.</summary>
    public double[] WorstLoads(double[] amplitudes)
    {
        var (loads, worst) = (Loads(amplitudes), new double[amplitudes.Length]);
        for (var group = 0; group < loads.Length; group++)
        {
            foreach (var (beam, _) in Draws[group])
            {
                worst[beam] = Math.Max(worst[beam], loads[group]);
            }
        }

        return worst;
    }

    /// <summary>The base cost + Σ_g μ_g·L_ge: what a unit of each beam's power costs at these prices.</summary>
    public double[] BeamPrices(double[] mu, double baseCost = 0)
    {
        var prices = new double[CellOf.Length];
        Array.Fill(prices, baseCost);
        for (var group = 0; group < mu.Length; group++)
        {
            foreach (var (beam, share) in Draws[group])
            {
                prices[beam] += mu[group] * share;
            }
        }

        return prices;
    }

    /// <summary>The multiple of these amplitudes whose peak load is 1.</summary>
    public double[] ScaleToLimit(double[] amplitudes)
    {
        var scaled = new double[amplitudes.Length];
        Vectors.Scale(scaled, 1 / Math.Sqrt(PeakLoad(amplitudes)), amplitudes);
        return scaled;
    }

    /// <summary>The amplitudes, with those of every overloaded group scaled back.</summary>
    public double[] Relieve(double[] amplitudes)
    {
        var worst = WorstLoads(amplitudes);
        return Vectors.From(amplitudes.Length, beam => amplitudes[beam] / Math.Sqrt(Math.Max(1, worst[beam])));
    }
}
