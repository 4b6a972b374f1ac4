using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>What each array is made of. Powers are relative to a reference: the highest power of a cell.</summary>
/// <param name="CellPowers">The sum over each cell's arrays.</param>
internal sealed record Equipment(int[] Antennas, double[] HeightsM, double ReferenceDbm, double[] ArrayPowers, double[] CellPowers)
{
    public static Equipment Of(Scenario scenario, Deployment deployment)
    {
        var arrays = deployment.Arrays;
        int[] antennas = [.. Enumerable.Repeat(scenario.Get(Keys.Antennas), arrays.Length)];
        double[] heightsM = [.. Enumerable.Repeat(scenario.Get(Keys.HeightM), arrays.Length)];
        if (scenario.Get(Keys.ArrayPowerDbm) is { } arrayDbm)
        {
            var counts = Array.ConvertAll(deployment.ArraysOfCell, own => (double)own.Length);
            var most = counts.Max();
            var (arrayPowers, cellPowers) = (Vectors.From(arrays.Length, _ => 1 / most), Array.ConvertAll(counts, count => count / most));
            return new(antennas, heightsM, arrayDbm + Decibels.FromLinear(most), arrayPowers, cellPowers);
        }

        var shares = Array.ConvertAll(arrays, array => 1.0 / deployment.ArraysOfCell[array.Cell].Length);
        return new(antennas, heightsM, scenario.Get(Keys.CellPowerDbm), shares, Vectors.From(deployment.Cells.Count, _ => 1));
    }

    public double ArrayPowerDbm(int array) => ReferenceDbm + Decibels.FromLinear(ArrayPowers[array]);
}
