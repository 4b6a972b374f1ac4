using DaaMimo.Files;
using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>Independent shadowing, but all of a user's values are drawn again until its strongest array is in its own cell.</summary>
internal static class OwnCellStrongest
{
    private const int MostDraws = 10_000;

    public static Matrix Draw(Deployment deployment, Func<int, int, Fading> fading, Place place)
    {
        var z = new Matrix(deployment.Arrays.Length, deployment.Users.Length);
        var cells = Association.Choose(deployment, AssociationRule.Nearest, gainDb: null, AngleDeg);
        for (var user = 0; user < z.Columns; user++)
        {
            Fading[] fadings = [.. Enumerable.Range(0, z.Rows).Select(array => fading(array, user))];
            if (!TryDraw(deployment, user, cells[user], fadings, z))
            {
                throw new InputException(
                    place,
                    $"{Keys.Shadowing}: in {Numbers.Grouped(MostDraws)} draws, "
                    + $"user {user + 1} never had its strongest array in its own cell, {cells[user] + 1}. "
                    + "It stands too far from that cell's arrays: check its place and its cell, or use another model.");
            }
        }

        return z;

        double AngleDeg(int array, int user) => Pairs.FromBroadsideDeg(deployment, array, user);
    }

    // Each pair's stream runs on, so the first draw is that of the independent model.
    private static bool TryDraw(Deployment deployment, int user, int cell, Fading[] fadings, Matrix z)
    {
        var site = deployment.Users[user];
        var streams = Array.ConvertAll(deployment.Arrays, array => deployment.Draws.ForPair(array, site));
        for (var draw = 0; draw < MostDraws; draw++)
        {
            double ownDb = double.NegativeInfinity, otherDb = double.NegativeInfinity;
            for (var array = 0; array < streams.Length; array++)
            {
                z[array, user] = streams[array].Normal();
                ref var bestDb = ref deployment.Arrays[array].Cell == cell ? ref ownDb : ref otherDb;
                bestDb = Math.Max(bestDb, fadings[array].GainDb(z[array, user]));
            }

            if (ownDb >= otherDb - Ties.Db)
            {
                return true;
            }
        }

        return false;
    }
}
