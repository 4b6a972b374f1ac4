using DaaMimo.Numerics;

namespace DaaMimo.Networks.Propagation;

/// <summary>Shadowing that is independent between arrays, and at each array correlated between users.</summary>
internal static class CorrelatedUsers
{
    public static Matrix Draw(Deployment deployment, SiteCorrelation correlation) =>
        correlation.Correlate(deployment.Users, Shadowing.Independent(deployment));
}
