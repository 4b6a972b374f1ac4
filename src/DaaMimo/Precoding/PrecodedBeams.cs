using DaaMimo.Networks;
using DaaMimo.PowerControl;

namespace DaaMimo.Precoding;

/// <summary>
/// A network's <see cref="PowerControl.Beams"/>, with the links that carry them. A beam is one link, or under a joint
/// scheme a user's whole cluster. It has a mean gain only at the users on its pilot: that is pilot contamination.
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
        Beams = new(counts, Links.CopilotUsers, arena);
        Share = new double[Links.Count];
        Chi = new double[Beams.Count];
        Gain = new double[Beams.Count];
    }

    public Beams Beams { get; }

    public Links Links => _network.Links;

    /// <summary>L, by link: the share of its beam's power that its array sends.</summary>
    public double[] Share { get; }

    /// <summary>χ = E‖ĥ‖², summed over each beam's links.</summary>
    public double[] Chi { get; }

    /// <summary>β, summed over each beam's links.</summary>
    public double[] Gain { get; }

    public int[] Cells => Array.ConvertAll(Beams.UserOf, user => _network.Deployment.Users[user].Cell);

    /// <summary>Of the cells that serve anybody.</summary>
    public double PowerOfAllCells => Cells.Distinct().Sum(cell => _network.Equipment.CellPowers[cell]);

    /// <summary>The paper's σ²: noise power / reference power.</summary>
    public double Noise => Decibels.ToLinear(-_network.DownlinkSnrDb);

    public int BeamOf(int link) => _areJoint ? Links.UserOf[link] : link;

    /// <summary>The paper's ν, under the closed form: ν²·χ is the link's share of its own cell's power.</summary>
    public double Nu(int link, double amplitude) => amplitude / Math.Sqrt(Chi[link] * _network.CellPowerOf(link));

    /// <summary>The paper's ζ, under the closed form.</summary>
    public double Zeta(int link, int receiver) => Beams.Noncoherent[link, receiver] * Chi[link] * Noise;

    /// <summary>The paper's ξ, under the closed form.</summary>
    public double Xi(int link, int receiver) => Beams.Mean(link, receiver).Real * Math.Sqrt(Chi[link] * Noise);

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
}
