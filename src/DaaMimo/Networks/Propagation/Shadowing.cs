namespace DaaMimo.Networks.Propagation;

/// <summary>The shadow fading models. Each gives a standard normal z for every pair, by array and user.</summary>
internal static class Shadowing
{
    public const int MaxRedraws = 10_000;

    public static Matrix Independent(Deployment sites) =>
        sites.EachPair((array, user) => sites.Random.ForPair(sites.Arrays[array], sites.Users[user]).Normal());

    /// <summary>Independent between arrays, and at each array correlated between users.</summary>
    public static Matrix CorrelatedUsers(Deployment sites, SiteCorrelation correlation) =>
        correlation.Correlate(sites.Users, Independent(sites));

    /// <summary>z = (a_array + b_user)/√2, where a is correlated between arrays and b between users.</summary>
    public static Matrix TwoComponent(Deployment sites, SiteCorrelation correlation)
    {
        var a = Component(sites.Arrays, sites.Random.ForArrayShadow);
        var b = Component(sites.Users, sites.Random.ForUserShadow);
        return sites.EachPair((array, user) => (a[0, array] + b[0, user]) / Math.Sqrt(2));

        Matrix Component(Site[] some, Func<Site, RandomStream> stream) =>
            correlation.Correlate(some, Matrix.From(1, some.Length, (_, site) => stream(some[site]).Normal()));
    }

    /// <summary>
    /// Redraws one user's column of z until its strongest array is in this cell. False if that never happens.
    /// Each pair's stream runs on, so the first draw is that of the independent model.
    /// </summary>
    public static bool MakeCellStrongest(Deployment sites, int user, int cell, Fading[] fadings, Matrix z)
    {
        var streams = Array.ConvertAll(sites.Arrays, array => sites.Random.ForPair(array, sites.Users[user]));
        for (var draw = 0; draw < MaxRedraws; draw++)
        {
            double ownDb = double.NegativeInfinity, otherDb = double.NegativeInfinity;
            for (var array = 0; array < streams.Length; array++)
            {
                z[array, user] = streams[array].Normal();
                ref var bestDb = ref sites.Arrays[array].Cell == cell ? ref ownDb : ref otherDb;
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
