using DaaMimo.Networks.Propagation;
using DaaMimo.Numerics;

namespace DaaMimo.Networks;

/// <summary>One drop: all that the channels, the beams and the limits follow from. <see cref="NetworkBuilder"/> makes it.</summary>
/// <param name="GainDb">β, by array and user.</param>
/// <param name="AngleDeg">θ, the user's azimuth less the array's facing, by array and user.</param>
/// <param name="Pilots">Each user's pilot.</param>
internal sealed record Network(
    Deployment Deployment,
    Equipment Equipment,
    Radio Radio,
    Scattering Scattering,
    Matrix GainDb,
    Matrix AngleDeg,
    int[] Pilots,
    Links Links)
{
    public int Arrays => GainDb.Rows;

    public int Users => GainDb.Columns;

    /// <summary>The users that have no link.</summary>
    public int[] Unserved => [.. Enumerable.Range(0, Users).Where(user => Links.CountOf(user) == 0)];

    /// <summary>Each user's number among all users, which differs once the unserved are left out.</summary>
    public int[] UserNumbers { get; private init; } = [.. Enumerable.Range(0, Pilots.Length)];

    /// <summary>The reference power over the noise power.</summary>
    public double DownlinkSnrDb => Equipment.ReferenceDbm - Radio.NoisePowerDbm;

    /// <summary>The network that the beams and the policies see. Its links keep their numbers.</summary>
    public Network WithoutUnserved()
    {
        int[] served = [.. Enumerable.Range(0, Users).Except(Unserved)];
        var pilots = Array.ConvertAll(served, user => Pilots[user]);
        return served.Length == Users ? this : this with
        {
            Deployment = Deployment.WithUsers(Array.ConvertAll(served, user => Deployment.Users[user])),
            GainDb = Matrix.From(Arrays, served.Length, (array, i) => GainDb[array, served[i]]),
            AngleDeg = Matrix.From(Arrays, served.Length, (array, i) => AngleDeg[array, served[i]]),
            Pilots = pilots,
            Links = new(Array.ConvertAll(served, user => Links.ArrayOf[Links.Of(user)]), pilots),
            UserNumbers = served,
        };
    }

    /// <summary>ρ·β for each user at one array.</summary>
    public double[] PilotSnrs(int array) => Vectors.From(Users, user => Radio.PilotSnr(GainDb[array, user]));

    /// <summary>ρ·β of each user's strongest link.</summary>
    public double[] BestPilotSnrsDb() =>
        Vectors.From(Users, user => Radio.PilotSnrDb + Links.ArrayOf[Links.Of(user)].Max(array => GainDb[array, user]));

    /// <summary>The power of a link's cell, over the reference power.</summary>
    public double CellPowerOf(int link) => Equipment.CellPowers[Deployment.Arrays[Links.ArrayOf[link]].Cell];
}
