using DaaMimo.Networks;
using DaaMimo.PowerControl.Energy;

namespace DaaMimo.Studies;

/// <summary>
/// The model of Ngo, Tran, Duong, Matthaiou and Larsson, 2018:
/// consumed = transmit power / amplifier efficiency + Σ over active arrays (fixed + per antenna + per carried rate).
/// </summary>
internal sealed record EnergyModel(
    double BandwidthMhz, double Efficiency, double ArrayW, double AntennaW, double FronthaulWPerGbps)
{
    private double FronthaulWPerSe => FronthaulWPerGbps * BandwidthMhz / 1000;

    /// <param name="isActive">By array, 1 or 0.</param>
    /// <param name="se">By user.</param>
    public double ConsumedW(Network network, double transmitW, double[] isActive, double[] se) =>
        (transmitW / Efficiency) + Vectors.Dot(isActive, ArraysW(network, se));

    /// <summary>In watts, with every array on that serves anybody.</summary>
    public Consumption ForSearch(Network network)
    {
        var idleW = ArraysW(network, new double[network.Users]);
        var fixedW = network.Links.ArrayOf.Distinct().Order().Sum(array => idleW[array]);
        var perNat = FronthaulWPerSe * network.Radio.PreLog / Math.Log(2);
        var fronthaul = Vectors.From(network.Users, user => perNat * network.Links.CountOf(user));
        return new(fixedW, network.Equipment.ReferenceW / Efficiency, fronthaul);
    }

    /// <summary>With every user at its weight times the target.</summary>
    public Switches ForSwitching(Network network, double targetSe)
    {
        var costs = ArraysW(network, Array.ConvertAll(network.Deployment.Weights, weight => weight * targetSe));
        Vectors.Scale(costs, Efficiency / network.Equipment.ReferenceW, costs);
        return new(network.Links.ArrayOf, costs);
    }

    private double[] ArraysW(Network network, double[] se)
    {
        var (carried, antennas) = (network.SumByArray(se), network.Equipment.Antennas);
        return Vectors.From(network.Arrays, a => ArrayW + (AntennaW * antennas[a]) + (FronthaulWPerSe * carried[a]));
    }
}
