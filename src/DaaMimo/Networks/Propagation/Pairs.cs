using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>The gain and the angle between every array (rows) and every user (columns).</summary>
internal static class Pairs
{
    // Nearer than this, a user stands right under the array and has no azimuth.
    private const double UnderM = 1e-6;

    public static Matrix GainsDb(Scenario scenario, Deployment deployment, double[] heightsM)
    {
        if (scenario.Get(Keys.GainsFile) is { } file)
        {
            file.RequireAllPairs(deployment.Arrays.Length, deployment.Users.Length);
            return Each(deployment, (array, user) => file[(array * deployment.Users.Length) + user].GainDb);
        }

        var pathLoss = PathLoss.Of(scenario);
        var z = Shadowing.Draw(scenario, deployment, FadingOf);
        return Each(deployment, (array, user) => FadingOf(array, user).GainDb(z[array, user]));

        Fading FadingOf(int array, int user) => pathLoss.At(Deployment.DistanceM(deployment.Offset(array, user), heightsM[array]));
    }

    public static Matrix AnglesDeg(Scenario scenario, Deployment deployment) => scenario.Get(Keys.GainsFile) is { HasAngles: true } file
        ? Each(deployment, (array, user) => file[(array * deployment.Users.Length) + user].AngleDeg)
        : Each(deployment, (array, user) => FromBroadsideDeg(deployment.Offset(array, user), deployment.Arrays[array].FacingDeg));

    private static double FromBroadsideDeg(Point offset, double facingDeg) =>
        offset.Length < UnderM ? 0 : Math.IEEERemainder(offset.AngleDeg - facingDeg, 360);

    private static Matrix Each(Deployment deployment, Func<int, int, double> value) =>
        Matrix.From(deployment.Arrays.Length, deployment.Users.Length, value);
}
