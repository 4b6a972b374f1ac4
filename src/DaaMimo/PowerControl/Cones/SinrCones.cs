using DaaMimo.Numerics.Cones;

namespace DaaMimo.PowerControl.Cones;

/// <summary>The rows of a <see cref="SinrProgram"/>: x ≥ 0, then each user's cone, then each group's.</summary>
internal sealed class SinrCones
{
    /// <summary>A user's cone has the signal, the noise, the coherent terms that it receives, and the beams.</summary>
    public const int NoiseRow = 1, FirstTermRow = 2;

    private readonly int _beams;

    public SinrCones(Beams beams, BeamShare[][] members)
    {
        _beams = beams.Count;
        Members = members;
        Incoming = [.. Enumerable.Range(0, beams.Users).Select(_ => new List<(int, int)>())];
        foreach (var (user, receivers) in beams.Receivers.Index())
        {
            for (var term = 0; term < receivers.Length; term++)
            {
                Incoming[receivers[term]].Add((user, term));
            }
        }

        Orthant = new(beams.Count);
        OfUser = Array.ConvertAll(Incoming, terms => new SecondOrderCone(FirstTermRow + terms.Count + beams.Count));
        OfGroup = Array.ConvertAll(members, own => new SecondOrderCone(1 + own.Length));
        All = new([Orthant, .. OfUser, .. OfGroup]);
        UserStart = [.. Enumerable.Range(1, beams.Users).Select(FirstRow)];
        GroupStart = [.. Enumerable.Range(1 + beams.Users, members.Length).Select(FirstRow)];

        int FirstRow(int cone) => All.Rows(cone).Start.Value;
    }

    public BeamShare[][] Members { get; }

    /// <summary>For each user, the coherent terms that it receives, in the order of its cone's rows.</summary>
    public List<(int Source, int Term)>[] Incoming { get; }

    public ConeProduct All { get; }

    public Orthant Orthant { get; }

    public SecondOrderCone[] OfUser { get; }

    public SecondOrderCone[] OfGroup { get; }

    public int[] UserStart { get; }

    public int[] GroupStart { get; }

    public Range BeamRows(int user)
    {
        var end = UserStart[user] + OfUser[user].Size;
        return (end - _beams)..end;
    }
}
