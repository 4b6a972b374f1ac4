using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>What each array is made of. Powers are relative to a reference: the highest power of a cell.</summary>
/// <param name="CellPowers">The sum over each cell's arrays.</param>
internal sealed record Equipment(int[] Antennas, double[] HeightsM, double ReferenceDbm, double[] ArrayPowers, double[] CellPowers)
{
    /// <summary>From the columns of the arrays' file, or else from the keys.</summary>
    public static Equipment Of(Scenario scenario, Deployment deployment)
    {
        var (arrays, file) = (deployment.Arrays, scenario.ListedArrays);
        var antennas = file?.Antennas ?? Each(scenario.Get(Keys.Antennas));
        var heightsM = file?.HeightsM?.ToArray() ?? Each(scenario.Get(Keys.HeightM));
        if (!scenario.HasArrayPowers)
        {
            var shares = Array.ConvertAll(arrays, array => 1.0 / deployment.ArraysOfCell[array.Cell].Length);
            return new(antennas, heightsM, scenario.Get(Keys.CellPowerDbm), shares, Vectors.From(deployment.Cells.Count, _ => 1));
        }

        var powersDbm = file?.PowersDbm?.ToArray() ?? Each(scenario.Get(Keys.ArrayPowerDbm)!.Value);
        var loudestDbm = powersDbm.Max();
        var powers = Array.ConvertAll(powersDbm, dbm => Decibels.ToLinear(dbm - loudestDbm));
        var cells = Array.ConvertAll(deployment.ArraysOfCell, own => own.Sum(array => powers[array]));
        var most = cells.Max();
        return new(antennas, heightsM, loudestDbm + Decibels.FromLinear(most), Over(powers, most), Over(cells, most));

        T[] Each<T>(T value) => [.. Enumerable.Repeat(value, arrays.Length)];
        static double[] Over(double[] values, double unit) => Array.ConvertAll(values, value => value / unit);
    }

    public double ReferenceW => Decibels.ToLinear(ReferenceDbm - 30);

    public double ArrayPowerDbm(int array) => ReferenceDbm + Decibels.FromLinear(ArrayPowers[array]);
}
