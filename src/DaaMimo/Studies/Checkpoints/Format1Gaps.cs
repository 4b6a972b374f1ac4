using DaaMimo.Networks;

namespace DaaMimo.Studies.Checkpoints;

/// <summary>Fills in from the drop's network what format 1 did not keep. Powers in watts follow only where it kept the links.</summary>
internal static class Format1Gaps
{
    public static (DropLayout Layout, PolicyRecord PolicyRecord) Fill(Network network, DropLayout layout, PolicyRecord result)
    {
        var (equipment, arrays) = (network.Equipment, network.Deployment.Arrays);
        var powersW = Vectors.From(layout.LinkArrays.Length, link =>
            result.PowerShares[link] * equipment.CellPowers[arrays[layout.LinkArrays[link]].Cell] * equipment.ReferenceW);
        return (layout.In(network), result with { PowersW = powersW, TotalPowerW = powersW.Length > 0 ? Vectors.Sum(powersW) : null });
    }
}
