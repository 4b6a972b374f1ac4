using DaaMimo.Numerics;

namespace DaaMimo.Networks.Propagation;

/// <summary>z = (a_array + b_user)/√2, where a is correlated between arrays and b between users.</summary>
internal static class TwoComponent
{
    public static Matrix Draw(Deployment deployment, SiteCorrelation correlation)
    {
        var a = Component(deployment.Arrays, deployment.Draws.ForArrayShadow);
        var b = Component(deployment.Users, deployment.Draws.ForUserShadow);
        return Matrix.From(a.Columns, b.Columns, (array, user) => (a[0, array] + b[0, user]) / Math.Sqrt(2));

        Matrix Component(Site[] sites, Func<Site, RandomStream> stream) =>
            correlation.Correlate(sites, Matrix.From(1, sites.Length, (_, site) => stream(sites[site]).Normal()));
    }
}
