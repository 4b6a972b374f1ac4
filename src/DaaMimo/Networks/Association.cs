using DaaMimo.Numerics;
using DaaMimo.Scenarios;

namespace DaaMimo.Networks;

/// <summary>Chooses the cell of users from a file that has no cell column.</summary>
internal static class Association
{
    // Angles within this are tied.
    private const double TiedDeg = 1e-7;

    /// <summary>Each user's cell.</summary>
    /// <param name="deployment">With its users in their first nearest cells.</param>
    /// <param name="rule">What counts first.</param>
    /// <param name="gainDb">By array and user; null if gains are not to count.</param>
    /// <param name="angleDeg">Of a user, from an array's broadside.</param>
    public static int[] Choose(Deployment deployment, AssociationRule rule, Matrix? gainDb, Func<int, int, double> angleDeg)
    {
        var isOpen = Keys.UserAssociation.AppliesTo(deployment.Scenario) && deployment.ArraysOfCell.Count(arrays => arrays.Length > 0) > 1;
        return [.. deployment.Users.Select((site, user) => isOpen ? deployment.Arrays[BestArray(user)].Cell : site.Cell)];

        int BestArray(int user)
        {
            int[] all = [.. Enumerable.Range(0, deployment.Arrays.Length)];
            var tied = rule == AssociationRule.Strongest ? Nearest(Strongest(all)) : Strongest(Nearest(all));
            return Least(tied, array => Math.Abs(Math.IEEERemainder(angleDeg(array, user), 360)), least => least + TiedDeg)[0];

            int[] Nearest(int[] arrays) => Least(arrays, array => deployment.Offset(array, user).Length, least => least * Ties.Factor);
            int[] Strongest(int[] arrays) => Least(arrays, array => -gainDb?[array, user] ?? 0, least => least + Ties.Db);
        }
    }

    private static int[] Least(int[] arrays, Func<int, double> cost, Func<double, double> tiedUpTo)
    {
        var costs = Array.ConvertAll(arrays, array => cost(array));
        var most = tiedUpTo(Vectors.Min(costs));
        return [.. arrays.Where((_, i) => costs[i] <= most)];
    }
}
