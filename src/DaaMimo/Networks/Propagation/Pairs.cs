using DaaMimo.Numerics;
using DaaMimo.Scenarios;
using DaaMimo.Scenarios.Tables;

namespace DaaMimo.Networks.Propagation;

/// <summary>The gain and the angle between every array (rows) and every user (columns).</summary>
internal static class Pairs
{
    // Nearer than this, a user stands right under the array and has no azimuth.
    private const double UnderM = 1e-6;

    public static Matrix GainsDb(Scenario scenario, Deployment deployment, int drop, double[] heightsM)
    {
        if (scenario.GainTable is not null)
        {
            var listed = new ListedGains(scenario, deployment.Arrays.Length, deployment.Users.Length);
            return Each(deployment, (array, user) => listed.GainDb(drop, array, user));
        }

        var pathLoss = PathLoss.Of(scenario);
        var z = Shadowing.Draw(scenario, deployment, FadingOf);
        return z.Fill((array, user) => FadingOf(array, user).GainDb(z[array, user]));

        Fading FadingOf(int array, int user) => pathLoss.At(Deployment.DistanceM(deployment.Offset(array, user), heightsM[array]));
    }

    public static Matrix AnglesDeg(Scenario scenario, Deployment deployment) =>
        scenario.GainTable is LongGains { HasAngles: true } listed ? Each(deployment, listed.AngleDeg)
        : scenario.HasPositions ? Each(deployment, (array, user) => FromBroadsideDeg(deployment, array, user))
        : new(deployment.Arrays.Length, deployment.Users.Length);

    public static double FromBroadsideDeg(Deployment deployment, int array, int user)
    {
        var offset = deployment.Offset(array, user);
        return offset.Length >= UnderM ? Math.IEEERemainder(offset.AngleDeg - deployment.Arrays[array].FacingDeg, 360) : 0;
    }

    private static Matrix Each(Deployment deployment, Func<int, int, double> value) =>
        Matrix.From(deployment.Arrays.Length, deployment.Users.Length, value);
}
