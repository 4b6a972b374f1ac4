using DaaMimo.Networks;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.PowerControl;

/// <summary>The groups of links that draw on one limit: a cell's, or an array's. Powers are shares of a cell's power.</summary>
internal sealed class PowerLimits
{
    public PowerLimits(Network network, PowerLimit limit)
    {
        var perArray = limit == PowerLimit.PerArray;
        var (arrays, links) = (network.Deployment.Arrays, network.Links);
        CellOf = Array.ConvertAll(links.ArrayOf, array => arrays[array].Cell);
        Members = [.. Enumerable.Range(0, links.Count).GroupBy(link => perArray ? links.ArrayOf[link] : CellOf[link]).Select(group => group.ToArray())];
        Budget = Array.ConvertAll(Members, group => perArray ? 1.0 / network.Deployment.ArraysOfCell[CellOf[group[0]]].Length : 1);
        GroupOf = new int[links.Count];
        for (var group = 0; group < Count; group++)
        {
            Array.ForEach(Members[group], link => GroupOf[link] = group);
        }
    }

    public int Count => Budget.Length;

    /// <summary>What each group may spend.</summary>
    public double[] Budget { get; }

    /// <summary>Each group's links.</summary>
    public int[][] Members { get; }

    /// <summary>Each link's group.</summary>
    public int[] GroupOf { get; }

    /// <summary>Each link's cell.</summary>
    public int[] CellOf { get; }

    /// <summary>Σ a·b over each group's links, divided by its budget.</summary>
    public double[] PerBudget(double[] a, double[] b)
    {
        var sums = new double[Count];
        for (var link = 0; link < GroupOf.Length; link++)
        {
            sums[GroupOf[link]] += a[link] * b[link];
        }

        for (var group = 0; group < sums.Length; group++)
        {
            sums[group] /= Budget[group];
        }

        return sums;
    }

    /// <summary>What each group spends over what it may.</summary>
    public double[] Loads(double[] amplitudes) => PerBudget(amplitudes, amplitudes);

    public double PeakLoad(double[] amplitudes) => Vectors.Max(Loads(amplitudes));

    /// <summary>The multiple of these amplitudes whose peak load is 1.</summary>
    public double[] ScaleToLimit(double[] amplitudes)
    {
        var scaled = new double[amplitudes.Length];
        Vectors.Scale(scaled, 1 / Math.Sqrt(PeakLoad(amplitudes)), amplitudes);
        return scaled;
    }
}
