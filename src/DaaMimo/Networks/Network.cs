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

    /// <summary>The reference power over the noise power.</summary>
    public double DownlinkSnrDb => Equipment.ReferenceDbm - Radio.NoisePowerDbm;

    /// <summary>ρ·β for each user at one array.</summary>
    public double[] PilotSnrs(int array) => Vectors.From(Users, user => Radio.PilotSnr(GainDb[array, user]));

    /// <summary>ρ·β of each user's strongest link.</summary>
    public double[] BestPilotSnrsDb() =>
        Vectors.From(Users, user => Radio.PilotSnrDb + Links.ArrayOf[Links.Of(user)].Max(array => GainDb[array, user]));

    /// <summary>The power of a link's cell, over the reference power.</summary>
    public double CellPowerOf(int link) => Equipment.CellPowers[Deployment.Arrays[Links.ArrayOf[link]].Cell];
}
