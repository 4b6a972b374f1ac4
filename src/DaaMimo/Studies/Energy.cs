using DaaMimo.Networks;
using DaaMimo.PowerControl.Energy;

namespace DaaMimo.Studies;

/// <summary>One array of a drop, as the energy columns and the level arrays need it.</summary>
/// <param name="Users">Those in whose cluster it is.</param>
/// <param name="Limit">The arrays with the same number share a power limit.</param>
/// <param name="LimitW">That limit.</param>
internal sealed record ArrayUse(int Cell, Point? Position, int Antennas, int[] Users, int Limit, double LimitW)
{
    public static ArrayUse[] All(Network network, PowerLimit limit)
    {
        var (sites, equipment, links) = (network.Deployment, network.Equipment, network.Links);
        var users = links.ArrayOf.Index().ToLookup(link => link.Item, link => links.UserOf[link.Index]);
        var perArray = limit == PowerLimit.PerArray;
        return [.. sites.Arrays.Select((site, array) => new ArrayUse(
            site.Cell,
            sites.HasPositions ? site.Position : null,
            equipment.Antennas[array],
            [.. users[array]],
            perArray ? array : site.Cell,
            equipment.ReferenceW * (perArray ? equipment.ArrayPowers[array] : equipment.CellPowers[site.Cell])))];
    }
}

/// <summary>What a network consumes under one allocation.</summary>
internal sealed record EnergyUse(double ConsumedW, double MbitPerJoule, int ActiveArrays, double PeakFronthaulMbps);

/// <summary>
/// The model of Ngo, Tran, Duong, Matthaiou and Larsson, 2018:
/// consumed = transmit power / amplifier efficiency + Σ over active arrays (fixed + per antenna + per carried rate).
/// </summary>
internal sealed class EnergyModel(Scenario scenario, ArrayUse[] arrays)
{
    private readonly double _bandwidthMhz = scenario.Get(Keys.BandwidthMhz);
    private readonly double _efficiency = scenario.Get(Keys.AmplifierEfficiency);

    private double FronthaulWPerSe => scenario.Get(Keys.FronthaulWPerGbps) * _bandwidthMhz / 1000;

    /// <param name="se">Of each user.</param>
    public EnergyUse Of(PolicyRecord record, IReadOnlyList<double> se)
    {
        ArrayUse[] active = [.. arrays.Where((_, array) => record.IsActive(array, arrays))];
        var consumedW = (record.TotalPowerW!.Value / _efficiency) + active.Sum(array => ArrayW(array, se));
        var peakSe = active.Max(array => array.Users.Sum(user => se[user]));
        return new(consumedW, consumedW > 0 ? se.Sum() * _bandwidthMhz / consumedW : 0, active.Length, peakSe * _bandwidthMhz);
    }

    /// <summary>In watts, with every array on that serves anybody.</summary>
    public Consumption ForSearch(Network network)
    {
        var fixedW = arrays.Where(array => array.Users is not []).Sum(array => ArrayW(array, new double[network.Users]));
        var perNat = FronthaulWPerSe * network.Radio.PreLog / Math.Log(2);
        var fronthaul = Vectors.From(network.Users, user => perNat * network.Links.CountOf(user));
        return new(fixedW, network.Equipment.ReferenceW / _efficiency, fronthaul);
    }

    /// <summary>With every user at its target.</summary>
    public Switches ForSwitching(Network network)
    {
        var se = Array.ConvertAll(network.Deployment.Users, user => user.Weight * scenario.Get(Keys.TargetSe)!.Value);
        var toPower = _efficiency / network.Equipment.ReferenceW;
        return new(network.Links.ArrayOf, Array.ConvertAll(arrays, array => ArrayW(array, se) * toPower));
    }

    private double ArrayW(ArrayUse array, IReadOnlyList<double> se) => scenario.Get(Keys.ArrayW)
        + (scenario.Get(Keys.AntennaW) * array.Antennas)
        + (FronthaulWPerSe * array.Users.Sum(user => se[user]));
}
