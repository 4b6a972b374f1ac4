using DaaMimo.Numerics.Cones;
using DaaMimo.Precoding;

namespace DaaMimo.PowerControl.Cones;

/// <summary>The cones of a <see cref="SinrProgram"/>, and which row is which: x ≥ 0, then each user's cone, then each group's.</summary>
internal sealed class SinrCones
{
    /// <summary>A user's cone has the signal, the noise, the users on its pilot, and then the beams.</summary>
    public const int NoiseRow = 1, FirstSharerRow = 2;

    private readonly Beams _beams;

    public SinrCones(Beams beams, Draw[][] draws)
    {
        (_beams, Draws, Orthant) = (beams, draws, new(beams.Count));
        OfUser = Array.ConvertAll(beams.Sharers, sharers => new SecondOrderCone(FirstSharerRow + sharers.Length + beams.Count));
        OfGroup = Array.ConvertAll(draws, own => new SecondOrderCone(1 + own.Length));
        All = new([Orthant, .. OfUser, .. OfGroup]);
        UserStart = [.. Enumerable.Range(1, beams.Users).Select(FirstRow)];
        GroupStart = [.. Enumerable.Range(1 + beams.Users, draws.Length).Select(FirstRow)];
        Places = [.. beams.Sharers.Select((sharers, user) => Array.ConvertAll(sharers, other => PlaceAmong(other, user)))];

        int FirstRow(int cone) => All.Rows(cone).Start.Value;
        int PlaceAmong(int other, int user) => Array.BinarySearch(beams.Sharers[other], user);
    }

    /// <summary>For each group, the beams that draw on it.</summary>
    public Draw[][] Draws { get; }

    public ConeProduct All { get; }

    public Orthant Orthant { get; }

    public SecondOrderCone[] OfUser { get; }

    public SecondOrderCone[] OfGroup { get; }

    public int[] UserStart { get; }

    public int[] GroupStart { get; }

    /// <summary>Sharing is mutual. By user and sharer, this is the user's place among that sharer's own sharers.</summary>
    public int[][] Places { get; }

    /// <summary>Where a user's leakage stands in the cone of its k-th sharer.</summary>
    public int LeakageRow(int user, int k) => UserStart[_beams.Sharers[user][k]] + FirstSharerRow + Places[user][k];

    public Range BeamRows(int user)
    {
        var end = UserStart[user] + OfUser[user].Size;
        return (end - _beams.Count)..end;
    }
}
