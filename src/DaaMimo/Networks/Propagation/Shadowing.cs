using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks.Propagation;

/// <summary>The z of every pair's shadowing, by array and user.</summary>
internal static class Shadowing
{
    public static Matrix Draw(Scenario scenario, Deployment deployment, Func<int, int, Fading> fading)
    {
        if (scenario.Get(Keys.ShadowingDb) == 0)
        {
            return new(deployment.Arrays.Length, deployment.Users.Length);
        }

        return scenario.Get(Keys.Shadowing) switch
        {
            ShadowingModel.OwnCellStrongest => OwnCellStrongest.Draw(deployment, fading, scenario.PlaceOf(Keys.Shadowing)),
            ShadowingModel.CorrelatedUsers => CorrelatedUsers.Draw(deployment, Correlation()),
            ShadowingModel.TwoComponent => TwoComponent.Draw(deployment, Correlation()),
            _ => Independent(deployment),
        };

        SiteCorrelation Correlation() => SiteCorrelation.Of(scenario, deployment.Cells);
    }

    public static Matrix Independent(Deployment deployment) => Matrix.From(
        deployment.Arrays.Length,
        deployment.Users.Length,
        (array, user) => deployment.Draws.ForPair(deployment.Arrays[array], deployment.Users[user]).Normal());
}
