using DaaMimo.Networks;

namespace DaaMimo.Precoding;

/// <summary>The closed form's beams in the paper's own terms, which span tens of orders of magnitude. Each beam is a link.</summary>
internal sealed class PaperTerms(Network network, Beams beams)
{
    private readonly double _noise = Decibels.ToLinear(-network.DownlinkSnrDb);

    public double Chi(int link) => beams.Chi[link];

    /// <summary>ν²·χ is the link's share of its own cell's power.</summary>
    public double Nu(int link, double amplitude) => amplitude / Math.Sqrt(Chi(link) * network.CellPowerOf(link));

    public double Zeta(int link, int receiver) => beams.Noncoherent[link, receiver] * Chi(link) * _noise;

    public double Xi(int link, int receiver) => beams.Mean(link, receiver) * Math.Sqrt(Chi(link) * _noise);
}
